import { describe, expect, test } from 'vitest';
import { makeCell, parseEnb, parsePlmn } from '../../../core/cells/ids.ts';
import { encodePdu, toPdu } from '../../../radio/sbcap/codec.ts';
import {
  area,
  cancelled,
  cells,
  empty,
  ids,
  name,
  network,
  read,
  SERIAL,
  scheduled,
  stop,
  tai,
  WEST,
  write,
} from './network.ts';

describe('routing', () => {
  test('a request with no area reaches all the cells of the pool, and no others', () => {
    const { ask, model } = network();
    const [response, ...indications] = ask(write({ text: 'Poplava, čuvajte se', language: 'sl-SI' }));
    expect(response).toEqual({ type: 'WriteReplaceWarningResponse', messageId: 4371, serial: SERIAL, cause: 0 });
    expect(indications.map((indication) => scheduled([indication]))).toEqual([[257, 258, 513, 514], [769]]);
    expect(model.air()).toEqual([
      {
        messageId: 4371,
        serial: SERIAL,
        text: 'Poplava, čuvajte se',
        language: 'sl',
        cells: WEST.map(name),
        period: 60,
        count: 0,
        broadcasts: 1,
      },
    ]);
  });

  test.each([
    ['the cells that are listed', area([100, 101], 769, 258, 258, 999), [258, 769]],
    ['no cell whose tracking area is left out', area([100], 257, 769), [257]],
    ['whole eNBs when no cells are listed', { tais: [tai(100)] }, [257, 258, 513, 514]],
    ['an area given as tracking areas', { warningArea: { tais: [tai(101)] } }, [769]],
    ['no cell of another pool', { warningArea: { cells: cells(257, 1025) } }, [257]],
    ['only the eNB that is named', { ...area([100], 257, 513), enb: parseEnb(name(2)) }, [513]],
    [
      'every LTE cell when it is meant for 5G',
      { tais5gs: [tai(500)], warningArea5gs: { nrCells: cells(40_961) } },
      WEST,
    ],
  ])('a request reaches %s', (_, fields, expected) => {
    const { ask, air } = network();
    expect(scheduled(ask(write(fields)))).toEqual(expected);
    expect(air()).toEqual({ [SERIAL]: expected });
  });

  test('an eNB in two pools answers to both, for all its cells', () => {
    const { ask, model } = network({ cells: cells(257, 258), tais: Float64Array.of(tai(100), tai(200)) });
    expect(scheduled(ask(write({ tais: [tai(200)] }), 'east-1'))).toEqual([257, 258]);
    expect(model.restart(name(1)).value.map(({ mme }) => mme)).toEqual(['west-1', 'west-2', 'east-1']);
  });

  test("another pool's tracking area is unknown", () => {
    const { ask, air } = network();
    expect(ask(write(area([200], 1025)))).toMatchObject([{ cause: 4 }]);
    expect(air()).toEqual({});
    expect(ask(write(area([101, 200], 769, 1025)))[0]).toMatchObject({ cause: 0, unknownTais: [tai(200)] });
  });

  test('indications come only when they are asked for', () => {
    const { ask, air } = network();
    expect(ask(write({ sendIndication: false }))).toHaveLength(1);
    expect(air()).toEqual({ [SERIAL]: WEST });
    expect(ask(stop({ sendIndication: false }))).toHaveLength(1);
    expect(air()).toEqual({});
  });

  test('5G cells are written, restarted and stopped through the 5GS extensions', () => {
    const { ask, air, model } = network();
    const fields = { tais5gs: [tai(500)], warningArea5gs: { nrCells: cells(40_962) }, ratSelector5gs: true };
    expect(ask(write(fields), 'five-1')[1].scheduled5gs).toEqual({ cells: cells(40_962) });
    expect(air()).toEqual({ [SERIAL]: [40_962] });
    expect(ids(ask(stop(fields), 'five-1')[1].cancelled5gs.cells)).toEqual([40_962]);
    const gnb = { plmn: parsePlmn('293-41'), id: 10, bits: 24 };
    expect(ask(stop(fields), 'five-1')[1].emptyRanNodes).toEqual([{ gnb }]);
    expect(read(model.restart(name(10)).value)).toMatchObject([
      { gnb, nrCells: cells(40_961, 40_962), tais5gs: [tai(500)] },
    ]);
    expect(ask(write({ ranNode: { gnb: { ...gnb, id: 11 } } }), 'five-1')[1].scheduled5gs).toBeUndefined();
  });

  test('a large network is reported in messages of under 64 KiB, each cell and each empty eNB once', () => {
    const plmn = parsePlmn('293-41');
    const all = new BigInt64Array(90_000).map((_, i) => makeCell(plmn, Math.floor(i / 3) * 256 + (i % 3)));
    const { post, ask } = network({ cells: all, tais: new Float64Array(all.length).fill(tai(100)) });
    expect(scheduled(ask(write())).join()).toBe(ids(all).join());
    const answers = post(stop());
    expect(cancelled(read(answers)).join()).toBe(ids(all).join());
    expect(Math.max(...answers.map(({ bytes }) => bytes.length))).toBeLessThan(65_536);
    expect(empty(ask(stop())).join()).toBe([...Array(30_000).keys()].join());
  });
});

describe('a cell', () => {
  test('runs serial numbers side by side, and replaces them all without the concurrent indicator', () => {
    const { ask, air } = network();
    ask(write({ serial: 1, ...area([100], 257, 258) }));
    ask(write({ serial: 2, ...area([100], 257) }));
    expect(air()).toEqual({ 1: [257, 258], 2: [257] });
    ask(write({ serial: 3, ...area([100], 257), concurrent: false, numberOfBroadcasts: 5 }));
    expect(air()).toEqual({ 1: [258], 3: [257] });
    ask(write({ serial: 4, ...area([100], 257), concurrent: false, numberOfBroadcasts: 0 }));
    expect(air()).toEqual({ 1: [258] });
  });

  test('ignores a request for what it runs, from either MME, and still reports it', () => {
    const { ask, model, pass } = network();
    ask(write({ numberOfBroadcasts: 5 }));
    pass(60);
    expect(scheduled(ask(write({ text: 'Other', repetitionPeriod: 10 }), 'west-2'))).toEqual(WEST);
    expect(model.air()).toMatchObject([{ text: 'Flood', period: 60, count: 5, broadcasts: 2 }]);
  });

  test.each([
    [{ repetitionPeriod: 60 }, 60],
    [{ repetitionPeriod: 4095, extendedRepetitionPeriod: 5000 }, 5000],
  ])('counts its broadcasts, ends when they are done, and can then begin again: %o', (timing, period) => {
    const { ask, model, pass } = network();
    ask(write({ ...timing, numberOfBroadcasts: 3 }));
    pass(3 * period - 1);
    expect(model.air()).toMatchObject([{ period, count: 3, broadcasts: 3 }]);
    pass(1);
    expect(model.air()).toEqual([]);
    expect(cancelled(ask(stop()))).toEqual([]);
    ask(write());
    expect(model.air()).toMatchObject([{ count: 0, broadcasts: 1 }]);
  });

  test('reports its own count when it is stopped, and leaves other cells and broadcasts alone', () => {
    const { ask, air, pass } = network();
    ask(write(area([100], 257, 513)));
    ask(write({ serial: 9, ...area([100], 257) }));
    pass(600);
    ask(write(area([100], 257, 258)));
    pass(60);
    const [, indication] = ask(stop(area([100], 257, 258)), 'west-2');
    expect(indication.cancelled).toEqual({ cells: cells(257, 258), broadcasts: Uint16Array.of(12, 2) });
    expect(air()).toEqual({ [SERIAL]: [513], 9: [257] });
    ask(stop({ stopAll: true }));
    expect(air()).toEqual({});
  });

  test('accepts a Stop for what it does not run, and its eNB is named as empty', () => {
    const { ask } = network();
    ask(write(area([100], 257)));
    const answers = ask(stop(area([100], 257, 258, 513)));
    expect([answers[0].cause, cancelled(answers), empty(answers)]).toEqual([0, [257], [2]]);
  });

  test('stays down after a failure until its eNB restarts, and every MME of the pool reports both', () => {
    const { ask, air, model } = network();
    ask(write());
    const failures = model.fail([513, 257].map(name)).value;
    expect(read(failures).map(({ type, enb, cells }, i) => [failures[i].mme, type, enb.id, ids(cells)])).toEqual([
      ['west-1', 'PwsFailureIndication', 1, [257]],
      ['west-2', 'PwsFailureIndication', 1, [257]],
      ['west-1', 'PwsFailureIndication', 2, [513]],
      ['west-2', 'PwsFailureIndication', 2, [513]],
    ]);
    expect(air()).toEqual({ [SERIAL]: [258, 514, 769] });
    expect(scheduled(ask(write()))).toEqual([258, 514, 769]);

    const restart = { type: 'PwsRestartIndication', enb: parseEnb(name(1)), cells: cells(257, 258), tais: [tai(100)] };
    expect(read(model.restart(name(1)).value)).toEqual([restart, restart]);
    expect(air()).toEqual({ [SERIAL]: [514, 769] });
    expect(scheduled(ask(write()))).toEqual([257, 258, 514, 769]);
  });

  test('that does not exist is named, and nothing fails', () => {
    const { ask, air, model } = network();
    ask(write());
    expect(model.fail([name(257), name(9)]).problems).toMatchObject([
      { code: 'unknown-cell', message: expect.stringContaining('"293-41-9"') },
    ]);
    expect(model.restart(name(9)).problems).toMatchObject([{ code: 'unknown-enb' }]);
    expect(() => model.shown('nowhere')).toThrow('no cell "nowhere"');
    expect(air()).toEqual({ [SERIAL]: WEST });
  });
});

describe('a phone', () => {
  test('rings once for an identifier and serial number, whatever the text, until a day has passed', () => {
    const { ask, model, pass } = network();
    const texts = (cell) => model.shown(name(cell)).map(({ text }) => text);
    ask(write({ text: 'One', ...area([100], 257) }));
    ask(stop());
    ask(write({ text: 'Two' }));
    ask(write({ text: 'Three', serial: SERIAL + 1 }));
    expect([texts(257), texts(258), texts(1025)]).toEqual([['One', 'Three'], ['Two', 'Three'], []]);
    ask(stop());
    pass(24 * 3600);
    ask(write({ text: 'Four' }));
    expect(model.shown(name(257)).at(-1)).toEqual({ messageId: 4371, serial: SERIAL, text: 'Four' });
  });

  test('shows nothing of pages that it cannot decode', () => {
    const { ask, model } = network();
    ask(write({ content: Uint8Array.of(2, 0) }));
    expect(model.air()).toMatchObject([{ text: '', unreadable: expect.stringContaining('page count') }]);
    expect(model.shown(name(257))).toEqual([]);
  });
});

describe('an MME', () => {
  const without = (message, id) =>
    encodePdu({ ...toPdu(message), ies: toPdu(message).ies.filter((ie) => ie.id !== id) });

  test.each([
    ['bytes that are not SBc-AP', Uint8Array.of(0xff, 1, 2), [13]],
    ['a request with no serial number', without(write(), 11), [6]],
    ['a message that only an MME sends', without({ type: 'StopWarningIndication', messageId: 1, serial: 1 }), [15]],
    ['an Error Indication', without({ type: 'ErrorIndication', cause: 1 }), []],
  ])('does not act on %s', (_, bytes, causes) => {
    const { model, air } = network();
    expect(read(model.receive({ mme: 'west-1', bytes }))).toMatchObject(
      causes.map((cause) => ({ type: 'ErrorIndication', cause })),
    );
    expect(air()).toEqual({});
  });
});
