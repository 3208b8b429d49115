// `cap-cbc-bridge/cdk`: a whole CBC, for a stack of the operator's own.
import { Names, Stack, Token } from 'aws-cdk-lib';
import type { IVpc } from 'aws-cdk-lib/aws-ec2';
import type { IManagedPolicy } from 'aws-cdk-lib/aws-iam';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import { Construct } from 'constructs';
import { addParts } from '../infra/parts.ts';
import { checkSettings, SettingsError } from '../infra/read-settings.ts';
import type { WrittenSettings } from '../infra/settings.ts';

const FROM_THE_STACK = ['account', 'region', 'stackName'] as const;

/**
 * The settings of docs/reference/settings.md, less those that the stack has. A truststore's path is from the working
 * folder. An id or ARN may refer to a resource of the app, but a range must be written out.
 */
export type CbcProps = Omit<WrittenSettings, (typeof FROM_THE_STACK)[number]>;

/**
 * A Cell Broadcast Centre: the API, the Lambdas, the tables, the connectors and their network, alarms and a dashboard.
 * It adds outputs, so `cbc` can read an `--outputs-file` that holds one CBC. Each reserves its own Lambda concurrency.
 */
export class Cbc extends Construct {
  /** Senders post to `/alerts` under this. */
  readonly apiUrl: string;
  /** Every alarm is published here. */
  readonly alarmTopic: ITopic;
  /** For whoever imports networks and revocation lists, and so chooses who may send. */
  readonly operatorPolicy: IManagedPolicy;
  /** For the roles that call the API, when `api.auth` is `iam`. */
  readonly callerPolicy?: IManagedPolicy;
  /** The CloudWatch dashboard. */
  readonly dashboardName: string;
  /** For whoever may see the dashboard, and every alert in it. */
  readonly viewerPolicy: IManagedPolicy;
  /** For those of them who may also stop alerts there. */
  readonly stopperPolicy: IManagedPolicy;
  /** The connectors' VPC. */
  readonly vpc: IVpc;
  /** The MMEs must allow SCTP from these. */
  readonly connectorRanges: readonly string[];
  /** With mutual TLS, what the domain's DNS record must point to. */
  readonly domainTarget?: string;

  /** Throws, with a remedy for each, when settings are unsafe, incomplete or unknown. */
  constructor(scope: Construct, id: string, props: CbcProps) {
    super(scope, id);
    const { account, region } = Stack.of(this);
    if (Token.isUnresolved(account) || Token.isUnresolved(region)) {
      throw new SettingsError(this.node.path, ["give its stack an `env` with the account and the zones' region"]);
    }
    const misplaced = FROM_THE_STACK.filter((key) => key in props).map(
      (key) => `${key}: the stack has it; leave it out`,
    );
    if (misplaced.length > 0) throw new SettingsError(this.node.path, misplaced);

    const settings = checkSettings({ ...props, account, region }, this.node.path, '.');
    const stackName = Names.uniqueResourceName(this, { maxLength: 40, separator: '-', allowedSpecialCharacters: '-' });
    const { storage, api, network, operators, dashboard } = addParts(this, { ...settings, stackName });
    this.apiUrl = api.url;
    this.alarmTopic = storage.topic;
    this.operatorPolicy = operators;
    this.callerPolicy = api.callerPolicy;
    this.dashboardName = dashboard.name;
    this.viewerPolicy = dashboard.viewers;
    this.stopperPolicy = dashboard.stoppers;
    this.vpc = network.vpc;
    this.connectorRanges = settings.zones.map(({ connectorSubnet }) => connectorSubnet);
    this.domainTarget = api.domain?.target;
  }
}
