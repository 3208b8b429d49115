import { type Command, Option } from 'commander';
import { addCommand, type Finish, wholeNumber } from './command.ts';
import { keepDays } from './store.ts';

/** Each has a variable too, named after it, which keeps passwords off the command line. */
function option(flags: string, description: string): Option {
  const made = new Option(flags, description);
  return made.env(`CBC_${made.name().toUpperCase().replaceAll('-', '_')}`);
}

export function addServeCommand(program: Command, finish: Finish): void {
  addCommand(
    program,
    'serve',
    'run the CBC in production, on PostgreSQL',
    'serve --network my-network --database postgres://cbc@localhost/cbc',
    'serve --network my-network --host :: --port 8443 --tls-cert cbc.pem --tls-key cbc.key --client-ca senders.pem',
  )
    .addOption(option('--network <dir>', 'the network folder, imported unless it was before').makeOptionMandatory())
    .addOption(option('--database <url>', 'PostgreSQL, as postgres://USER:PASSWORD@HOST/NAME').makeOptionMandatory())
    .addOption(option('--host <address>', 'where to listen; beyond loopback only with TLS').default('127.0.0.1'))
    .addOption(option('--port <n>', 'the port; 0 picks a free one').argParser(wholeNumber(0, 65_535)).default(8080))
    .addOption(option('--local-addresses <list>', 'our ends of the links to the radio network, with commas between'))
    .optionsGroup('Mutual TLS, in PEM (SIGHUP reads the files again):')
    .addOption(option('--tls-cert <file>', "this server's certificate, and then its chain"))
    .addOption(option('--tls-key <file>', 'its private key'))
    .addOption(option('--client-ca <file>', "the authorities of the callers' certificates"))
    .addOption(
      option('--importers <file>', 'the certificates that may import networks and revocation lists, and back up'),
    )
    .optionsGroup('Alarms:')
    .addOption(option('--alarm-webhook <url>', 'post each alarm there, as JSON'))
    .addOption(option('--alarm-email <addresses>', 'mail each alarm to these, with commas between'))
    .addOption(option('--smtp <url>', 'the mail server, as smtp://HOST:PORT or smtps://USER:PASSWORD@HOST'))
    .addOption(option('--mail-from <address>', 'the sender of that mail (default: the first of --alarm-email)'))
    .optionsGroup('Archiving (without it, every alert is kept):')
    .addOption(option('--keep-days <n>', 'remove an alert this many days after its end').argParser(keepDays))
    .addOption(option('--archive <dir>', 'the folder to which such alerts are first written'))
    .action(async (options) => finish(await (await import('../serve.ts')).serve(options)));
}
