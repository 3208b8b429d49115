// What a BSC or an RNC sends, from the stream of TCP to the events of a link.
import { deepStrictEqual, ok } from 'node:assert';
import { cellSet } from '../../core/cells/cell-set.ts';
import { makeAreaCell, parsePlmn } from '../../core/cells/ids.ts';
import { Frames } from '../../radio/tcp/frames.ts';

export const PLMNS = ['293-41', '310-026'].map(parsePlmn);

export const cellsOf = (rat, random) =>
  Array.from({ length: random.size(random.oneIn(50) ? 6000 : 12) }, (_, i) =>
    makeAreaCell(random.pick(PLMNS), 7, i, rat),
  );

/** `takerFor(events)` gives what takes one message, and returns the bytes of any answer. */
export function reader(rat, framing, takerFor) {
  const known = cellSet([0, 1, 2].map((code) => makeAreaCell(PLMNS[0], 7, code, rat)));
  return async (bytes) => {
    const heard = [];
    const told =
      (name) =>
      (...values) =>
        heard.push([name, ...values]);
    const take = takerFor(
      new Proxy({}, { get: (_, name) => (name === 'poolCells' ? async () => ({ cells: known }) : told(name)) }),
    );
    const frames = new Frames(framing);
    const half = bytes.length >> 1;
    const messages = [...frames.push(bytes.subarray(0, half)), ...frames.push(bytes.subarray(half))];
    // As when the connection ends.
    if (frames.rest.length > 0) messages.push(frames.rest);
    const answers = messages.map(take).filter(Boolean);
    const order = { cells: known, everywhere: false };
    const verdicts = heard.flatMap(([name, , reply]) =>
      name === 'replied' ? [reply.cells(order), reply.counts?.(order)] : [],
    );
    await new Promise(setImmediate);
    return { messages, heard, answers, verdicts };
  };
}

/** `receive(bytes)` gives `{ message }`. */
export function checker(receive) {
  return ({ messages, heard, answers }, { bytes, meant }) => {
    ok(Buffer.concat(messages).equals(bytes), 'the frames must be the stream');
    const flaws = heard.flatMap(([name, flaw]) => (name === 'faulty' ? flaw : []));
    for (const { detail } of flaws) ok(/^[ -~]{1,1000}$/.test(detail), `plain words, not ${JSON.stringify(detail)}`);
    for (const answer of answers) ok(receive(answer).message, 'our answer must be sound');
    const unusable = messages.filter((message) => !receive(message).message);
    ok(flaws.length >= unusable.length, 'what cannot be used must be told of');
    if (unusable.length === messages.length) {
      ok(
        heard.every(([name]) => name === 'faulty' || name === 'reportsMissed'),
        'and must not be used',
      );
    }
    if (meant) deepStrictEqual([messages.map((one) => receive(one).message), flaws], [[meant], []]);
    if (flaws.length === 0) return 'accepted';
    if (heard.some(([name]) => name === 'reportsMissed')) return 'lost report';
    return flaws.some(({ lost }) => lost) ? 'lost reply' : 'faulty';
  };
}
