// One peer: orders go to its driver, and what comes back becomes news of a delivery or of the pool.
import { GENERATIONS } from '../core/cells/generations.ts';
import type { Roster } from '../core/cells/roster.ts';
import { requestsOf } from '../core/delivery/batches.ts';
import type { News, Order } from '../core/delivery/delivery.ts';
import type { PoolEvent } from '../core/delivery/pool-log.ts';
import type { Procedure } from '../core/delivery/run.ts';
import type { Mme, Pool } from '../core/policy/config.ts';
import type { Alarm } from '../core/status/alarm.ts';
import { reasonOf } from '../core/words.ts';
import type { Driver, Flaw, LinkEvents, Reply, Subject } from '../radio/driver.ts';
import type { Log } from '../store/log.ts';
import type { Services } from '../store/store.ts';
import { joinReplies, UNREADABLE } from './batch-replies.ts';
import { KeptLink, type Lease } from './link.ts';
import { type Match, Outstanding, type Sent } from './outstanding.ts';

/** For this long after a time-out, a peer is asked only after the others of its pool. */
const ASKED_LAST_MS = 60_000;
const RENEW_AT_MOST_EVERY_MS = 60_000;

export interface Heard {
  readonly mme: string;
  readonly procedure: Procedure;
  readonly news: News;
  /** Known for whatever concerns a request. An indication names only a broadcast. */
  readonly alertId?: string;
  readonly late?: boolean;
}

export interface PeerEvents {
  poolCells(): Promise<Roster>;
  linkChanged(): void;
  heard(heard: Heard): void;
  poolEvent(event: PoolEvent): void;
  /** It has sent its first indication to this connector. */
  indicates(mme: string): void;
  /** Something that concerns no alert that we know of. */
  notice(alarm: Alarm): void;
}

export interface PeerOptions {
  readonly mme: Mme;
  readonly pool: Pool;
  readonly driver: Driver;
  readonly lease?: Lease;
}

export class Peer {
  readonly options: PeerOptions;
  readonly link: KeptLink;
  readonly name: string;
  /** It has left a request unanswered, and answered none since. */
  silentSince?: number;
  answeredAt?: number;
  /** As in "MME west-1". */
  readonly #title: string;
  readonly #events: PeerEvents;
  readonly #log: Log;
  readonly #now: () => number;
  readonly #outstanding: Outstanding;
  readonly #replies = new WeakMap<Order, Reply[]>();
  #hasIndicated = false;
  #timedOutAt?: number;
  #renewedAt = Number.NEGATIVE_INFINITY;

  constructor(options: PeerOptions, events: PeerEvents, { log, now }: Pick<Services, 'log' | 'now'>) {
    const { mme, pool, driver, lease } = options;
    this.options = options;
    this.name = mme.name;
    this.#title = `${driver.capabilities(pool).peerName} ${mme.name}`;
    this.#events = events;
    this.#log = log;
    this.#now = now;
    this.#outstanding = new Outstanding((sent, isOutOfStep) => {
      this.#timedOutAt = performance.now();
      this.silentSince = now();
      this.#silence(sent, 'got no response in time');
      // Seldom, as the sign can mislead, and a peer that is only slow needs its link to last.
      if (!isOutOfStep || this.#timedOutAt < this.#renewedAt + RENEW_AT_MOST_EVERY_MS) return;
      this.#renewedAt = this.#timedOutAt;
      this.link.renew('it has lost a request, so its responses could not be told apart');
    });
    this.link = new KeptLink({
      connect: (linkEvents, signal) => driver.connect(mme, pool, linkEvents, signal),
      isAccepted: driver.accepts?.(mme, pool) ?? false,
      lease,
      events: this.#linkEvents(),
      up: () => {
        log.info('association up', { mme: mme.name });
        events.linkChanged();
      },
      down: (reason) => {
        log.warn('association down', { mme: mme.name, reason });
        for (const sent of this.#outstanding.drain()) this.#silence(sent, 'was open when the association ended');
        events.linkChanged();
      },
    });
  }

  get #generation(): Alarm['generation'] {
    return GENERATIONS[this.options.pool.rat].name;
  }

  get isAskedLast(): boolean {
    return this.#timedOutAt !== undefined && performance.now() < this.#timedOutAt + ASKED_LAST_MS;
  }

  /** Whatever happens, news of the request follows. */
  request(sent: Sent, timeoutMs: number): void {
    const { order } = sent;
    const { rat } = this.options.pool;
    // First, as a driver may reply before `send` returns.
    this.#outstanding.add(sent, timeoutMs);
    let handedOver = 0;
    try {
      // A peer of another radio may pass over the area, and take the request as one for all of its own cells.
      if (order.rat !== rat) {
        throw new Error(`it is for ${order.rat.toUpperCase()} cells, and the pool's rat is now "${rat}"`);
      }
      for (const request of requestsOf(order)) {
        this.link.send(request);
        handedOver++;
      }
    } catch (error) {
      if (this.#outstanding.withdraw(order)) this.#silence(sent, `could not be sent: ${reasonOf(error)}`);
      if (handedOver > 0) this.link.renew('it took only some batches, whose responses could not be told apart');
    }
  }

  /** A new link ends the wait for requests that it has lost, whose place the next responses would otherwise take. */
  startAfresh(): void {
    if (this.#outstanding.hasLate) this.link.renew('it had lost requests, and the settings have changed');
  }

  close(): Promise<void> {
    const closed = this.link.close();
    for (const sent of this.#outstanding.drain()) this.#silence(sent);
    return closed;
  }

  #linkEvents(): Omit<LinkEvents, 'closed'> {
    const mme = this.name;
    const { heard, poolEvent, poolCells, notice } = this.#events;
    return {
      poolCells,
      replied: (to, reply) => this.#takeReply(to, reply),
      unanswered: (order, why) => {
        const sent = this.#outstanding.withdraw(order);
        if (sent && !sent.late) this.#silence(sent, why);
      },
      indicated: ({ procedure, messageId, serial }, { cells, emptyStations: emptyEnbs = [], counts }) => {
        if (!this.#hasIndicated) this.#events.indicates(mme);
        this.#hasIndicated = true;
        heard({ mme, procedure, news: { kind: 'indication', procedure, messageId, serial, cells, emptyEnbs, counts } });
      },
      restarted: ({ cells, station, tais = [] }) => poolEvent({ kind: 'restart', enb: station, cells, tais }),
      failed: (cells) => poolEvent({ kind: 'failure', cells }),
      reportsMissed: () => poolEvent({ kind: 'reconnect', blind: false }),
      faulty: (flaw) => this.#takeFlaw(flaw),
      hindered: (detail) =>
        notice({ key: `mme/${mme}/hindered`, kind: 'error-indication', message: `${this.#title}: ${detail}`, mme }),
      complained: (detail) => {
        const message = `${this.#title} sent an Error Indication: ${detail}`;
        notice({
          key: `mme/${mme}/error-indication`,
          kind: 'error-indication',
          message,
          mme,
          generation: this.#generation,
        });
      },
    };
  }

  #silence({ alertId, order }: Sent, why?: string): void {
    this.#events.heard({ mme: this.name, procedure: order.procedure, alertId, news: { kind: 'silence', order, why } });
  }

  #takeFlaw({ detail, about, lost }: Flaw): void {
    const mme = this.name;
    this.#log.warn('faulty message', { mme, messageId: about?.messageId, serial: about?.serial, detail, lost });
    if (!about) {
      this.#events.notice(this.faultyMessageAlarm(detail));
      return;
    }
    const { procedure, messageId, serial } = about;
    const hidesCells = lost === 'indication' && procedure === 'write';
    const match = lost === 'reply' ? this.#outstanding.match(about) : undefined;
    const news: News = { kind: 'faulty', messageId, serial, mme, hidesCells, detail };
    this.#events.heard({ mme, procedure, news, alertId: match?.alertId });
    if (match?.order.batches) this.#answer(match, UNREADABLE);
    else if (match) this.#silence(match, 'got a response that cannot be read');
  }

  #takeReply(to: Subject, reply: Reply): void {
    const mme = this.name;
    const { procedure, messageId, serial } = to;
    const { outcome, cause, meaning } = reply;
    this.#timedOutAt = this.silentSince = undefined;
    this.answeredAt = this.#now();
    const match = this.#outstanding.match(to);
    if (!match) {
      this.#log.warn('response to no request', { mme, procedure, messageId, serial, cause });
      const news: News = { kind: 'stray', procedure, messageId, serial, cause, meaning };
      if (outcome === 'accepted' || reply.cells) this.#events.heard({ mme, procedure, news });
      return;
    }
    this.#answer(match, reply);
  }

  #answer(match: Match, latest: Reply): void {
    const { alertId, order, rivals, late } = match;
    const replies = [...(this.#replies.get(order) ?? []), latest];
    this.#replies.set(order, replies);
    if (match.unanswered > 0) return;
    const [mme, { procedure }, reply] = [this.name, order, joinReplies(replies)];
    const { outcome, cause, meaning, diagnostics, unknownTais = [] } = reply;
    try {
      const named = { cells: reply.cells?.(order), counts: reply.counts?.(order) };
      const news: News = { kind: 'answer', order, rivals, outcome, cause, meaning, diagnostics, unknownTais, ...named };
      this.#events.heard({ mme, procedure, alertId, late, news });
    } catch (error) {
      this.#silence(match, `got a response that cannot be read: ${reasonOf(error)}`);
    }
  }

  faultyMessageAlarm(detail: string): Alarm {
    const mme = this.name;
    const message = `${this.#title} sent a faulty message: ${detail}`;
    return { key: `mme/${mme}/faulty-message`, kind: 'faulty-message', message, mme, generation: this.#generation };
  }
}
