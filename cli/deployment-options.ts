import { type Command, Option } from 'commander';

interface Whereabouts {
  readonly outputs?: string;
  readonly url: string;
  readonly cert?: string;
  readonly key?: string;
  readonly ca?: string;
}

export interface DeploymentOptions extends Whereabouts {
  readonly database?: string;
  readonly isBackup?: boolean;
  /** With `outputs`: the tables that two regions share, in use or not. */
  readonly shared?: boolean;
}

export interface ApiOptions extends Whereabouts {
  readonly region?: string;
  readonly json?: boolean;
}

export const WHICH_CBC = 'Which CBC:';

function withWhereabouts(command: Command, url: string): Command {
  return command
    .optionsGroup(WHICH_CBC)
    .addOption(new Option('--url <url>', url).env('CBC_URL').default('http://127.0.0.1:8080'))
    .addOption(
      new Option('--outputs <file>', 'a deployed CBC, by the file from `cdk deploy --outputs-file`')
        .env('CBC_OUTPUTS')
        .conflicts('url'),
    )
    .addOption(new Option('--cert <file>', 'your certificate in PEM, for mutual TLS').env('CBC_CERT'))
    .addOption(new Option('--key <file>', 'its private key, unless that file holds it too').env('CBC_KEY'))
    .addOption(new Option('--ca <file>', "the authority of the server's certificate, if a private one").env('CBC_CA'));
}

/** For the commands that work on the tables of a running CBC. */
export function withDeploymentOptions(command: Command): Command {
  return withWhereabouts(command, 'a local stack, or `cbc serve`').addOption(
    new Option('--database <url>', 'the PostgreSQL of `cbc serve`').env('CBC_DATABASE').conflicts(['url', 'outputs']),
  );
}

/** For those that call its API. */
export function withApiOptions(command: Command): Command {
  return withWhereabouts(command, 'the API of a local stack or a deployed CBC').addOption(
    new Option('--region <name>', 'sign with your AWS credentials (default: when the URL names a region)').env(
      'CBC_REGION',
    ),
  );
}
