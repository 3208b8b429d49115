import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { parse } from 'csv-parse/sync';
import stringWidth from 'string-width';
import { describe, expect, it } from 'vitest';
import { csvText } from '../../core/csv.ts';
import { submitHandler } from '../../lambdas/api.ts';
import { closeServer, listenOnLoopback } from '../../server/loopback.ts';
import { folderWith } from '../support/cli.ts';
import { call, post } from '../support/http.ts';
import { areaOf, cap, cellsOf, codesOf, info, MINUTE, NOW } from '../support/world.ts';
import { memoryCbc, run } from './support.ts';

const ESCAPE = '\u001b';
const saying = (identifier, instruction, fields = {}) => ({ identifier, infos: [info({ instruction })], ...fields });

describe('cbc list', () => {
  it('has every live alert first, however old, and pages through the rest', async () => {
    const services = await memoryCbc();
    for (const identifier of 'ABCD') {
      services.clock.now += 1000;
      await post(services, { identifier, infos: [info({ expires: NOW + 31 * MINUTE })] });
      if (identifier !== 'A') await post(services, { identifier, msgType: 'Cancel', infos: [] });
    }
    const listed = async (...args) => {
      const { json } = await services.cbc(['list', '--json', ...args]);
      return [json.alerts.map(({ identifier }) => identifier).join(''), json.next];
    };
    const [first, next] = await listed('--limit', '2');
    expect([first, await listed('--after', next), await listed('--live')]).toEqual(['ADC', ['B', null], ['A', null]]);
    expect((await services.cbc(['list'])).stdout).toMatch(
      /^Live: 1\n.*\n.*active +level-2 +100% +30 min +alerts@example.org +Poplava/,
    );
  });

  it.each([60, 80, 140])('keeps wide and right-to-left text in its columns, on a terminal of %i', async (columns) => {
    const senders = ['気象庁', 'الدفاع'];
    const services = await memoryCbc({ network: { senders: senders.map((sender) => ({ sender })) } });
    await post(services, saying('A', '津波警報。'.repeat(20), { sender: senders[0] }));
    await post(services, saying('B', 'تحذير من فيضان '.repeat(9), { sender: senders[1] }));
    const { stdout } = await services.cbc(['list', '--live'], { typed: '', columns });
    const lines = stripVTControlCharacters(stdout).split('\n');
    const starts = ['Text', '津波', 'تحذير'].flatMap((word) =>
      lines.filter((line) => line.includes(word)).map((line) => stringWidth(line.slice(0, line.indexOf(word)))),
    );
    expect(new Set(starts).size).toBe(1);
    expect(Math.max(...lines.map((line) => stringWidth(line)))).toBe(columns);
    expect(stdout).toContain('\u200eالدفاع\u200e');
  });
});

describe('every command that shows an alert', () => {
  it('has colour only on a terminal that wants it, and says the same without', async () => {
    const services = await memoryCbc();
    await post(services);
    const show = async (options) => (await services.cbc(['show', 'A'], options)).stdout;
    const [coloured, plain] = [await show({ typed: '' }), await show({ env: { FORCE_COLOR: '1' } })];
    expect(coloured).toContain(`${ESCAPE}[32mactive`);
    expect([stripVTControlCharacters(coloured), await show({ typed: '', env: { NO_COLOR: '1' } })]).toEqual([
      plain,
      plain,
    ]);
  });

  it('shows markup, escapes and bidi controls as text', async () => {
    const services = await memoryCbc();
    const { id } = (await post(services)).json;
    // Stored directly, since submit would keep some of these out.
    const hostile = `<b>${ESCAPE}[2J\u009b2J\u202e\u2067\u200f\r`;
    const stored = await services.store.alerts.entry(id);
    const broadcasts = stored.value.broadcasts.map((broadcast) => ({ ...broadcast, text: hostile }));
    await services.store.alerts.put(id, { ...stored.value, broadcasts, identifier: `${hostile}\nerror: x` }, stored);
    await services.store.alarms.raise({ key: 'k', kind: 'stalled', message: hostile }, NOW);
    await services.store.audit.append(id, [{ at: NOW, type: 'no-response', procedure: 'write', detail: hostile }]);
    const commands = [['list'], ['show', id], ['audit', id], ['network', 'status']];
    for (const args of [...commands, ...commands.map((plain) => [...plain, '--json']), ['cancel', id]]) {
      const { stdout, stderr } = await services.cbc(args, { typed: 'n\r', columns: 200, env: { NO_COLOR: '1' } });
      expect(stdout).toContain('<b>\\u001b[2J\\u009b2J\\u202e\\u2067\\u200f');
      expect(stdout).not.toMatch(/(?!\n)[\p{Cc}\p{Bidi_Control}]|^error/mu);
      expect(stderr).not.toContain('[2J');
    }
  });

  it('says when nothing listens', async () => {
    const server = createServer();
    const url = await listenOnLoopback(server);
    await closeServer(server);
    for (const args of [['list'], ['show', 'A'], ['cancel', 'A'], ['audit', 'A'], ['network', 'status']]) {
      const stderr = expect.stringMatching(`^error: nothing listens at ${url}; start .*\n$`);
      expect(await run([...args, '--url', url])).toMatchObject({ status: 1, stdout: '', stderr });
    }
  });
});

describe('cbc network status', () => {
  it('shows a dead connector as unknown, and what to do about each alarm', async () => {
    const services = await memoryCbc();
    await services.store.pools.beat({ connector: 'zone-a', at: NOW - 5 * MINUTE, associated: ['west-1'] });
    await services.store.alarms.raise({ key: 'k', kind: 'pool-unreachable', message: 'gone' }, NOW);
    expect((await services.cbc(['network', 'status'])).stdout).toMatch(
      /0 of 2 pools.*west-1 +unknown.*5 min ago.*No connector is alive.*critical pool-unreachable.*runbook.md#pool-unreachable.*24 cells/s,
    );
  });
});

describe('cbc audit', () => {
  it('exports every page, and the bytes of a message that no page holds', async () => {
    const services = await memoryCbc();
    const body = Buffer.from(`\ufeff${cap({ identifier: '=1+1' }).replace('UTF-8', 'UTF-16')}`, 'utf16le');
    const { id } = (await call(submitHandler(services), 'POST /alerts', { body })).json;
    for (let i = 1; i <= 250; i++)
      await services.store.audit.append(id, [{ at: NOW + i, type: 'reconnect', pool: `p${i}` }]);
    const { events, alert } = (await services.cbc(['audit', id, '--json'])).json;
    expect([alert.id, events.at(-1).pool, events.filter(({ type }) => type === 'reconnect').length]).toEqual([
      id,
      'p250',
      250,
    ]);
    expect(events.find(({ type }) => type === 'message').capBase64).toBe(body.toString('base64'));

    const file = join(folderWith(), 'trail.csv');
    expect((await services.cbc(['export', id, '--file', file, '--json'])).json).toEqual({
      id,
      file,
      events: events.length,
    });
    const rows = parse(readFileSync(file), { bom: true, columns: true });
    expect(rows.map(({ at, type }) => [at, type])).toEqual(events.map(({ at, type }) => [at, type]));
    expect(rows.find(({ type }) => type === 'message').identifier).toBe("'=1+1");
    const { json } = await services.cbc(['audit', id, '--file', join(file, 'x'), '--json']);
    expect(codesOf(json.problems)).toEqual(['unwritable-file']);
  });

  it.each([',', ';'])('leaves no formula for a spreadsheet that separates by %s', (delimiter) => {
    const texts = ['=1', '+1', '-1', '@A', ' =1', '\t=1', '\r=1', 'a\n=1', 'a;=1', 'a;"=1', 'a",=1', '＝1'];
    const cells = parse(csvText(texts.map((text) => ['x', text])), {
      delimiter,
      relax_quotes: true,
      relax_column_count: true,
    });
    expect(cells).toHaveLength(texts.length);
    expect(cells.flat().filter((cell) => /^[\s"]*[=+\-@＝]/.test(cell))).toEqual([]);
  });
});

describe('the evidence', () => {
  async function updated() {
    const services = await memoryCbc();
    await post(services);
    await services.cbc(['show', 'A']);
    services.clock.now += 10 * MINUTE;
    const update = { identifier: 'A-2', msgType: 'Update', references: 'A', sent: services.clock.now };
    await post(services, { ...update, infos: [info({ areas: [areaOf(1, 2)] })] });
    return services;
  }

  it("is found by an Update's identifier, and gives the start of the text, not of the Update", async () => {
    const { cbc } = await updated();
    expect((await cbc(['show', 'A-2'])).stdout).toContain('Every 60 s from 2026-03-01 12:00:00Z');
    expect((await cbc(['show', 'A-', '--json'])).json.problems[0].code).toBe('not-found');
    expect((await cbc(['cell', cellsOf(2)[0], 'A-2'])).stdout).toMatch(
      /Yes: .*\n.*\n.*confirmed +2026-03-01 12:10:00Z/s,
    );
    expect((await cbc(['cell', cellsOf(1)[0], '--json'])).json.alerts).toMatchObject([
      { identifier: 'A', answer: 'confirmed' },
    ]);
    expect(await cbc(['cell', 'a/b'])).toMatchObject({ status: 1, stderr: expect.stringContaining('is no cell') });
  });

  it('is reported on the terminal, as a page and as a sheet', async () => {
    const { cbc } = await updated();
    expect((await cbc(['report', 'A'])).stdout).toMatch(/Start +2026-03-01T12:00:00.*293-41 +6 +6 +0 +0 +100.0 %/s);
    expect((await cbc(['report', 'A', '--html'])).stdout).toMatch(/^<!doctype html>.*Poplava\./s);
    const file = join(folderWith(), 'report.csv');
    await cbc(['report', 'A', '--file', file]);
    const rows = parse(readFileSync(file), { columns: true, bom: true });
    expect(rows.map(({ name, confirmed }) => `${name} ${confirmed}`)).toEqual([
      'All cells 6',
      '4G 6',
      '293-41 6',
      '01 6',
    ]);
  });
});

it('cbc send says that a message waits for approval, and cbc cancel ends the wait', async () => {
  const { cbc } = await memoryCbc({ network: { senders: [{ sender: 'county', approval: 'required' }] } });
  const send = () => cbc(['send', '-', '--yes'], { input: cap({ sender: 'county' }) });
  expect(await send()).toMatchObject({ status: 0, stdout: expect.stringContaining('a second person must approve it') });
  expect(await cbc(['cancel', 'A', '--yes'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('was never on air'),
  });
  expect(await send()).toMatchObject({ status: 1, stderr: expect.stringContaining('cancelled-before-arrival') });
});
