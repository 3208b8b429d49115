// Which messages end a held one. Intake keeps a held Update as a link, so the fold knows its chain however long that is.
import { hasExpired } from '../alert/alert.ts';
import { type Chain, stands } from '../alert/chain.ts';
import type { Folded, Turn } from '../alert/fold.ts';
import type { Message } from '../alert/message.ts';
import { quote } from '../problem.ts';
import type { Approval } from './approval.ts';

/** Those that came after it, and either ended its alert or found nothing of it on air to take a part from. */
export function endingsOf(approval: Approval, folded: Folded): Message[] {
  const { identifier, msgType, status, submittedAt } = approval;
  const turns = [...folded.values()].filter(({ message }) => message.status === status);
  // A held Alert is no link, and has a chain only through those that name it.
  const isOwn = ({ message, names }: Turn): boolean =>
    msgType === 'Alert' ? names.includes(identifier) : message.identifier === identifier && message.msgType === msgType;
  const own = turns.filter(isOwn).flatMap(({ chains }) => chains);

  function endsIt({ message, verdict, chains }: Turn): boolean {
    const { request, receivedAt } = message;
    if ((request.kind !== 'cancel' && request.kind !== 'end') || !verdict.ok || receivedAt < submittedAt) return false;
    const isLive = (chain: Chain): boolean =>
      stands(chain) && chain.wanted.some(({ announcement }) => !hasExpired(announcement, receivedAt));
    const changesLive = msgType === 'Update' && own.some(isLive);
    return chains.some(
      (chain) => own.includes(chain) && (!changesLive || (chain.ending && chain.basis.includes(message))),
    );
  }
  return turns.filter(endsIt).map(({ message }) => message);
}

/** Whether intake has its texts already, whatever its state says. */
export function isHandedOver({ content, sent }: Approval, folded: Folded): boolean {
  return [...folded.values()].some(
    ({ message }) => message.digest === content && message.sent === sent && message.request.kind === 'broadcast',
  );
}

export function endedBy({ msgType, identifier }: Pick<Message, 'msgType' | 'identifier'>): string {
  return `by the ${msgType} ${quote(identifier, 120)}`;
}
