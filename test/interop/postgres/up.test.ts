import { expect, it, onTestFinished } from 'vitest';
import { run } from '../../cli/support.ts';
import { cbcUp } from '../../support/cli.ts';
import { startPostgres } from '../../support/postgres.ts';

it('cbc up --database keeps an alert from one run to the next, and takes an import', async () => {
  const postgres = await startPostgres(['fsync = off']);
  onTestFinished(postgres.close);
  const args = ['--network', 'examples/network', '--database', postgres.url];
  const first = await cbcUp(args);
  const { json: sent } = await run(['send', 'examples/alerts/flood.xml', '--yes', '--json', '--url', first.url]);
  expect(sent).toMatchObject({ state: 'active' });
  expect(await run(['network', 'import', 'examples/network', '--url', first.url])).toMatchObject({ status: 0 });
  expect(await first.stop()).toMatchObject({ status: 0 });

  const second = await cbcUp(args);
  const { json: shown } = await run(['show', sent.id, '--json', '--url', second.url]);
  expect(shown.broadcasts.map(({ serial }) => serial)).toEqual(sent.broadcasts.map(({ serial }) => serial));
  await second.stop();
}, 180_000);
