// What a BSC sends, as the events of a link.
import { isEtws } from '../../core/cbs/etws.ts';
import { cellsOfRat } from '../../core/cells/stations.ts';
import { counted } from '../../core/words.ts';
import { verdictOf } from '../causes.ts';
import type { LinkEvents, Subject } from '../driver.ts';
import { reporter } from '../reports.ts';
import { CAUSE, CAUSES } from './causes.ts';
import { type CellName, cellsNamed } from './cells.ts';
import { type Received, receiveCbsp } from './codec.ts';
import { BROADCAST_TYPE } from './elements.ts';
import { type CbspMessage, MESSAGES } from './messages.ts';
import { type CbspReply, replyOf } from './replies.ts';

const causeInWords = (cause: number): string => `cause ${cause}, ${verdictOf(CAUSES, cause).meaning}`;

function subjectOf({ type, readable: { messageId, newSerial, oldSerial } }: Received): Subject | undefined {
  const isWrite = type === 'WriteReplaceComplete' || type === 'WriteReplaceFailure';
  const isKill = type === 'KillComplete' || type === 'KillFailure';
  const serial = isWrite ? newSerial : isKill ? oldSerial : undefined;
  if (messageId === undefined || serial === undefined) return undefined;
  return { procedure: isWrite ? 'write' : 'stop', messageId, serial };
}

/** For one link. It takes a message, and gives the ERROR INDICATION that a faulty one is owed. */
export function inbox(events: LinkEvents): (bytes: Uint8Array) => CbspMessage | undefined {
  const tell = reporter(events);
  const report = (kind: 'restart' | 'failure', names: readonly CellName[]): void =>
    tell(kind, (known) => cellsNamed(names, cellsOfRat(known, 'gsm')));

  function takeReply(reply: CbspReply, subject: Subject): void {
    if (reply.channel !== undefined || !isEtws(reply)) {
      events.replied(subject, replyOf(reply));
      return;
    }
    // The text's reply settles the order. A cell that refuses only the primary notification still has the text.
    const failures = reply.failures?.filter(
      ({ cause }) => cause !== CAUSE.unknownMessage && cause !== CAUSE.alreadyUsed,
    );
    if (subject.procedure === 'stop' || !failures?.[0]) return;
    events.hindered(
      `${counted(failures.length, 'cell')} refused the ETWS primary notification of message ${reply.messageId} (${causeInWords(failures[0].cause)}); its text is sent apart`,
    );
  }

  function take(message: CbspMessage, subject: Subject | undefined): void {
    if (subject) takeReply(message as CbspReply, subject);
    // Whatever it says of their data: osmo-bsc says "lost" of messages that it still has, and writing again is harmless.
    else if (message.type === 'Restart') report('restart', message.cells);
    else if (message.type === 'Failure' && message.broadcastType === BROADCAST_TYPE.emergency) {
      events.hindered('some of its cells cannot send ETWS primary notifications');
    } else if (message.type === 'Failure') report('failure', message.failures);
    else if (message.type === 'ErrorIndication') {
      const about = message.messageId === undefined ? '' : `, about message ${message.messageId}`;
      events.complained(`${causeInWords(message.cause)}${about}`);
    } else if (message.type !== 'KeepAliveComplete' && message.type !== 'KeepAlive') {
      events.faulty({ detail: `it sent a ${MESSAGES[message.type].name}, which only a CBC sends` });
    }
  }

  return (bytes) => {
    const received = receiveCbsp(bytes);
    const { message, type, fault, readable } = received;
    const about = subjectOf(received);
    if (fault) events.faulty({ detail: fault.text, about, ...(about && !message && { lost: 'reply' }) });
    if (message) take(message, about);
    else if (type === 'Restart' || type === 'Failure') events.reportsMissed();
    if (message?.type === 'KeepAlive') return { type: 'KeepAliveComplete' };
    // Two peers that answered each other's errors might never stop.
    if (!fault || type === 'ErrorIndication') return undefined;
    const { messageId, newSerial, oldSerial } = readable;
    return { type: 'ErrorIndication', cause: fault.cause, messageId, newSerial, oldSerial };
  };
}
