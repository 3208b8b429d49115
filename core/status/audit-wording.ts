// An event of the audit trail in words, for the command, the dashboard and the web console alike. It runs in a browser.
import type { Sample } from '../delivery/summary.ts';
import { quote } from '../problem.ts';
import { counted, listed } from '../words.ts';
import type { AuditEvent } from './audit.ts';

/** `note` is that of a Cancel's CAP, in which an operator says who stopped the alert and why. */
export type ToldEvent = AuditEvent & { readonly note?: string };

export interface Phrase {
  readonly text: string;
  /** Something went wrong, so a page sets it off. */
  readonly isFault?: true;
}

export const MESSAGE_OUTCOMES = {
  stored: 'stored',
  repeat: 'repeated',
  ignored: 'not broadcast',
  refused: 'refused',
} as const;

const PROCEDURES = { write: 'Write-Replace', stop: 'Stop' } as const;

const plain = (text: string): Phrase => ({ text });
const fault = (text: string): Phrase => ({ text, isFault: true });
const named = (words: string, sample?: Sample): Phrase[] =>
  sample && sample.count > 0 ? [fault(`${words} ${listed(sample.ids, 3, sample.count)}`)] : [];

/** On one line, with the identifier and serial number that it is about. */
export function sentenceOf(event: ToldEvent): string {
  const about = 'procedure' in event ? `${event.messageId}/${event.serial}: ` : '';
  const texts = phrasesOf(event).map(({ text }) => text);
  return about + texts.join('; ');
}

/** To be joined with semicolons. */
export function phrasesOf(event: ToldEvent): Phrase[] {
  switch (event.type) {
    case 'message':
      return [
        plain(
          `${event.msgType} ${quote(event.identifier, 120)} from ${event.caller}: ${MESSAGE_OUTCOMES[event.outcome]}`,
        ),
        ...(event.note ? [plain(`note ${quote(event.note, 300)}`)] : []),
        ...event.problems.map(({ message }) => fault(message)),
      ];
    case 'approval': {
      const step = event.action === 'requested' ? 'put up for approval' : event.action.replace('-', ' ');
      const by = event.action === 'expired' ? '' : ` by ${event.caller}`;
      return [
        plain(`${quote(event.identifier, 120)} ${step}${by}`),
        ...(event.reason ? [fault(quote(event.reason, 500))] : []),
      ];
    }
    case 'action':
      return [
        plain([event.caller, event.action, event.subject].filter(Boolean).join(' ')),
        ...(event.reason ? [plain(`reason ${quote(event.reason, 500)}`)] : []),
      ];
    case 'request': {
      const where = event.cells ? counted(event.cells.count, 'cell') : 'every cell';
      return [
        plain(
          `${PROCEDURES[event.procedure]} sent for ${where}${event.batches ? `, in ${event.batches} requests` : ''}`,
        ),
        ...(event.reloadedEnb ? [plain(`after the restart of ${event.reloadedEnb}`)] : []),
        ...(event.recovered ? [fault('its connector died, so it may not have gone out')] : []),
      ];
    }
    case 'response': {
      const [procedure, late] = [PROCEDURES[event.procedure], event.late ? ', late' : ''];
      return [
        (event.outcome ? event.outcome === 'accepted' : event.cause === 0)
          ? plain(`${procedure} accepted${late}`)
          : fault(
              `${procedure} ${event.outcome === 'mixed' ? 'answered in different ways' : 'refused'}${late}: ${event.meaning}`,
            ),
        ...named('unknown tracking area', event.unknownTrackingAreas),
        ...(event.cellOutcomes ?? []).map(({ outcome, meaning, cells }) =>
          (outcome === 'accepted' ? plain : fault)(`${meaning} in ${counted(cells.count, 'cell')}`),
        ),
      ];
    }
    case 'indication': {
      const cells = counted(event.cells.count, 'cell');
      if (event.procedure === 'write')
        return [plain(`${cells} confirmed the broadcast`), ...named('nothing from', event.emptyEnbs)];
      // A base station that had nothing to stop is no fault.
      const idle = named('nothing to stop at', event.emptyEnbs).map(({ text }) => plain(text));
      return [plain(`${cells} confirmed the Stop`), ...idle];
    }
    case 'no-response':
      return [fault(`No answer to the ${PROCEDURES[event.procedure]}: ${event.detail}`)];
    case 'faulty-message':
      return [fault(`A faulty message about the ${PROCEDURES[event.procedure]}: ${event.detail}`)];
    case 'restart':
      return [plain(`${event.enb ? `Base station ${event.enb}` : counted(event.cells?.count ?? 0, 'cell')} restarted`)];
    case 'failure':
      return [
        fault(`${counted(event.cells?.count ?? 0, 'cell')} failed${event.enb ? ` at ${event.enb}` : ''}`),
        ...named('namely', event.cells),
      ];
    case 'reconnect':
      return [plain('The link came up again')];
    case 'etws':
      return [plain('An ETWS alert was written to some of its cells')];
    case 'foreign-write':
      return [
        plain("Another pool's late write may have reached cells that have left the area, so they are stopped again"),
      ];
    case 'foreign-stop':
      return [plain("Another pool's Stop may have reached its cells, so they are written again")];
    case 'report':
      return event.delivered
        ? [plain(`${event.msgType} reported to the sender: ${event.detail}`)]
        : [fault(`The ${event.msgType} did not reach the sender: ${event.detail}`)];
    case 'refusal':
      return [fault(`Refused with HTTP ${event.statusCode}`), ...event.problems.map(({ message }) => fault(message))];
  }
}
