// What stands between an operator and a switch of networks that would do harm.
import type { Changes } from '../core/network/changes.ts';
import type { Problem } from '../core/problem.ts';
import { counted, listed } from '../core/words.ts';
import { ask, canAsk } from './ask.ts';
import { Refusal } from './terminal.ts';

/** A list that has lost more than this share of its cells is more likely cut short than right. */
const SUSPICIOUS_LOSS = 0.1;

export function lossOfCells({ cells, added, dropped }: Changes): Problem[] {
  const before = cells - added + dropped;
  const message = `this drops ${counted(dropped, 'cell')} of ${before.toLocaleString('en-GB')}`;
  return dropped > SUSPICIOUS_LOSS * before ? [{ code: 'cells-dropped', message }] : [];
}

export function rightsGivenBack({ rightsGained }: Changes): Problem[] {
  const message = `this gives rights back (${listed(rightsGained)})`;
  return rightsGained.length > 0 ? [{ code: 'rights-given-back', message }] : [];
}

/** With nobody at a terminal to ask, the answer is no. */
export async function confirm(risks: readonly Problem[]): Promise<void> {
  if (risks.length === 0) return;
  if (canAsk() && (await ask(`Careful: ${risks.map(({ message }) => message).join(', and ')}. Go on?`))) return;
  throw new Refusal(
    risks.map(({ code, message }) => ({
      code,
      message: `${message}, so the network in use stays; add --yes if that is meant`,
    })),
  );
}
