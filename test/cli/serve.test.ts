// What `cbc serve` refuses before it opens anything. test/interop/serve/ runs it.
import { expect, it } from 'vitest';
import { run } from './support.ts';

/** With no URL for a database, it could not start even if it took the options. */
const refusalOf = async (...args) =>
  (await run(['serve', '--network', 'examples/network', '--database', 'none', '--json', ...args])).json.problems[0];

it.each([
  [['--host', '0.0.0.0'], 'tls-needed'],
  [['--host', '::'], 'tls-needed'],
  [['--host', '192.0.2.1'], 'tls-needed'],
  [['--host', '::ffff:192.0.2.1'], 'tls-needed'],
  [['--host', '0.0.0.0', '--tls-cert', 'LICENSE', '--tls-key', 'LICENSE'], 'tls-needed'],
  [['--client-ca', 'LICENSE'], 'tls-needed'],
  [['--host', 'cbc.example.org'], 'bad-host'],
  [['--tls-cert', 'LICENSE', '--tls-key', 'LICENSE', '--client-ca', 'LICENSE'], 'bad-certificate'],
  [['--alarm-webhook', 'example.org/hook'], 'bad-channel'],
  [['--alarm-email', 'noc@example.org'], 'bad-channel'],
  [['--alarm-email', 'noc', '--smtp', 'smtp://127.0.0.1'], 'bad-channel'],
  [['--host', '::1'], 'no-database'],
  [[], 'no-database'],
])('refuses %j as %s', async (args, code) => {
  expect(await refusalOf(...args)).toMatchObject({ code });
});
