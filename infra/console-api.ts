// The gateway for people. A browser has neither an IAM signature nor a sender's certificate, so this one asks for none:
// the handlers ask for a session. It has the routes and handlers of the senders' gateway, and the console's files.
import { SecretValue } from 'aws-cdk-lib';
import { EndpointType, MethodLoggingLevel, RestApi } from 'aws-cdk-lib/aws-apigateway';
import { AnyPrincipal, Effect, PolicyDocument, PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { Function as Lambda } from 'aws-cdk-lib/aws-lambda';
import { Construct } from 'constructs';
import { WEB_ROUTE_NAMES } from '../service/web/routes.ts';
import { type Api, accessLogOf, addRefusals, addRoutes, type Handlers } from './api.ts';
import { excuse } from './nag.ts';
import type { Settings } from './settings.ts';
import type { Storage } from './storage.ts';

/** For each route. So a flood here leaves most of submit's instances to the senders. */
const REQUESTS_A_SECOND = 20;

export interface ConsoleParts {
  readonly handlers: Handlers;
  /** The function that talks to the provider, and holds the console's files. */
  readonly people: Lambda;
  readonly api: Api;
  readonly storage: Storage;
}

export class ConsoleApi extends Construct {
  /** What `signIn.url` of network.json must be. */
  readonly url: string;

  constructor(
    scope: Construct,
    id: string,
    parts: ConsoleParts,
    { ranges, clientSecretArn }: NonNullable<Settings['console']>,
  ) {
    super(scope, id);
    const { handlers, people, api, storage } = parts;
    const invoke = { principals: [new AnyPrincipal()], actions: ['execute-api:Invoke'], resources: ['execute-api:/*'] };
    const elsewhere = { effect: Effect.DENY, conditions: { NotIpAddress: { 'aws:SourceIp': ranges } } };
    const rest = new RestApi(this, 'Rest', {
      restApiName: `${api.rest.restApiName}-console`,
      endpointTypes: [EndpointType.REGIONAL],
      binaryMediaTypes: ['*/*'],
      cloudWatchRole: false,
      policy: new PolicyDocument({
        statements: [new PolicyStatement(invoke), new PolicyStatement({ ...invoke, ...elsewhere })],
      }),
      deployOptions: {
        stageName: 'live',
        loggingLevel: MethodLoggingLevel.ERROR,
        throttlingRateLimit: REQUESTS_A_SECOND,
        throttlingBurstLimit: 5 * REQUESTS_A_SECOND,
        ...accessLogOf(this, storage),
      },
    });
    rest.node.tryRemoveChild('Endpoint');
    // That stage waits for the role with which every API of the region writes its logs.
    rest.deploymentStage.node.addDependency(api.rest.deploymentStage);
    addRefusals(rest);

    addRoutes(rest, [...handlers, [WEB_ROUTE_NAMES, people]]);
    if (clientSecretArn) {
      people.addEnvironment('CBC_SIGN_IN_SECRET', SecretValue.secretsManager(clientSecretArn).unsafeUnwrap());
    }
    this.url = rest.url.replace(/\/$/, '');

    excuse(rest, 'APIG4', 'The handlers demand a session from OpenID Connect, and only listed ranges may call.');
    excuse(rest, 'COG4', 'People sign in at their own provider, which need not be Cognito.');
    excuse(rest, 'APIG2', 'The handlers check every body, and say what to mend.');
    excuse(
      rest,
      'APIG3',
      'Only listed ranges may call, and a WAF rule that mistook CAP for an attack would lose an alert.',
    );
  }
}
