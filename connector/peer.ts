// SBc-AP with one MME: orders go out as requests, and what comes back becomes news.
import type { BroadcastId } from '../core/cbs/serial.ts';
import { union } from '../core/cells/cell-set.ts';
import type { Radio } from '../core/cells/stations.ts';
import type { News } from '../core/delivery/delivery.ts';
import type { PoolEvent } from '../core/delivery/pool-log.ts';
import type { Procedure } from '../core/delivery/run.ts';
import type { Mme } from '../core/policy/config.ts';
import type { Alarm } from '../core/status/alarm.ts';
import { listed, reasonOf } from '../core/words.ts';
import { checkRat } from '../radio/sbcap/addressing.ts';
import { cellsReported } from '../radio/sbcap/areas.ts';
import { CAUSE, causeName, describeDiagnostics } from '../radio/sbcap/causes.ts';
import { encodeMessage, receiveMessage } from '../radio/sbcap/codec.ts';
import type { MessageType, Received, SbcapMessage, StopWarningResponse } from '../radio/sbcap/messages.ts';
import { readReport } from '../radio/sbcap/reports.ts';
import { requestMessage } from '../radio/sbcap/request-message.ts';
import type { Transport } from '../radio/sbcap/transport.ts';
import type { Log } from '../store/log.ts';
import { Link } from './link.ts';
import { Outstanding, type Sent } from './outstanding.ts';

/** For this long after a time-out, an MME is asked only after the others of its pool. */
const DOUBTED_MS = 60_000;

const PROCEDURES: Partial<Record<MessageType, Procedure>> = {
  WriteReplaceWarningResponse: 'write',
  WriteReplaceWarningIndication: 'write',
  StopWarningResponse: 'stop',
  StopWarningIndication: 'stop',
};

export interface Heard {
  readonly mme: string;
  readonly procedure: Procedure;
  readonly news: News;
  /** Known for whatever concerns a request. An indication names only a broadcast. */
  readonly alertId?: string;
  readonly late?: boolean;
}

export interface PeerEvents {
  /** That of the pool, in the network that is in use now. */
  radio(): Radio;
  linkChanged(peer: Peer): void;
  heard(heard: Heard): void;
  poolEvent(event: PoolEvent): void;
  /** Something that concerns no alert that we know of. */
  notice(alarm: Alarm): void;
}

export class Peer {
  readonly link: Link;
  readonly #name: string;
  readonly #events: PeerEvents;
  readonly #log: Log;
  readonly #outstanding: Outstanding;
  #doubtedUntil = 0;

  constructor(mme: Mme, transport: Transport, events: PeerEvents, log: Log) {
    this.#name = mme.name;
    this.#events = events;
    this.#log = log;
    this.#outstanding = new Outstanding((sent) => {
      this.#doubtedUntil = performance.now() + DOUBTED_MS;
      this.#silence(sent, 'got no response in time');
    });
    this.link = new Link(mme, transport, {
      message: (bytes) => this.#receive(bytes),
      up: () => {
        log.info('association up', { mme: mme.name });
        events.linkChanged(this);
      },
      down: (reason) => {
        log.warn('association down', { mme: mme.name, reason });
        for (const sent of this.#outstanding.drain()) this.#silence(sent, 'was open when the association ended');
        events.linkChanged(this);
      },
    });
  }

  get isDoubted(): boolean {
    return performance.now() < this.#doubtedUntil;
  }

  /** Whatever happens, news of the request follows. */
  request(sent: Sent, timeoutMs: number): void {
    try {
      checkRat(sent.order, this.#events.radio().rat);
      this.link.send(encodeMessage(requestMessage(sent.order)));
      this.#outstanding.add(sent, timeoutMs);
    } catch (error) {
      this.#silence(sent, `could not be sent: ${reasonOf(error)}`);
    }
  }

  close(): void {
    this.link.close();
    for (const sent of this.#outstanding.drain()) this.#silence(sent);
  }

  #silence({ alertId, order }: Sent, why?: string): void {
    this.#events.heard({ mme: this.#name, procedure: order.procedure, alertId, news: { kind: 'silence', order, why } });
  }

  /** Nothing that an MME sends may end the connector or the association. */
  #receive(bytes: Uint8Array): void {
    try {
      const received = receiveMessage(bytes);
      if (received.faults.length > 0) this.#takeFaults(received);
      if (received.message) this.#takeMessage(received.message);
      if (received.reply) this.link.send(encodeMessage(received.reply));
    } catch (error) {
      this.#log.error('a message could not be handled', { mme: this.#name, reason: reasonOf(error) });
    }
  }

  #takeFaults({ message, type, messageId, serial, faults }: Received): void {
    const mme = this.#name;
    const detail = listed(
      faults.slice(0, 3).map(({ text }) => text),
      3,
      faults.length,
    );
    this.#log.warn('faulty message', { mme, type, messageId, serial, detail, used: message !== undefined });
    const procedure = type && PROCEDURES[type];
    if (!procedure || messageId === undefined || serial === undefined) {
      this.#events.notice(faultyMessageAlarm(mme, detail));
      return;
    }

    const hidesCells = !message && type === 'WriteReplaceWarningIndication';
    const match =
      !message && type.endsWith('Response') ? this.#outstanding.match(procedure, { messageId, serial }) : undefined;
    const news: News = { kind: 'faulty', messageId, serial, mme, hidesCells, detail };
    this.#events.heard({ mme, procedure, news, alertId: match?.alertId });
    if (match) this.#silence(match, 'got a response that cannot be read');
  }

  #takeMessage(message: SbcapMessage): void {
    const mme = this.#name;
    const indicate = (
      procedure: Procedure,
      id: BroadcastId,
      rest: Pick<News & { kind: 'indication' }, 'cells' | 'emptyEnbs'>,
    ): void =>
      this.#events.heard({
        mme,
        procedure,
        news: { kind: 'indication', procedure, messageId: id.messageId, serial: id.serial, ...rest },
      });

    switch (message.type) {
      case 'WriteReplaceWarningResponse':
        this.#takeResponse('write', message);
        break;
      case 'StopWarningResponse':
        this.#takeResponse('stop', message);
        break;
      case 'WriteReplaceWarningIndication':
        indicate('write', message, {
          cells: union(cellsReported(message.scheduled), cellsReported(message.scheduled5gs)),
          emptyEnbs: message.emptyEnbs ?? [],
        });
        break;
      case 'StopWarningIndication': {
        const emptyNodes = (message.emptyRanNodes ?? []).map((node) => ('gnb' in node ? node.gnb : node.ngEnb));
        indicate('stop', message, {
          cells: union(cellsReported(message.cancelled), cellsReported(message.cancelled5gs)),
          emptyEnbs: [...(message.emptyEnbs ?? []), ...emptyNodes],
        });
        break;
      }
      case 'PwsRestartIndication':
      case 'PwsFailureIndication': {
        const { event, fault } = readReport(message, this.#events.radio());
        if (event) this.#events.poolEvent(event);
        if (fault) this.#events.notice(faultyMessageAlarm(mme, fault));
        break;
      }
      case 'ErrorIndication': {
        const parts = [
          message.cause !== undefined && causeName(message.cause),
          message.diagnostics && describeDiagnostics(message.diagnostics),
        ];
        const text = `MME ${mme} sent an Error Indication: ${parts.filter(Boolean).join('; ').slice(0, 1000) || 'no cause given'}`;
        this.#events.notice({ key: `mme/${mme}/error-indication`, kind: 'error-indication', message: text, mme });
        break;
      }
      default:
        this.link.send(encodeMessage({ type: 'ErrorIndication', cause: CAUSE.notCompatibleWithReceiverState }));
        this.#events.notice(faultyMessageAlarm(mme, `a ${message.type}, which only a CBC may send`));
    }
  }

  #takeResponse(procedure: Procedure, response: Omit<StopWarningResponse, 'type'>): void {
    const mme = this.#name;
    const { messageId, serial, cause, diagnostics } = response;
    const unknownTais = [...(response.unknownTais ?? []), ...(response.unknownTais5gs ?? [])];
    this.#doubtedUntil = 0;
    const match = this.#outstanding.match(procedure, response);
    if (!match) {
      this.#log.warn('response to no request', { mme, procedure, messageId, serial, cause });
      if (cause === CAUSE.accepted)
        this.#events.heard({ mme, procedure, news: { kind: 'stray', procedure, messageId, serial } });
      return;
    }
    const { alertId, order, rivals, late } = match;
    const described = diagnostics && describeDiagnostics(diagnostics).slice(0, 1000);
    const news: News = { kind: 'answer', order, rivals, cause, diagnostics: described, unknownTais };
    this.#events.heard({ mme, procedure, alertId, late, news });
  }
}

export function faultyMessageAlarm(mme: string, detail: string): Alarm {
  return {
    key: `mme/${mme}/faulty-message`,
    kind: 'faulty-message',
    message: `MME ${mme} sent a faulty message: ${detail}`,
    mme,
  };
}
