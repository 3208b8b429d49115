import { describe, expect, it } from 'vitest';
import { writeCap } from '../../../lab/cap-writer.ts';
import { channel, LOCAL } from '../../../lab/conformance/channels.ts';
import { checksInto } from '../../../lab/conformance/checks.ts';
import { start } from '../../../lab/conformance/expect.ts';
import { expectWrite } from '../../../lab/conformance/expect-wire.ts';
import { enbsIn, SENDER } from '../../../lab/conformance/grid.ts';
import { reportPage } from '../../../lab/conformance/report/page.ts';
import { failuresOf } from '../../../lab/conformance/result.ts';
import { runCase } from '../../../lab/conformance/run.ts';
import { infoOf, warningOf } from '../../../lab/conformance/warning.ts';

const caseOf = (run, fields) => ({ id: 'TRIAL-1', title: 'A trial', given: 'This', expected: 'That', run, ...fields });
const failed = (result) => failuresOf(result).map(({ description }) => description);

describe('checks', () => {
  it('say what was seen when they fail', () => {
    const results = [];
    const checks = checksInto(results, 0);
    checks.equal('equal', [1], [2]);
    checks.sameSet('in any order', ['b', 'a'], ['a', 'b']);
    checks.sameSet('each once', ['a', 'a', 'c'], ['a', 'b']);
    expect(results).toEqual([
      { description: 'equal', passed: false, detail: 'saw [ 1 ], not [ 2 ]' },
      { description: 'in any order', passed: true },
      { description: 'each once', passed: false, detail: 'missing: b; too many: a, c' },
    ]);
  });
});

describe('a case', () => {
  it('fails in the iteration whose check fails', async () => {
    const items = [{ label: 'good' }, { label: 'bad' }];
    const result = await runCase(
      caseOf((bench) => bench.each(items, async (one, { label }) => one.equal('It is good', label, 'good'))),
    );
    expect(result.passed).toBe(false);
    expect(failuresOf(result)).toEqual([
      { iteration: 'bad', description: 'It is good', detail: "saw 'bad', not 'good'" },
    ]);
  });

  it.each([
    ['waits in vain', (bench) => bench.until('It comes', () => undefined), 'It comes'],
    ['throws', () => Promise.reject(new Error('broken')), 'The case runs to its end'],
    ['checks nothing', async () => undefined, 'The case checks something'],
  ])('fails when it %s', async (_, run, description) => {
    const result = await runCase(caseOf(run), { patienceMs: 0 });
    expect([result.passed, failed(result)]).toEqual([false, [description]]);
  });

  it('fails when an MME gets a request that no iteration looked at', async () => {
    const result = await runCase(
      caseOf(async (bench) => {
        const infos = [infoOf(warningOf(bench, channel(4371)))];
        await bench.client.post(writeCap({ identifier: 'unseen', sender: SENDER, sent: bench.now(), infos }));
        await bench.until('It is sent', () => bench.allWire().length > 0);
      }),
    );
    expect(failed(result)).toEqual(['No peer gets a request about a broadcast that no reply named']);
  });

  it('runs every iteration, unless a sample is asked for', async () => {
    const given = caseOf((bench) => bench.each(LOCAL, async (one) => one.check('It ran', true)));
    const [all, sample] = [await runCase(given), await runCase(given, { sample: true })];
    expect([all.iterations.length - 1, sample.iterations.length - 1]).toEqual([16, 2]);
  });

  it('notices each way in which a request differs from what was asked', async () => {
    const slips = (broadcast) => [
      ['Message Identifier', { messageId: 4372 }],
      ['Serial Number', { serial: broadcast.serial + 1 }],
      ['List of TAIs', { enbs: enbsIn(201) }],
      ['Warning Area List', { enbs: enbsIn(200) }],
      ['Warning Area List is absent', { enbs: undefined }],
      ['Repetition Period', { period: 91 }],
      ['Number of Broadcasts', { expires: undefined }],
      ['the pages hold', { text: broadcast.text.replace('Reka', 'Sava') }],
      ['Send Write-Replace Warning Indication', { indications: false }],
    ];
    let names = [];
    const result = await runCase(
      caseOf(async (bench) => {
        const [broadcast] = (await start(bench, [warningOf(bench, channel(4371))])).broadcasts;
        const items = slips(broadcast).map(([label, slip]) => ({ label, slip }));
        names = items.map(({ label }) => label);
        await bench.each(
          items,
          async (one, { slip }) => expectWrite(one, bench.wire('write')[0], { ...broadcast, ...slip }),
          { together: items.length },
        );
      }),
    );
    const noticed = failuresOf(result).filter(
      ({ iteration, description }) => iteration && description.includes(iteration),
    );
    expect(noticed.map(({ iteration }) => iteration)).toEqual(names);
    expect(names).toHaveLength(9);
  });
});

describe('the report', () => {
  it('shows a failed check, draws what passed, and keeps all text as text', async () => {
    const hostile = '<script src="x">&';
    const result = await runCase(
      caseOf(
        async (bench) => {
          await start(bench, [warningOf(bench, channel(4384), { text: hostile })]);
          bench.check(hostile, false, hostile);
        },
        { title: hostile, given: hostile, expected: `\`${hostile}\``, notes: [hostile] },
      ),
    );
    const page = reportPage([result], { version: '1', at: 0, sample: false, captureFolder: 'a "b" #c' });

    expect(page).toContain('0 of 1 case passed');
    expect(page).toContain('<li class="failed">Failed: &lt;script src=&quot;x&quot;&gt;&amp;');
    expect(page).toContain('The MMEs are simulated');
    expect(page).toMatch(/Sender to CBC: CAP Alert.*CBC to centre-1: Write-Replace Warning Request.*centre-1 to CBC/);
    expect(page).not.toMatch(/<script|<link|<img|url\(|@import/);
    expect(Array.from(page.matchAll(/href="([^"]*)"/g), ([, href]) => href)).toEqual([
      '#TRIAL-1',
      'a%20%22b%22%20%23c/TRIAL-1.pcap',
    ]);
  });
});
