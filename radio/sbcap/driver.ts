// SBc-AP with an MME (TS 29.168): orders go out as requests, and what comes back becomes events.
import { union } from '../../core/cells/cell-set.ts';
import { type Radio, radioOf } from '../../core/cells/stations.ts';
import type { Procedure } from '../../core/delivery/run.ts';
import { capabilitiesOf } from '../../core/policy/capabilities.ts';
import { listed, reasonOf } from '../../core/words.ts';
import type { Driver, Flaw, LinkEvents, Subject } from '../driver.ts';
import { cellsReported, countsReported } from './areas.ts';
import { CAUSE, causeName, describeDiagnostics, verdictOf } from './causes.ts';
import { encodeMessage, receiveMessage } from './codec.ts';
import type { MessageReference, MessageType, Received, SbcapMessage } from './messages.ts';
import { readReport } from './reports.ts';
import { requestMessage } from './request-message.ts';
import type { Transport } from './transport.ts';

const MAX_WORDS = 1000;

const ANSWERS: Partial<Record<MessageType, { procedure: Procedure; lost: Flaw['lost'] }>> = {
  WriteReplaceWarningResponse: { procedure: 'write', lost: 'reply' },
  WriteReplaceWarningIndication: { procedure: 'write', lost: 'indication' },
  StopWarningResponse: { procedure: 'stop', lost: 'reply' },
  StopWarningIndication: { procedure: 'stop', lost: 'indication' },
};

export function sbcapDriver(transport: Transport): Driver {
  return {
    capabilities: capabilitiesOf,
    async connect(mme, pool, events) {
      const send = (message: SbcapMessage): void => association.send(encodeMessage(message));
      // Nothing that an MME sends may end the connector or the association.
      const receive = (bytes: Uint8Array): void => {
        try {
          const received = receiveMessage(bytes);
          if (received.faults.length > 0) events.faulty(flawOf(received));
          if (received.message) take(received.message, radioOf(pool), events, send);
          if (received.reply) send(received.reply);
        } catch (error) {
          events.faulty({ detail: `it could not be handled: ${reasonOf(error)}` });
        }
      };
      const association = await transport.connect(mme, { message: receive, closed: events.closed });
      return { send: (order) => send(requestMessage(order)), close: () => association.close() };
    },
  };
}

function flawOf({ message, type, messageId, serial, faults }: Received): Flaw {
  const texts = faults.slice(0, 3).map(({ text }) => text);
  const detail = listed(texts, 3, faults.length);
  const answer = type && ANSWERS[type];
  if (!answer || messageId === undefined || serial === undefined) return { detail };
  return { detail, about: { procedure: answer.procedure, messageId, serial }, lost: message ? undefined : answer.lost };
}

const about = (procedure: Procedure, { messageId, serial }: MessageReference): Subject => ({
  procedure,
  messageId,
  serial,
});

function take(message: SbcapMessage, radio: Radio, events: LinkEvents, send: (reply: SbcapMessage) => void): void {
  switch (message.type) {
    case 'WriteReplaceWarningResponse':
    case 'StopWarningResponse':
      events.replied(about(message.type === 'StopWarningResponse' ? 'stop' : 'write', message), {
        ...verdictOf(message.cause),
        diagnostics: message.diagnostics && describeDiagnostics(message.diagnostics).slice(0, MAX_WORDS),
        unknownTais: [...(message.unknownTais ?? []), ...(message.unknownTais5gs ?? [])],
      });
      break;
    case 'WriteReplaceWarningIndication':
      events.indicated(about('write', message), {
        cells: union(cellsReported(message.scheduled), cellsReported(message.scheduled5gs)),
        emptyStations: message.emptyEnbs,
      });
      break;
    case 'StopWarningIndication': {
      const emptyNodes = (message.emptyRanNodes ?? []).map((node) => ('gnb' in node ? node.gnb : node.ngEnb));
      events.indicated(about('stop', message), {
        cells: union(cellsReported(message.cancelled), cellsReported(message.cancelled5gs)),
        emptyStations: [...(message.emptyEnbs ?? []), ...emptyNodes],
        counts: countsReported(message.cancelled, message.cancelled5gs),
      });
      break;
    }
    case 'PwsRestartIndication':
    case 'PwsFailureIndication': {
      const { event, fault } = readReport(message, radio);
      if (event?.kind === 'restart') events.restarted({ cells: event.cells, station: event.enb, tais: event.tais });
      else if (event?.kind === 'failure') events.failed(event.cells);
      else if (event) events.reportsMissed();
      if (fault) events.faulty({ detail: fault });
      break;
    }
    case 'ErrorIndication': {
      const { cause, diagnostics } = message;
      const parts = [cause !== undefined && causeName(cause), diagnostics && describeDiagnostics(diagnostics)];
      events.complained(parts.filter(Boolean).join('; ').slice(0, MAX_WORDS) || 'no cause given');
      break;
    }
    default:
      send({ type: 'ErrorIndication', cause: CAUSE.notCompatibleWithReceiverState });
      events.faulty({ detail: `a ${message.type}, which only a CBC may send` });
  }
}
