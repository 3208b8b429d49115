// The REST API. Every route asks for a client certificate or an IAM signature.

import { RemovalPolicy, Stack } from 'aws-cdk-lib';
import {
  AccessLogFormat,
  AuthorizationType,
  AwsIntegration,
  CfnAccount,
  EndpointType,
  LogGroupLogDestination,
  type MethodDeploymentOptions,
  MethodLoggingLevel,
  ResponseType,
  RestApi,
  type StageOptions,
} from 'aws-cdk-lib/aws-apigateway';
import { ManagedPolicy, PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import { Construct } from 'constructs';
import { MESSAGE_ROUTE } from '../service/routes.ts';
import { MutualTlsDomain } from './domain.ts';
import { excuse } from './nag.ts';
import type { Settings } from './settings.ts';
import type { Storage } from './storage.ts';

/** A route is a method and a resource: `GET /alerts/{id}`. */
export type Handlers = readonly (readonly [routes: readonly string[], handler: IFunction])[];

/** Those that machines call again and again. */
const BUSY_ROUTES = / \/(network|refusals|alerts(\/preview|\/\{id\}(\/(events|coverage|messages.*))?)?)$/;

/** For each other route. Together they leave most of an account's requests a second to the messages. */
const throttleOf = (route: string): MethodDeploymentOptions => ({
  throttlingRateLimit: BUSY_ROUTES.test(route) ? 100 : 10,
  throttlingBurstLimit: 100,
  // A route's own settings take the place of all the stage's.
  loggingLevel: MethodLoggingLevel.ERROR,
});

/** What API Gateway answers by itself, put as the handlers would put it. A Lambda with no instance free is a 500 to it. */
const OWN_REFUSALS = [
  [ResponseType.THROTTLED, 429, 'too-many-requests', 'the API has too many requests; send this again in 1 s'],
  [
    ResponseType.REQUEST_TOO_LARGE,
    413,
    'too-large',
    'the body is over 4 MB; leave out embedded resources, or simplify the polygons',
  ],
  [
    ResponseType.DEFAULT_5XX,
    503,
    'unavailable',
    'the request could not be completed; send it again, which is always safe',
  ],
] as const;

const ACCESS_LOG = {
  requestId: '$context.requestId',
  at: '$context.requestTimeEpoch',
  ip: '$context.identity.sourceIp',
  role: '$context.identity.userArn',
  certificate: '$context.identity.clientCert.serialNumber',
  method: '$context.httpMethod',
  resource: '$context.resourcePath',
  status: '$context.status',
  // Why API Gateway answered by itself, if it did.
  cause: '$context.error.responseType',
  latencyMs: '$context.responseLatency',
};

export function accessLogOf(scope: Construct, storage: Storage): StageOptions {
  return {
    accessLogDestination: new LogGroupLogDestination(storage.logGroup(scope)),
    accessLogFormat: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG)),
  };
}

export function addRefusals(rest: RestApi): void {
  for (const [type, status, code, message] of OWN_REFUSALS) {
    rest.addGatewayResponse(`Refusal${status}`, {
      type,
      statusCode: String(status),
      responseHeaders: status === 413 ? undefined : { 'Retry-After': "'1'" },
      templates: {
        'application/json': JSON.stringify({ outcome: 'refused', problems: [{ code, message }], warnings: [] }),
      },
    });
  }
}

export class Api extends Construct {
  readonly rest: RestApi;
  /** With no slash at its end. */
  readonly url: string;
  readonly domain?: MutualTlsDomain;
  /** Lets a role call the API, where that is by IAM. What it may then send is up to the network's senders. */
  readonly callerPolicy?: ManagedPolicy;

  constructor(scope: Construct, id: string, handlers: Handlers, storage: Storage, { api, stackName }: Settings) {
    super(scope, id);
    const isIam = api.auth === 'iam';
    const throttled = handlers.flatMap(([routes]) => routes).filter((route) => route !== MESSAGE_ROUTE);
    // One role serves the logs of every API in the region. A stack that sets it already need not do so twice.
    // API Gateway makes the group for its error log itself, so that one has neither our key nor our retention.
    const logRoleSetting = Stack.of(this).node.findAll().find(CfnAccount.isCfnAccount);
    const rest = new RestApi(this, 'Rest', {
      restApiName: stackName,
      endpointTypes: [EndpointType.REGIONAL],
      // The default endpoint asks for no certificate.
      disableExecuteApiEndpoint: !isIam,
      defaultMethodOptions: { authorizationType: isIam ? AuthorizationType.IAM : AuthorizationType.NONE },
      // Otherwise a body that is not UTF-8 is damaged on its way in.
      binaryMediaTypes: ['*/*'],
      // That role must outlive this API.
      ...(logRoleSetting
        ? { cloudWatchRole: false }
        : { cloudWatchRole: true, cloudWatchRoleRemovalPolicy: RemovalPolicy.RETAIN }),
      deployOptions: {
        stageName: 'live',
        loggingLevel: MethodLoggingLevel.ERROR,
        methodOptions: Object.fromEntries(
          throttled.map((route) => [route.split(' ').reverse().join('/'), throttleOf(route)]),
        ),
        ...accessLogOf(this, storage),
      },
    });
    rest.node.tryRemoveChild('Endpoint');
    this.rest = rest;

    addRoutes(rest, handlers);
    addRefusals(rest);

    if (isIam) {
      this.url = rest.url.replace(/\/$/, '');
      const resources = [rest.arnForExecuteApi('*', '/*', rest.deploymentStage.stageName)];
      this.callerPolicy = new ManagedPolicy(this, 'Callers', {
        description: 'Call the API of the Cell Broadcast Centre',
        statements: [new PolicyStatement({ actions: ['execute-api:Invoke'], resources })],
      });
      excuse(
        this.callerPolicy,
        'IAM5',
        'It covers every route of this one API; the handlers decide what a caller may do.',
      );
    } else {
      this.url = `https://${api.domainName}`;
      this.domain = new MutualTlsDomain(this, 'Domain', rest, api);
      excuse(rest, 'APIG4', 'The domain demands a client certificate, and the default endpoint is disabled.');
    }

    excuse(rest, 'COG4', 'Callers are machines with a certificate or a role, not Cognito users.');
    excuse(rest, 'APIG2', 'API Gateway validates only JSON bodies. The handlers check the XML, and say what to mend.');
    excuse(
      rest,
      'APIG3',
      'Every caller is authenticated, a WAF rule that mistook CAP for an attack would lose an alert, and a rate rule a Cancel.',
    );
    if (logRoleSetting) {
      rest.deploymentStage.node.addDependency(logRoleSetting);
    } else {
      excuse(
        rest.node.findChild('CloudWatchRole'),
        'IAM4',
        "API Gateway's logging role is shared by the region's APIs, and AWS's policy is made for it.",
      );
    }
  }
}

/**
 * Each function gets one permission, since a stack holds only 500 resources and a function's policy 20 KB. It names the
 * stage, because the AWS console's test button would skip both kinds of credential.
 */
export function addRoutes(rest: RestApi, handlers: Handlers): void {
  const sourceArn = rest.arnForExecuteApi('*', '/*', rest.deploymentStage.stageName);
  for (const [routes, { functionArn }] of handlers) {
    const integration = new AwsIntegration({
      service: 'lambda',
      proxy: true,
      path: `2015-03-31/functions/${functionArn}/invocations`,
    });
    for (const route of routes) {
      const [method = '', path = ''] = route.split(' ');
      rest.root.resourceForPath(path).addMethod(method, integration);
    }
  }
  for (const handler of new Set(handlers.map(([, one]) => one))) {
    const principal = new ServicePrincipal('apigateway.amazonaws.com');
    handler.addPermission(`Invoke${handler.node.addr}`, { principal, sourceArn, scope: rest });
  }
}
