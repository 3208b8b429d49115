import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createProgram } from '../../cli/main.ts';
import { clientOf } from '../../lab/client.ts';
import { cbc, cbcUp, folderWith } from '../support/cli.ts';
import { until } from '../support/stack.ts';
import { cap, codesOf, info } from '../support/world.ts';
import { run } from './support.ts';

const FLOOD = 'examples/alerts/flood.xml';
const NETWORK = ['--network', 'examples/network'];
const inExample = (fields) => cap({ infos: [info({ areas: [{ geocodes: [['EXAMPLE-REGION', '06']] }], ...fields })] });

describe('cbc', () => {
  it.each([
    [[]],
    [['flood']],
    [['check']],
    [['preview', FLOOD]],
    [['up', ...NETWORK, '--port', 'x']],
    [['up', ...NETWORK, '--mmes', '0']],
    [['up', ...NETWORK, '--mmes', '8081', '--no-simulator']],
    [['preview', FLOOD, ...NETWORK, '--at', 'noon']],
  ])('exits with 2 for the wrong usage %j', async (args) =>
    expect(await run(args)).toMatchObject({ status: 2, stdout: '' }),
  );

  it('answers wrong usage in JSON too', async () => {
    expect(await run(['show', '--json'])).toMatchObject({ status: 2, json: { problems: [{ code: 'wrong-usage' }] } });
  });

  it('gives every command --json, and examples in its help that it would take', async () => {
    const leavesOf = (command, path = []) =>
      command.commands.length === 0 ? [path] : command.commands.flatMap((sub) => leavesOf(sub, [...path, sub.name()]));
    const paths = leavesOf(createProgram(() => undefined));
    expect(paths.length).toBeGreaterThan(10);
    for (const path of paths) {
      const { stdout } = await run([...path, '--help']);
      const [usage, shown] = stdout.split('Examples:');
      expect([usage, shown]).toEqual([
        expect.stringContaining('--json'),
        expect.stringContaining(`cbc ${path.join(' ')}`),
      ]);
      for (const [flag] of shown.matchAll(/--[\w-]+/g)) expect(usage).toContain(`  ${flag} `);
    }
  });
});

describe('cbc check', () => {
  it("prints the message under CAP's own names", async () => {
    const { status, stdout } = await cbc(['check', FLOOD, '--json']);
    expect([status, JSON.parse(stdout)]).toMatchObject([
      0,
      {
        problems: [],
        warnings: [],
        message: { msgType: 'Alert', infos: [{ language: 'sl-SI', areas: [{ polygons: { length: 1 } }] }, {}] },
      },
    ]);
  });

  it.each([
    ['not-xml', '-', 'flood'],
    ['broken-shape', '-', cap({ infos: [info({ areas: [{ circles: ['46,14'] }] })] })],
    ['unreadable-file', 'examples', ''],
  ])('exits with 1 and names %s, in JSON too', async (code, file, input) => {
    const [plain, json] = [await run(['check', file], { input }), await run(['check', file, '--json'], { input })];
    expect([plain.status, json.status, codesOf(JSON.parse(json.stdout).problems)]).toEqual([1, 1, [code]]);
    expect(plain.stderr).toContain(`[${code}]`);
  });

  it("shows a user's text as text", async () => {
    const event = 'Flood\u009b2J\u202e\nerror: forged';
    const input = cap({ infos: [info({ event })] });
    const [plain, json] = [await run(['check', '-'], { input }), await run(['check', '-', '--json'], { input })];
    expect(plain.stdout + json.stdout).not.toMatch(/[\u009b\u202e]|^error/m);
    expect(JSON.parse(json.stdout).message.infos[0].event).toContain('\u009b2J\u202e');
  });
});

describe('cbc preview', () => {
  it('says what would be broadcast at a given time', async () => {
    const input = inExample({ instruction: 'č'.repeat(130), expires: Date.parse('2020-01-01T12:30:00Z') });
    const { status, stdout } = await run(['preview', '-', ...NETWORK, '--at', '2020-01-01T13:00:00+01:00', '--json'], {
      input,
    });
    const { broadcasts, ...rest } = JSON.parse(stdout);
    expect([status, rest]).toEqual([
      0,
      { outcome: 'accepted', problems: [], warnings: [expect.objectContaining({ code: 'sent-ahead' })] },
    ]);
    expect(broadcasts).toMatchObject([
      {
        language: 'sl-SI',
        messageId: 4371,
        dcs: 17,
        pages: 4,
        coordinates: null,
        period: 60,
        count: 30,
        wholeNetwork: false,
      },
    ]);
    expect(broadcasts[0].content).toMatch(/^04[0-9a-f]{664}$/);
    expect(broadcasts[0].cells[0]).toMatch(/^293-41-\d+$/);
    expect(await run(['preview', '-', ...NETWORK], { input })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('[expired]'),
    });
  });

  it('writes a map, unless there is nothing to draw', async () => {
    const map = join(folderWith(), 'map.svg');
    const mapOf = (file) => run(['preview', file, ...NETWORK, '--map', map, '--json']);
    expect(codesOf((await mapOf('examples/alerts/flood-cancel.xml')).json.warnings)).toContain('no-map');
    expect(await mapOf(FLOOD)).toMatchObject({ status: 0, json: { warnings: [{ code: 'sent-long-ago' }] } });
    expect(readFileSync(map, 'utf8')).toMatch(/<svg .*212/s);
  });

  it('refuses a broken network folder with its line', async () => {
    const dir = folderWith({
      'network.json': readFileSync('examples/network/network.json'),
      'cells.csv': 'mcc,mnc,tac,eci,lat,lon,radius\n293,41,100,1,north,14,100\n',
    });
    const { status, stdout } = await run(['preview', FLOOD, '--network', dir, '--json']);
    expect([status, JSON.parse(stdout).outcome]).toEqual([1, 'refused']);
    expect(stdout).toMatch(/cells\.csv.*line 2/);
  });
});

describe('cbc demo', () => {
  it('shows the text, the peers of four generations, the cells and the cancel', async () => {
    const { status, stdout, stderr } = await run(['demo']);
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(
      /is active.*bsc-west-1 +Write-Replace +4371 +\d+ +12 +accepted +12.* west-1 +Write-Replace +4371 +\d+ +84 +accepted +84.*POPLAVA.*FLOOD.*2G.*3G.*4G.*5G.*360 cells.*is stopped.*Nothing is on air/s,
    );
  });

  it('lays a network over any file, and says what it made up', async () => {
    const input = cap({
      sender: 'x@example.net',
      infos: [info({ expires: Date.parse('2026-03-01T13:00:00Z'), areas: [{ geocodes: [['ZIP', '007']] }] })],
    });
    expect(await run(['demo', '-', '--json'], { input })).toMatchObject({
      status: 0,
      json: { started: { state: 'active' }, air: [{ text: 'Poplava.' }], ended: { state: 'stopped' } },
      stderr: expect.stringMatching(/ZIP.*2026-03-01T12:00.*Poplava/s),
    });
  });
});

describe('cbc up', () => {
  it('keeps its alerts through a kill, and through starts that are refused', async () => {
    const data = ['--data', folderWith()];
    const first = await cbcUp([...NETWORK, ...data]);
    const { body } = await clientOf(first.url).post(readFileSync(FLOOD), 25);
    expect(body.state).toBe('active');

    const refusals = [
      await run(['up', ...NETWORK, ...data, '--port', '0']),
      await run(['up', ...NETWORK, '--port', new URL(first.url).port]),
      await run(['up', '--network', folderWith(), ...data]),
      await run(['up', ...NETWORK, '--pcap', join(folderWith(), 'no', 'such.pcap')]),
    ];
    const faults = [
      'in use by another stack',
      'is in use; give another with --port',
      'has no network.json',
      'capture file',
    ];
    expect(refusals).toMatchObject(
      faults.map((fault) => ({ status: 1, stdout: '', stderr: expect.stringContaining(fault) })),
    );
    await first.stop('SIGKILL');

    const second = await cbcUp([...NETWORK, ...data]);
    const client = clientOf(second.url);
    await until(async () => (await client.air()).map(({ serial }) => serial).sort()).toEqual(
      body.broadcasts.map(({ serial }) => serial).sort(),
    );
    await client.post(readFileSync('examples/alerts/flood-cancel.xml'));
    await until(client.air).toEqual([]);
    expect(await second.stop()).toMatchObject({ status: 0, stdout: `listening on ${second.url}\n` });
  });
});
