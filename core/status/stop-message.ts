// The CAP Cancel by which an operator stops an alert. It is submitted like any other, and so is audited like any other.

import type { Alert } from '../alert/alert.ts';
import { CAP_1_2 } from '../cap/envelope.ts';
import { escapeText } from '../cap/reply.ts';
import { formatCapTime } from '../cap/time.ts';
import type { AlertStatus } from './status.ts';

/**
 * Stops every language everywhere, as it has no `info`. It names the alert's first message and its latest, since a
 * message that came late can have parted them. Sending it twice is harmless.
 * A status does not say when those were sent, so the receipt stands in: no reference is matched by its time.
 */
export function stopMessage(alert: Alert | AlertStatus, now: number, reason?: string): string {
  const { id, sender, identifier, status } = alert;
  const sent = 'chain' in alert ? (alert.chain[0]?.sent ?? alert.receivedAt) : Date.parse(alert.receivedAt);
  const latest = ('chain' in alert ? alert.chain.at(-1)?.identifier : alert.latest) ?? identifier;
  const elements = {
    identifier: `stop-${id}-${now}`,
    sender,
    sent: formatCapTime(now),
    status,
    msgType: 'Cancel',
    scope: 'Public',
    ...(reason?.trim() && { note: reason }),
    references: [...new Set([identifier, latest])].map((one) => `${sender},${one},${formatCapTime(sent)}`).join(' '),
  };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<alert xmlns="${CAP_1_2}">`,
    ...Object.entries(elements).map(([name, text]) => `  <${name}>${escapeText(text)}</${name}>`),
    '</alert>',
    '',
  ].join('\n');
}
