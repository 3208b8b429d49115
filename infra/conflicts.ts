// Settings that are each well formed, and together would fail late in a deployment or leave it unable to broadcast.
import { Token } from 'aws-cdk-lib';
import { contains, overlap } from './cidr.ts';
import { portsOf } from './ports.ts';
import { endpointsToMake, isInS3, type Settings } from './settings.ts';
import { truststoreFault } from './truststore.ts';

/** The regions among which DynamoDB offers strong consistency. */
const REGION_SETS = [
  ['us-east-1', 'us-east-2', 'us-west-2'],
  ['eu-central-1', 'eu-west-1', 'eu-west-2', 'eu-west-3'],
  ['ap-northeast-1', 'ap-northeast-2', 'ap-northeast-3'],
];

export function conflictsIn(settings: Settings): string[] {
  return [
    ...inZones(settings),
    ...inRanges(settings),
    ...portsOf(settings).problems,
    ...inApi(settings),
    ...inAlarms(settings),
    ...inRegions(settings),
  ];
}

function* inZones(settings: Settings): Generator<string> {
  const { region, zones } = settings;
  if (zones[0].name === zones[1].name) yield 'zones: one outage would take both connectors; name two different zones';
  const needsEndpoints = endpointsToMake(settings).length > 0;
  for (const [i, { name, endpointSubnet }] of zones.entries()) {
    if (name.slice(0, -1) !== region) yield `zones.${i}.name: give a zone of ${region}, such as ${region}a`;
    if (needsEndpoints && !endpointSubnet) yield `zones.${i}.endpointSubnet: give a free /28 for the VPC endpoints`;
    if (!needsEndpoints && endpointSubnet) yield `zones.${i}.endpointSubnet: the VPC has its endpoints; leave this out`;
  }
}

function* inRanges({ vpc, zones, mmes }: Settings): Generator<string> {
  const subnets = zones.flatMap((zone, i) =>
    (['connectorSubnet', 'endpointSubnet'] as const).flatMap((key) =>
      zone[key] ? [{ path: `zones.${i}.${key}`, cidr: zone[key] }] : [],
    ),
  );
  const ranges = [...subnets, ...mmes.ranges.map((cidr, i) => ({ path: `mmes.ranges.${i}`, cidr }))];
  for (const [i, { path, cidr }] of ranges.entries()) {
    const other = ranges.slice(0, i).find((earlier) => overlap(earlier.cidr, cidr));
    if (other) yield `${path}: ${cidr} overlaps ${other.path}; give ranges that are apart`;
  }

  for (const { path, cidr } of subnets) {
    if (!contains(vpc.cidr, cidr)) yield `${path}: give a range within the VPC's ${vpc.cidr}`;
  }
  const { kind } = mmes.route;
  if (kind === 'peering' && vpc.kind === 'new')
    yield 'mmes.route: a new VPC has no peering yet; use an existing VPC, or a gateway';
  for (const [i, cidr] of mmes.ranges.entries()) {
    if (kind === 'local' && !contains(vpc.cidr, cidr)) {
      yield `mmes.ranges.${i}: a local route reaches only ${vpc.cidr}; name a gateway in mmes.route`;
    }
    if (kind !== 'local' && overlap(vpc.cidr, cidr)) {
      yield `mmes.ranges.${i}: packets for ${cidr} would stay in the VPC; give the VPC another range`;
    }
  }
}

function* inApi({ account, region, api }: Settings): Generator<string> {
  if (api.auth === 'iam') return;
  for (const key of ['certificateArn', 'ownershipCertificateArn'] as const) {
    if (api[key] && !Token.isUnresolved(api[key]) && !api[key].includes(`:${region}:${account}:`)) {
      yield `api.${key}: give a certificate of account ${account} in ${region}`;
    }
  }
  const fault = isInS3(api.truststore) ? undefined : truststoreFault(api.truststore);
  if (fault) yield `api.truststore: ${fault}`;
}

function* inRegions({ account, region, twoRegions }: Settings): Generator<string> {
  if (!twoRegions) return;
  const { first, second, witness, keyArns = [] } = twoRegions;
  const three = [first, second, witness];
  if (new Set(three).size < 3) yield 'twoRegions: give three different regions as first, second and witness';
  if (!REGION_SETS.some((set) => three.every((one) => set.includes(one)))) {
    yield `twoRegions: take all three regions from one of these sets: ${REGION_SETS.map((set) => set.join(', ')).join('; ')}`;
  }
  if (region !== first && region !== second)
    yield `twoRegions: name this stack's region, ${region}, as first or second`;
  for (const [i, arn] of keyArns.entries()) {
    if (!arn.includes(`:${three[i]}:${account}:`))
      yield `twoRegions.keyArns.${i}: give a key of account ${account} in ${three[i]}`;
  }
}

function* inAlarms({ alarms }: Settings): Generator<string> {
  const addresses = alarms.subscribers.flatMap(Object.values);
  for (const [i, address] of addresses.entries()) {
    if (addresses.indexOf(address) < i) yield `alarms.subscribers.${i}: it is listed twice; leave one out`;
  }
}
