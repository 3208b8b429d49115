import { expect, test } from 'vitest';
import { parseTai } from '../../../core/cells/ids.ts';
import { CORRUPTIBLE } from '../../../lab/simulator/sbcap/corrupt.ts';
import { receiveMessage } from '../../../radio/sbcap/codec.ts';
import { slotsOf } from '../../../radio/sbcap/procedures.ts';
import { area, cancelled, empty, name, network, SERIAL, scheduled, stop, tai, WEST, write } from './network.ts';

test('a silent MME neither acts nor answers, ever, and the rest of its pool does', () => {
  const { ask, air, faults, model } = network();
  faults({ silentMmes: ['west-1'] });
  expect(ask(write())).toEqual([]);
  expect(model.restart(name(1)).value.map(({ mme }) => mme)).toEqual(['west-2']);
  expect(scheduled(ask(write({ serial: 2 }), 'west-2'))).toEqual(WEST);
  expect(faults({})).toEqual([]);
  expect(air()).toEqual({ 2: WEST });
});

test('a held MME acts late, so its write can undo a Stop that another MME carried out', () => {
  const { ask, air, faults, model } = network();
  faults({ heldMmes: ['west-1'] });
  expect(ask(write())).toEqual([]);
  ask(stop(), 'west-2');
  expect(faults({ heldMmes: ['west-1'], indicationsFirst: true })).toEqual([]);
  expect(air()).toEqual({});
  expect(model.setFaults({}).value.released.map(({ association }) => association)).toEqual([7, 7, 7]);
  expect(air()).toEqual({ [SERIAL]: WEST });
});

test('a mute MME acts at once and answers late, in order', () => {
  const { ask, air, faults, model } = network();
  faults({ muteMmes: ['east-1'] });
  expect(ask(write(), 'east-1')).toEqual([]);
  expect(air()).toEqual({ [SERIAL]: [1025] });
  expect(model.restart(name(4)).value).toEqual([]);
  expect(faults({}).map(({ type }) => type)).toEqual([
    'WriteReplaceWarningResponse',
    'WriteReplaceWarningIndication',
    'PwsRestartIndication',
  ]);
  expect(air()).toEqual({});
});

test('unknown tracking areas give cause 4 when they are all, and else a list', () => {
  const { ask, air, faults } = network();
  faults({ unknownTrackingAreas: [name(101)] });
  expect(ask(write(area([101], 769)))).toEqual([
    { type: 'WriteReplaceWarningResponse', messageId: 4371, serial: SERIAL, cause: 4 },
  ]);
  expect(ask(write(area([100, 101], 257, 769)))[0]).toMatchObject({ cause: 0, unknownTais: [tai(101)] });
  expect(air()).toEqual({ [SERIAL]: [257] });
});

test('stray tracking areas are listed though nobody sent them', () => {
  const { ask, faults } = network();
  faults({ strayTrackingAreas: ['001-01-9'] });
  for (const request of [write(), stop()])
    expect(ask(request)[0]).toMatchObject({ cause: 0, unknownTais: [parseTai('001-01-9')] });
});

test('an empty eNB is named, a missing cell is not, and neither broadcasts', () => {
  const { ask, air, faults } = network();
  faults({ emptyEnbs: [name(1), name(4)], missingCells: [name(513)] });
  const answers = ask(write());
  expect([scheduled(answers), empty(answers)]).toEqual([[514, 769], [1]]);
  expect(air()).toEqual({ [SERIAL]: [514, 769] });
});

test('a stubborn cell misses the first Stop of each broadcast, and nothing says so', () => {
  const { ask, air, faults } = network();
  faults({ stubbornCells: [name(769)] });
  for (const serial of [1, 2]) {
    ask(write({ serial }));
    const answers = ask(stop({ serial }));
    expect([cancelled(answers), empty(answers), air()]).toEqual([[257, 258, 513, 514], [], { [serial]: [769] }]);
    expect([cancelled(ask(stop({ serial }))), air()]).toEqual([[769], {}]);
  }
});

test('replacing eNBs drop the old update of the same identifier and code, in the cells written', () => {
  const { ask, air, faults } = network();
  faults({ replacingEnbs: true });
  ask(write({ serial: SERIAL, ...area([100], 257, 258) }));
  ask(write({ serial: SERIAL + 16, ...area([100], 257) }));
  ask(write({ serial: SERIAL + 2, messageId: 4384, ...area([100], 257) }));
  ask(write({ serial: SERIAL + 1, ...area([100], 257) }));
  expect(air()).toEqual({ [SERIAL]: [258], [SERIAL + 16]: [257], [SERIAL + 2]: [257], [SERIAL + 1]: [257] });
});

test('indications can come first, or not at all', () => {
  const { ask, faults } = network();
  faults({ indicationsFirst: true });
  expect(ask(write()).map(({ cause }) => cause)).toEqual([undefined, undefined, 0]);
  faults({ lostIndications: true });
  expect(ask(stop())).toMatchObject([{ cause: 0 }]);
});

test('a refusal names its IE, and holds for its MME, procedure and times', () => {
  const { ask, air, faults } = network();
  faults({ refusals: [{ mme: 'west-1', procedure: 'stop', cause: 1, ie: 14, times: 2 }] });
  expect([ask(stop(), 'west-2')[0].cause, ask(write())[0].cause]).toEqual([0, 0]);
  const ies = [{ criticality: 'reject', id: 14, typeOfError: 'not-understood' }];
  const refusal = { type: 'StopWarningResponse', cause: 1, diagnostics: { procedureCode: 1, ies } };
  expect([...ask(stop()), ...ask(stop())]).toMatchObject([refusal, refusal]);
  expect(air()).toEqual({ [SERIAL]: WEST });
  expect([ask(stop())[0].cause, air()]).toEqual([0, {}]);
});

/** The faults that a CBC finds in all the messages of a write, a Stop, a failure and a restart. */
function faultsFound(corruption) {
  const { post, model, faults } = network();
  faults({ corrupt: [{ times: 1, ...corruption }] });
  const sent = [...post(write()), ...post(stop()), ...model.fail([name(257)]).value, ...model.restart(name(1)).value];
  return sent
    .map(({ bytes }) => receiveMessage(bytes))
    .flatMap(({ type, faults }) => faults.map((fault) => ({ type, ...fault })));
}

test.each(Object.entries(CORRUPTIBLE))('any IE of a %s can be made faulty', (message, type) => {
  for (const [, { ie, criticality, mandatory }] of slotsOf(type)) {
    const fault = { type, ie: ie.id, criticality };
    expect(faultsFound({ message, ie: ie.id, how: 'undecodable' })).toMatchObject([{ ...fault, kind: 'undecodable' }]);
    expect(faultsFound({ message, ie: ie.id, how: 'missing' })).toMatchObject(
      mandatory ? [{ ...fault, kind: 'missing' }] : [],
    );
  }
  const unknown = { ie: 900, criticality: 'notify' };
  expect(faultsFound({ message, how: 'unknown', ...unknown })).toMatchObject([{ type, kind: 'unknown', ...unknown }]);
});

test.each([
  [null, 'faults: Invalid input: expected object'],
  [{ silentMme: [] }, '"silentMme" is not a known key; the faults are silentMmes, '],
  [{ heldMmes: ['\u001b[2J'] }, 'heldMmes: the simulated network has no MME "\\u001b[2J"'],
  [{ unknownTrackingAreas: [name(7)] }, 'no tracking area "293-41-7"'],
  [{ strayTrackingAreas: ['7'] }, 'strayTrackingAreas.0: write a tracking area as MCC-MNC-TAC'],
  [{ emptyEnbs: [name(257)] }, 'no eNB "293-41-257"'],
  [{ stubbornCells: [name(1)] }, 'no cell "293-41-1"'],
  [{ refusals: [{ procedure: 'write', cause: 0 }] }, 'refusals.0.cause: cause 0 accepts'],
  [{ refusals: [{ procedure: 'write', cause: 1, mme: 'west' }] }, 'no MME "west"'],
  [{ corrupt: [{ message: 'failure', ie: 5, how: 'missing' }] }, 'one of 33, 28, 44, 37'],
  [{ corrupt: [{ message: 'failure', ie: 33, how: 'unknown' }] }, 'none of 33, 28, 44, 37'],
])('%j is refused, and the faults stay as they were', (input, reason) => {
  const { ask, faults, model } = network();
  faults({ silentMmes: ['west-1'] });
  expect(model.setFaults(input).problems).toMatchObject([{ message: expect.stringContaining(reason) }]);
  expect(ask(write())).toEqual([]);
});
