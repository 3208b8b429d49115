// The schema of the settings file. What several settings must agree on is in conflicts.ts.
import { Token } from 'aws-cdk-lib';
import * as z from 'zod';
import { isAligned, prefixOf } from './cidr.ts';

/** The periods that CloudWatch Logs offers, from a month up. */
const RETENTION_DAYS = [
  30, 60, 90, 120, 150, 180, 365, 400, 545, 731, 1096, 1827, 2192, 2557, 2922, 3288, 3653,
] as const;

/** The services that the connectors and their hosts reach through interface endpoints, by the end of AWS's name. */
const ENDPOINTS = [
  'sqs',
  'sns',
  'logs',
  'ecr.api',
  'ecr.dkr',
  'ecs',
  'ecs-agent',
  'ecs-telemetry',
  'secretsmanager',
] as const;

const text = (pattern: RegExp, remedy: string): z.ZodString => z.string(remedy).regex(pattern, remedy);
/** In an operator's own stack, it may be a reference to a resource that is yet to be made. */
const reference = (pattern: RegExp, remedy: string): z.ZodString =>
  z.string(remedy).refine((value) => pattern.test(value) || Token.isUnresolved(value), remedy);
const awsId = (kind: string): z.ZodString =>
  reference(new RegExp(`^${kind}-[0-9a-f]{8,17}$`), `give an id such as ${kind}-0123456789abcdef0`);

function range(widest: number, narrowest: number, why: string): z.ZodCIDRv4 {
  return z
    .cidrv4({ error: 'give an IPv4 range such as 10.20.0.0/28', abort: true })
    .refine(isAligned, 'give the first address of the range')
    .refine(
      (cidr) => prefixOf(cidr) >= widest && prefixOf(cidr) <= narrowest,
      `give a range from /${widest} to /${narrowest}, ${why}`,
    );
}

const vpcRange = range(16, 26, 'to hold four subnets').describe("The VPC's IPv4 range, from /16 to /26");

const vpc = z.discriminatedUnion(
  'kind',
  [
    z.strictObject({ kind: z.literal('new').describe('The stack makes a new VPC'), cidr: vpcRange }),
    z.strictObject({
      kind: z.literal('existing').describe('or it uses one that you have'),
      id: awsId('vpc').describe('Required for an existing VPC, which needs DNS support and DNS host names turned on'),
      cidr: vpcRange,
      hasEndpoints: z
        .union(
          [z.boolean(), z.array(z.enum(ENDPOINTS))],
          `list the interface endpoints that the VPC already has, of ${ENDPOINTS.join(', ')}; or give true for all, false for none`,
        )
        .describe(
          'Required for an existing VPC: the interface endpoints that it has, or true for all. The stack makes the rest',
        ),
    }),
  ],
  'give {"kind": "new", "cidr": …} or {"kind": "existing", "id": …, "cidr": …, "hasEndpoints": …}',
);

const zone = z.strictObject({
  name: text(/^[a-z0-9-]+$/, 'give a zone such as eu-central-1a').describe('A zone of the region'),
  connectorSubnet: range(26, 28, 'as the MMEs must trust every address in it').describe(
    "A free range from /26 to /28, for that zone's connector alone",
  ),
  endpointSubnet: range(16, 28, 'as AWS requires')
    .optional()
    .describe('A free range, /28 or wider, for the endpoints. Leave it out if the VPC has them all'),
});

const route = z.discriminatedUnion(
  'kind',
  [
    z.strictObject({
      kind: z
        .literal('transit-gateway')
        .describe('A new VPC is attached to a gateway, and an existing one must be attached already'),
      id: awsId('tgw').describe('The transit gateway, as tgw-…'),
    }),
    z.strictObject({
      kind: z.literal('vpn-gateway'),
      id: awsId('vgw').describe('the gateway of a VPN or Direct Connect, as vgw-…'),
    }),
    z.strictObject({
      kind: z.literal('peering').describe('peering needs an existing VPC'),
      id: awsId('pcx').describe('or the peering, as pcx-…'),
    }),
    z.strictObject({ kind: z.literal('local').describe('local is for peers inside the VPC') }),
  ],
  'give a "kind" of transit-gateway, vpn-gateway, peering or local; NAT gateways and load balancers do not carry SCTP',
);

const certificateArn = reference(
  /^arn:[\w-]+:acm:[\w-]+:\d{12}:certificate\/[\w-]+$/,
  'give the ARN of a certificate in ACM',
);

const api = z.discriminatedUnion(
  'auth',
  [
    z.strictObject({ auth: z.literal('iam').describe('Callers sign with AWS credentials') }),
    z.strictObject({
      auth: z.literal('mutual-tls').describe('or they present a client certificate'),
      domainName: text(
        /^([a-z0-9-]+\.)+[a-z][a-z0-9-]+$/,
        'mutual TLS needs a domain; give one such as cbc.example.org',
      ).describe("Required for mutual TLS: the API's domain. Its default endpoint is then disabled"),
      certificateArn: certificateArn.describe(
        "Required for mutual TLS: the domain's certificate, in ACM in the same account and region",
      ),
      ownershipCertificateArn: certificateArn
        .optional()
        .describe('API Gateway asks for this too when that certificate is imported or private'),
      truststore: text(/./, "give the path of a PEM file with the senders' certificate authorities").describe(
        "Required for mutual TLS: a PEM file with the whole chain of each senders' authority, by its path from the settings file or its s3:// URI",
      ),
      hostedZoneId: reference(/^Z[A-Z0-9]+$/, 'give the id of a Route 53 zone')
        .optional()
        .describe("The Route 53 zone in which to make the domain's record"),
    }),
  ],
  'give an "auth" of "mutual-tls" or "iam"; no route may be anonymous',
);

const subscriber = z.union(
  [
    z.strictObject({ email: z.email('give an email address').describe('An address to mail') }),
    z.strictObject({ sms: z.e164('give a number such as +38640123456').describe('A number to text') }),
    z.strictObject({
      https: z.url({ protocol: /^https$/, error: 'give a URL that starts with https://' }).describe('A URL to post to'),
    }),
  ],
  'give {"email": …}, {"sms": …} or {"https": …}',
);

const region = text(/^[a-z]+(-[a-z]+)+-\d$/, 'give a region such as eu-central-1');
const keyArn = text(/^arn:[\w-]+:kms:[\w-]+:\d{12}:key\/[\w-]+$/, 'give the ARN of a key in KMS');

/** The same in the settings of both regions. */
const twoRegions = z.strictObject({
  name: text(
    /^[A-Za-z][A-Za-z0-9-]{0,39}$/,
    "give the start of the tables' names: up to 40 letters, digits and dashes",
  ).describe("The start of the shared tables' names. Neither it nor the regions can be changed afterwards"),
  first: region.describe('The region whose stack makes the tables'),
  second: region.describe("The other stack's region"),
  witness: region.describe('A third region of the same set: the US, Europe or north-east Asia'),
  keyArns: z
    .tuple([keyArn, keyArn], "list the first region's key and the second's")
    .optional()
    .describe('A KMS key of your own in the first region, and one in the second. By default AWS has them'),
  inUse: z
    .boolean(
      'give true for a new CBC. For one that holds alerts give false, and move them as docs/operator/aws.md#two-regions says: the shared tables start empty',
    )
    .describe('With false, the shared tables are made and the stack stays on its own, until its data has been moved'),
});

const NOBODY_TOLD = 'list at least one subscriber, or nobody will hear that an alert has failed';
const NO_MMES = "list the ranges of the MMEs' addresses";

export const settingsSchema = z.strictObject({
  account: text(/^\d{12}$/, 'give the 12 digits of the AWS account, in quotes').describe(
    'The 12 digits of the AWS account',
  ),
  region: region.describe('The region to deploy in'),
  stackName: text(/^[A-Za-z][A-Za-z0-9-]{0,39}$/, 'use up to 40 letters, digits and dashes')
    .default('Cbc')
    .describe('Tells two deployments apart'),
  vpc: vpc.describe('Where the connectors run. The stack always makes its own subnets and route tables'),
  zones: z
    .tuple([zone, zone], 'list two zones, one for each connector')
    .describe('Two different zones, one for each connector'),
  mmes: z
    .strictObject(
      {
        // A security group takes 60 rules each way.
        ranges: z
          .array(range(8, 32, 'that holds the MMEs and little else'), NO_MMES)
          .min(1, NO_MMES)
          .max(25, 'merge them into 25 ranges or fewer')
          .describe('Up to 25 IPv4 ranges that hold every MME, AMF, BSC and RNC'),
        route: route.describe('The way from the connectors to those ranges'),
      },
      'give {"ranges": […], "route": …}',
    )
    .describe('Where the peers are'),
  network: text(/./, 'give the path of the network folder, whose peers decide which ports are opened')
    .optional()
    .describe('The path of the network folder, whose peers decide which ports are opened. Without it, only SCTP is'),
  n50SecretArn: text(
    /^arn:[\w-]+:secretsmanager:[\w-]+:\d{12}:secret:[\w/+=.@-]+-\w{6}$/,
    'give the whole ARN of a secret in Secrets Manager, with PEM under the keys cert, key and ca',
  )
    .optional()
    .describe('A secret with the PEM cert, key and ca, for AMFs on HTTPS. It adds the endpoint secretsmanager'),
  api: api.describe('How senders reach the API'),
  console: z
    .strictObject({
      ranges: z
        .array(range(0, 32, 'from which people call'), 'list the public ranges from which people call')
        .min(1, 'list the public ranges from which people call')
        .max(100)
        .describe('The public IPv4 ranges from which people may call'),
      clientSecretArn: reference(
        /^arn:[\w-]+:secretsmanager:[\w-]+:\d{12}:secret:.+$/,
        'give the ARN of a secret in Secrets Manager',
      )
        .optional()
        .describe("A secret that holds the client's secret at the OpenID Connect provider"),
    })
    .optional()
    .describe('Adds a gateway for the web console'),
  warmSubmits: z
    .int()
    .min(0)
    .max(100)
    .default(0)
    .describe('Instances of submit that are kept started, so that the first alert in weeks meets no cold start'),
  reserveConcurrency: z
    .boolean()
    .default(true)
    .describe(
      "Reserves instances for the API's functions and Stop. false, for a trial in a small account, keeps none warm either",
    ),
  connectors: z
    .strictObject({
      instanceType: text(
        /^[tmcr]\d[a-fh-z-]*\.(small|medium|\d*x?large)$/,
        'give an x86-64 type of the t, m, c or r family, no smaller than t3.small',
      )
        .default('t3.small')
        .describe('An x86-64 type of the t, m, c or r family'),
      imageParameter: text(
        /^\/aws\/service\/bottlerocket\/aws-ecs-[\w-]+\/x86_64\/[\w.-]+\/image_id$/,
        'give a parameter such as /aws/service/bottlerocket/aws-ecs-3/x86_64/latest/image_id',
      )
        .default('/aws/service/bottlerocket/aws-ecs-3/x86_64/latest/image_id')
        .describe("Bottlerocket's image. A version in the place of latest pins it"),
    })
    .prefault({})
    .describe("The connectors' hosts"),
  alarms: z
    .strictObject(
      {
        subscribers: z
          .array(subscriber, NOBODY_TOLD)
          .min(1, NOBODY_TOLD)
          .describe('Who is told: at least one, each with one of the keys below'),
        slowAlertSeconds: z
          .number()
          .positive()
          .max(600)
          .default(5)
          .describe("The time from a message's receipt to a pool's answer that counts as slow"),
      },
      'give {"subscribers": […]}',
    )
    .describe('Where alarms go'),
  logRetentionDays: z
    .literal(RETENTION_DAYS, `give one of ${RETENTION_DAYS.join(', ')}`)
    .default(365)
    .describe('How long logs are kept. The audit trail stays until it is archived'),
  twoRegions: twoRegions
    .optional()
    .describe('Shares the tables with a stack in a second region, whose settings have the same'),
});

export function isInS3(truststore: string): boolean {
  return truststore.startsWith('s3://');
}

/** A VPC can have only one endpoint with private DNS for a service, so those that it has must not be made again. */
export function endpointsToMake({ vpc, n50SecretArn }: Settings): Endpoint[] {
  const has = vpc.kind === 'existing' && vpc.hasEndpoints;
  const needed = ENDPOINTS.filter((name) => name !== 'secretsmanager' || n50SecretArn);
  return needed.filter((name) => !(Array.isArray(has) ? has.includes(name) : has));
}

export type Endpoint = (typeof ENDPOINTS)[number];
export type WrittenSettings = z.input<typeof settingsSchema>;
export type Settings = z.output<typeof settingsSchema>;
export type TwoRegions = z.output<typeof twoRegions>;
export type MutualTls = Extract<Settings['api'], { auth: 'mutual-tls' }>;
