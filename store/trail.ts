// An alert's audit trail, with the messages that a crash kept out of it: each was stored with all that its entry holds.
import type { Message } from '../core/alert/message.ts';
import type { AuditEvent } from '../core/status/audit.ts';
import type { Audit } from './audit.ts';
import type { Messages } from './messages.ts';

export function withMessages(audit: Audit, messages: Messages): Audit {
  return {
    ...audit,
    async read(alertId, after) {
      const [page, thread] = await Promise.all([audit.read(alertId, after), messages.thread([alertId])]);
      // A cursor begins with the time of the last entry before it.
      const timeOf = (cursor: string): number => Date.parse(cursor.split('_')[0] as string);
      const isOnPage = ({ receivedAt }: Message): boolean =>
        !(after && receivedAt <= timeOf(after)) && !(page.next && receivedAt > timeOf(page.next));
      const recorded = new Set(page.events.map((event) => event.type === 'message' && event.key));
      const lost = thread.messages
        .filter((one) => isOnPage(one) && !recorded.has(one.key))
        .flatMap((one) => eventOf(one, alertId));
      return { ...page, events: [...lost, ...page.events].sort((a, b) => a.at - b.at) };
    },
  };
}

/** A message that came before any alert, such as an early Cancel, is in the trail of each that it has turned out to join. */
function eventOf({ key, receivedAt, msgType, sender, identifier, receipt }: Message, alertId: string): AuditEvent[] {
  if (!receipt) return [];
  const { alerts, ...facts } = receipt;
  const revision = alerts.length === 0 ? 0 : alerts.find(({ id }) => id === alertId)?.revision;
  return revision === undefined
    ? []
    : [{ at: receivedAt, type: 'message', key, msgType, sender, identifier, revision, ...facts }];
}
