// What an RNC sends, as the events of a link.
import { type CellSet, cellSet, subtract, union } from '../../core/cells/cell-set.ts';
import { listed } from '../../core/words.ts';
import { ACCEPTED, failureVerdicts, verdictOf } from '../causes.ts';
import type { LinkEvents, Reply, Subject } from '../driver.ts';
import type { Verdict } from '../per/codec.ts';
import { nameOfIe } from '../per/protocol.ts';
import type { Reporter } from '../reports.ts';
import { CAUSES, KILL_CAUSES } from './causes.ts';
import { errorIndicationFor, oldSerialIn, SABP } from './codec.ts';
import { IE } from './ies.ts';
import { type ErrorIndication, MESSAGES, PROCEDURE, type SabpMessage, type SabpReply } from './messages.ts';

const areasOf = (items: readonly { readonly area: bigint }[]): CellSet => cellSet(items.map(({ area }) => area));

function diagnosticsOf({ diagnostics }: SabpReply | ErrorIndication): string | undefined {
  return diagnostics?.ies && `it could not use ${listed(diagnostics.ies.map(({ id }) => nameOfIe({ ies: IE }, id)))}`;
}

function replyOf(reply: SabpReply): Reply {
  const { completed = [] } = reply;
  const causes = reply.type === 'KillFailure' ? KILL_CAUSES : CAUSES;
  const failed = failureVerdicts(causes, 'failures' in reply ? reply.failures : [], areasOf);
  const done = subtract(areasOf(completed), union(...failed.map(({ cells }) => cells)));
  const counted = completed.filter(({ info }) => info === undefined || info === 'overflow');
  return {
    // A failure need not list the service areas that succeeded, so any that it leaves out may be on air.
    ...ACCEPTED,
    diagnostics: diagnosticsOf(reply),
    cells: () => [{ ...ACCEPTED, cells: done }, ...failed],
    counts: () => ({
      cells: BigInt64Array.from(counted, ({ area }) => area),
      broadcasts: Uint16Array.from(counted, ({ broadcasts }) => broadcasts),
    }),
  };
}

function subjectOf(
  { header, message, messageId, serial }: Verdict<SabpMessage>,
  bytes: Uint8Array,
): Subject | undefined {
  if (header.kind === 'initiating' || messageId === undefined) return undefined;
  if (header.procedure === PROCEDURE.writeReplace && serial !== undefined)
    return { procedure: 'write', messageId, serial };
  if (header.procedure !== PROCEDURE.kill) return undefined;
  const old = message && 'oldSerial' in message ? message.oldSerial : oldSerialIn(bytes);
  return old === undefined ? undefined : { procedure: 'stop', messageId, serial: old };
}

function complaintOf(error: ErrorIndication): string {
  const { cause, messageId } = error;
  const parts = [
    cause === undefined ? 'no cause' : `cause ${cause}, ${verdictOf(CAUSES, cause).meaning}`,
    messageId === undefined ? undefined : `about message ${messageId}`,
    diagnosticsOf(error),
  ];
  return parts.filter(Boolean).join(', ');
}

/** Takes a message, and gives the Error Indication that a faulty one is owed. */
export function take(bytes: Uint8Array, events: LinkEvents, report: Reporter): ErrorIndication | undefined {
  const verdict = SABP.receive(bytes);
  const { message, type, faults } = verdict;
  const about = subjectOf(verdict, bytes);
  if (faults.length > 0) {
    const detail = faults
      .slice(0, 3)
      .map(({ text }) => text)
      .join('; ');
    events.faulty({ detail, about, ...(about && !message && { lost: 'reply' }) });
  }
  if (type === 'Restart' || type === 'Failure') {
    const areas = message && 'areas' in message ? message.areas : undefined;
    // Even where it says that their data is there: what was written while they were down is not.
    if (areas) report(type === 'Restart' ? 'restart' : 'failure', () => cellSet(areas));
    else events.reportsMissed();
  } else if (message?.type === 'ErrorIndication') events.complained(complaintOf(message));
  else if (message && about) events.replied(about, replyOf(message as SabpReply));
  else if (message) events.faulty({ detail: `it sent a ${MESSAGES[message.type].name}, which only a CBC sends` });
  return errorIndicationFor(verdict);
}
