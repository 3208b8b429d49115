import { describe, expect, it, vi } from 'vitest';
import { Recorder } from '../../connector/recorder.ts';
import { cellSet } from '../../core/cells/cell-set.ts';
import { makeCell, parseEnb, parsePlmn } from '../../core/cells/ids.ts';
import { memoryLog, memoryServices } from '../support/memory.ts';

function indication(size, { serial = 16, emptyEnbs = [] } = {}) {
  const cells = cellSet(Array.from({ length: size }, (_, i) => makeCell(parsePlmn('293-41'), i)));
  const news = { kind: 'indication', procedure: 'write', messageId: 4371, serial, cells, emptyEnbs };
  return { mme: 'west-1', procedure: 'write', news };
}

async function trailOf(heard) {
  const services = await memoryServices();
  const recorder = new Recorder('alert', 'west', services);
  for (const one of heard) recorder.hear(one);
  await recorder.write();
  const { events } = await services.store.audit.read('alert');
  return events.map(({ serial, cells, messages, emptyEnbs }) => [serial, cells.count, messages, emptyEnbs.count]);
}

describe("a delivery's trail", () => {
  it('lists a few small indications one by one, and counts the rest into the last', async () => {
    expect(await trailOf(Array(1000).fill(indication(3)))).toEqual([
      ...Array(9).fill([16, 3, undefined, 0]),
      [16, 3 * 991, 991, 0],
    ]);
  });

  it('keeps apart those of another broadcast, and those that name an empty eNB', async () => {
    const empty = indication(0, { emptyEnbs: [parseEnb('293-41-7')] });
    expect(await trailOf([indication(600), indication(600, { serial: 32 }), indication(500), empty])).toEqual([
      [16, 1100, 2, 0],
      [32, 600, undefined, 0],
      [16, 0, undefined, 1],
    ]);
  });

  it('keeps what it could not write, though every eNB of a country has an entry', async () => {
    const append = vi.fn().mockRejectedValueOnce(new Error('throttled'));
    const recorder = new Recorder('alert', 'west', { store: { audit: { append } }, log: memoryLog() });
    for (let at = 0; at < 300_000; at++) recorder.add({ type: 'indication', at });
    const failing = recorder.write();
    recorder.add({ type: 'indication', at: 300_000 });
    await failing;
    await recorder.write();
    const [, events] = append.mock.lastCall;
    expect([events.length, events.every(({ at }, i) => at === i), recorder.isBehind]).toEqual([300_001, true, false]);
  });
});
