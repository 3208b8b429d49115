// What stays of a message when its alert is archived: no text, area or caller, and nothing that can go on air. But it
// keeps its identifier, its references and its turn, so that a repeat is still known and a cancelled alert stays so.
import type { Folded } from './fold.ts';
import type { Message, Request } from './message.ts';

const LINK: Request = { kind: 'link', problems: [] };
const CANCEL: Request = { kind: 'cancel', parts: [] };
const END: Request = { kind: 'end', cause: 'expired' };

/** In an order in which they can replace the messages one by one, and no step brings an ended alert back. */
export function remainsOf(messages: readonly Message[], folded: Folded): Message[] {
  const steps = messages.map((message) => {
    const { opens: _opens, receipt: _receipt, ...kept } = message;
    const [step, request] = stepOf(message, folded);
    return { step, remains: { ...kept, request, warnings: [] } };
  });
  return steps.sort((a, b) => a.step - b.step).map(({ remains }) => remains);
}

function stepOf({ key, request }: Message, folded: Folded): [number, Request] {
  const turn = folded.get(key);
  // One that did not count could come to, once the others have changed.
  if (!turn?.verdict.ok || request.kind === 'link') return [0, LINK];
  const isCancelled = turn.chains.some(({ ending }) => ending === 'cancelled');
  if (request.kind !== 'cancel') return [2, isCancelled ? CANCEL : END];
  // What a partial Cancel took away must stay away for as long as the texts are there.
  return isCancelled ? [1, CANCEL] : [3, LINK];
}
