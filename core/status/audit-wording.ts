// An event of the audit trail in a sentence.
import type { Sample } from '../delivery/summary.ts';
import { quote } from '../problem.ts';
import { counted, listed } from '../words.ts';
import type { AuditEvent } from './audit.ts';

const PROCEDURES = { write: 'Write-Replace', stop: 'Stop' } as const;

const named = (noun: string, sample?: Sample): string[] =>
  sample && sample.count > 0 ? [`${noun} ${listed(sample.ids, 3, sample.count)}`] : [];

export function sentenceOf(event: AuditEvent): string {
  const about = 'procedure' in event ? `${PROCEDURES[event.procedure]} ${event.messageId}/${event.serial}: ` : '';
  return about + partsOf(event).join('; ');
}

function partsOf(event: AuditEvent): string[] {
  switch (event.type) {
    case 'message':
      return [
        `${event.msgType} ${quote(event.identifier, 120)} from ${event.caller}: ${event.outcome}`,
        ...event.problems.map(({ message }) => message),
      ];
    case 'request':
      return [
        event.cells ? counted(event.cells.count, 'cell') : 'every cell',
        ...(event.recovered ? ['its connector died, so it may not have gone out'] : []),
        ...(event.reloadedEnb ? [`after the restart of ${event.reloadedEnb}`] : []),
      ];
    case 'response':
      return [
        `${event.meaning}${event.late ? ', late' : ''}`,
        ...named('unknown tracking area', event.unknownTrackingAreas),
      ];
    case 'indication':
      return [`${counted(event.cells.count, 'cell')} confirmed`, ...named('nothing from', event.emptyEnbs)];
    case 'no-response':
    case 'faulty-message':
      return [event.detail];
    case 'report':
      return [`${event.msgType} ${event.delivered ? 'delivered' : 'not delivered'}`, event.detail];
    case 'restart':
    case 'failure':
      return [...(event.enb ? [event.enb] : []), counted(event.cells?.count ?? 0, 'cell')];
    default:
      return [];
  }
}
