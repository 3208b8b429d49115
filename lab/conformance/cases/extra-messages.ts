// The steps of the EXTRA cases about what senders post: repeats, races, times, many updates and refusals.
import type { MessageInput } from '../../cap-writer.ts';
import type { Bench, Post } from '../bench.ts';
import { textOf } from '../channels.ts';
import { expectNoFault, expectOffAir, expectOnAir, expectReport, expectShown, expectState, start } from '../expect.ts';
import { expectRound } from '../expect-wire.ts';
import { OTHER_SENDER } from '../grid.ts';
import { type Broadcast, infoOf, inSeconds, referenceTo, send, update, type Warning, warningOf } from '../warning.ts';
import { expectAlarm, expectInTrail, FLOOD, finish, mark, requestsSince } from './common.ts';

interface Answered {
  readonly id: string;
  readonly httpStatus: number;
  readonly tries: number;
  readonly broadcast: Broadcast;
}

function expectRefused(bench: Bench, what: string, { httpStatus, body }: Post, status: number, code: string): void {
  const codes = 'problems' in body ? body.problems.map((problem) => problem.code) : [];
  bench.equal(`${what} is refused with ${status}, as ${code}`, [httpStatus, ...codes], [status, code]);
}

export async function cancelBeforeAlert(bench: Bench): Promise<void> {
  const [identifier, sent, since] = ['overtaken', bench.now(), mark(bench)];
  const early = await bench.post({ msgType: 'Cancel', references: identifier, sent: sent + 1000 });
  expectRefused(bench, 'The Cancel', early, 422, 'unknown-alert');
  const late = await bench.post({ identifier, sent, infos: [infoOf(warningOf(bench, FLOOD))] });
  expectRefused(bench, 'Its Alert', late, 409, 'cancelled-before-arrival');
  await expectAlarm(bench, 'cancelled-before-arrival', { identifier });

  // By the time a later alert is on air, this one would have been.
  const later = await start(bench, [warningOf(bench, FLOOD)]);
  await finish(bench, later);
  const sentSince = bench.allWire().filter(({ index, direction }) => index >= since && direction === 'to-mme');
  bench.equal("The MMEs get a later alert's write and Stop, and nothing else", sentSince.length, 2);
  bench.equal('Nothing is on air', await bench.client.air(), []);
}

/** Posts as a sender must: again after a 503, which leaves open whether the message was stored. */
async function postUntilAnswered(bench: Bench, identifier: string, sent: number, warning: Warning): Promise<Answered> {
  let tries = 0;
  const { httpStatus, status } = await bench.until('The Alert is answered', async () => {
    tries++;
    const post = await bench.post({ identifier, sent, infos: [infoOf(warning)] });
    return post.httpStatus !== 503 && post;
  });
  const { id, broadcasts } = bench.must("The reply has the alert's status", status);
  const { messageId, serial } = bench.must('The status has a broadcast', broadcasts[0]);
  return { id, httpStatus, tries, broadcast: { ...warning, messageId, serial } };
}

async function expectStarted(bench: Bench, alert: Answered): Promise<void> {
  await expectState(bench, alert, 'active');
  await expectReport(bench, alert, 'Ack', 'active');
  await expectRound(bench, 'write', alert.broadcast);
  await expectOnAir(bench, alert.broadcast);
  expectShown(bench, alert.broadcast);
}

export async function postOneManyTimes(bench: Bench): Promise<void> {
  const [warning, sent] = [warningOf(bench, FLOOD), bench.now()];
  const answers = await Promise.all(
    Array.from({ length: 20 }, () => postUntilAnswered(bench, 'repeated', sent, warning)),
  );
  const repeats = answers.filter(({ httpStatus }) => httpStatus === 200).length;
  const mayHaveLostOne = answers.some(({ tries }) => tries > 1);
  bench.check(
    'One post is stored, and the others are repeats',
    repeats === 19 || (repeats === 20 && mayHaveLostOne),
    repeats,
  );
  const named = new Set(answers.map(({ id, broadcast }) => `${id} ${broadcast.serial}`));
  bench.equal('All replies name the same alert and serial number', named.size, 1);
  await expectStarted(bench, answers[0] as Answered);
}

export async function postManyAtOnce(bench: Bench): Promise<void> {
  const warnings = Array.from({ length: 50 }, (_, i) =>
    warningOf(bench, FLOOD, { text: textOf(FLOOD.language, 1, i + 2) }),
  );
  const answers = await Promise.all(
    warnings.map((warning, i) => postUntilAnswered(bench, `burst-${i}`, bench.now(), warning)),
  );
  bench.check(
    'None is taken for a repeat',
    answers.every(({ httpStatus, tries }) => httpStatus === 202 || tries > 1),
  );
  const codes = new Set(answers.map(({ broadcast }) => broadcast.serial >> 4));
  bench.equal('They have 50 different message codes', codes.size, 50);
  for (const answer of answers) await expectStarted(bench, answer);
}

export async function startLaterAndExpire(bench: Bench): Promise<void> {
  const effective = inSeconds(bench, 3);
  const expires = effective + 3000;
  const alert = await send(bench, [warningOf(bench, FLOOD, { effective, expires })]);
  const [broadcast] = alert.broadcasts;
  bench.equal('The reply says scheduled', alert.status.state, 'scheduled');

  // Its one period outlasts the case, so only a Stop can take it off air.
  await expectState(bench, alert, 'expired');
  const [write] = await expectRound(bench, 'write', broadcast);
  const delay = (write?.at ?? Infinity) - effective;
  bench.check('The write comes at the effective time, or up to 2 s after', delay >= 0 && delay <= 2000, `${delay} ms`);
  const [stop] = await expectRound(bench, 'stop', broadcast);
  bench.check('The Stop comes no sooner than the expiry', (stop?.at ?? 0) >= expires, stop && stop.at - expires);
  expectShown(bench, broadcast);
  await expectOffAir(bench, broadcast);
  await expectReport(bench, alert, 'Ack', 'expired');
  await expectNoFault(bench, alert);
}

export async function updateManyTimes(bench: Bench): Promise<void> {
  const warning = warningOf(bench, FLOOD);
  let alert = await start(bench, [warning]);
  const editions: Broadcast[] = [alert.broadcasts[0]];
  for (let edition = 2; edition <= 18; edition++) {
    alert = await update(bench, alert, [{ ...warning, text: textOf(FLOOD.language, 1, edition) }]);
    const [broadcast] = alert.broadcasts;
    editions.push(broadcast);
    await expectState(bench, alert, 'active');
    await expectOnAir(bench, broadcast);
    const air = (await bench.client.air()).map(({ text }) => text);
    bench.equal(`Text ${edition} is the only one on air`, air, [broadcast.text]);
  }
  for (const broadcast of editions) expectShown(bench, broadcast);
  const codes = editions.map(({ serial }) => serial >> 4);
  const changes = codes.flatMap((code, i) => (i > 0 && code !== codes[i - 1] ? [i] : []));
  bench.equal('The 16th update, and no other, takes a new message code', changes, [16]);
  await finish(bench, alert);
  await expectNoFault(bench, alert);
}

export async function refuseWrongMessages(bench: Bench): Promise<void> {
  const warning = warningOf(bench, FLOOD);
  const alert = await start(bench, [warning]);
  const since = mark(bench);
  const change = { references: referenceTo(alert), sent: alert.message.sent + 1000 };
  const info = infoOf({ ...warning, text: textOf(FLOOD.language, 1, 2) });
  const levelOne = { ...info, parameters: { 'cbc:level': 'level-1' } };
  const atSea = { ...info, areas: [{ circles: ['43.0,15.0 5'] }] };
  const wrong: [what: string, Partial<MessageInput>, status: number, code: string][] = [
    ["Another sender's Cancel", { ...change, msgType: 'Cancel', sender: OTHER_SENDER }, 403, 'not-your-alert'],
    ['A Test that names level-1', { status: 'Test', infos: [levelOne] }, 422, 'test-as-live'],
    [
      'A Test that updates the alert',
      { ...change, msgType: 'Update', status: 'Test', infos: [info] },
      409,
      'status-differs',
    ],
    ['A Test that cancels the alert', { ...change, msgType: 'Cancel', status: 'Test' }, 409, 'status-differs'],
    ['An Alert whose area has no cells', { infos: [atSea] }, 422, 'no-cells'],
  ];
  for (const [what, message, status, code] of wrong) {
    const post = await bench.post(message);
    expectRefused(bench, what, post, status, code);
    if (!message.references) continue;
    const { identifier } = post.message;
    // Further refusals about one alert are counted in the same alarm.
    await expectAlarm(bench, 'change-refused', { alertId: alert.id }, 'still on air');
    await expectInTrail(bench, alert, 'the refused message', { type: 'message', outcome: 'refused', identifier });
  }

  const { revision } = await expectState(bench, alert, 'active');
  bench.equal('The alert has no new revision', revision, alert.status.revision);
  await expectOnAir(bench, alert.broadcasts[0]);
  await finish(bench, alert);
  const requests = requestsSince(bench, since).map(({ kind }) => kind);
  bench.equal("Its own sender's Cancel is all that the MMEs hear of", requests, ['stop']);
  bench.equal('Nothing is left on air', await bench.client.air(), []);
}
