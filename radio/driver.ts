// The seam between the connector and a radio protocol. Orders go in; replies, indications, restarts, failures and
// the end of a link come out. The connector keeps links up, times requests out and retries, so a driver does none of that.
import type { BroadcastId } from '../core/cbs/serial.ts';
import type { CellSet } from '../core/cells/cell-set.ts';
import type { Tai } from '../core/cells/ids.ts';
import type { Roster } from '../core/cells/roster.ts';
import type { Station } from '../core/cells/stations.ts';
import type { Order } from '../core/delivery/delivery.ts';
import type { BroadcastCounts, CellVerdict, Verdict } from '../core/delivery/outcome.ts';
import type { Procedure } from '../core/delivery/run.ts';
import type { Capabilities } from '../core/policy/capabilities.ts';
import type { Mme, Pool } from '../core/policy/config.ts';

export type { BroadcastCounts, CellVerdict, Outcome, Verdict } from '../core/delivery/outcome.ts';
export type { Order };

/** Picks the driver of a pool. */
export type Drivers = (pool: Pool) => Driver;

export interface Driver {
  capabilities(pool: Pool): Capabilities;
  /**
   * Resolves once the link is up, before any event. One that dials rejects within a few seconds if it does not come
   * up. One that `accepts` waits for the peer until `signal` aborts. It is called again after a link has ended.
   */
  connect(peer: Mme, pool: Pool, events: LinkEvents, signal: AbortSignal): Promise<Link>;
  /** Whether this peer dials us. Then nothing waits for it at start-up, and every connector listens. */
  accepts?(peer: Mme, pool: Pool): boolean;
  /** Ends what its links share, such as a listener. The connector calls it last. */
  close?(): Promise<void>;
}

export interface Link {
  /** Hands an order over, and throws if it cannot be encoded or sent. Orders must reach the peer in this order. */
  send(order: Order): void;
  close(): void;
}

/** What a message is about. An `Order` is one, too. */
export interface Subject extends BroadcastId {
  readonly procedure: Procedure;
  /**
   * The order's own `id`, where the protocol ties a reply to its request. Without it, a reply is taken for that of the
   * oldest request with the same procedure, identifier and serial number. A replacement goes by its new serial number.
   */
  readonly id?: number;
}

/** Its verdict holds for every cell of the order that `cells` leaves out. */
export interface Reply extends Verdict {
  readonly diagnostics?: string;
  readonly unknownTais?: readonly Tai[];
  /**
   * The cells that it names, which is what confirms them. It is given the order, since a reply may name them by area,
   * by a part of their identity, or all at once.
   */
  cells?(order: Order): readonly CellVerdict[];
  counts?(order: Order): BroadcastCounts;
}

export interface CellReport {
  /** Scheduled, or cancelled. */
  readonly cells: CellSet;
  /** Base stations that have nothing of the broadcast. */
  readonly emptyStations?: readonly Station[];
  readonly counts?: BroadcastCounts;
}

export interface Restart {
  readonly cells: CellSet;
  /** With these, the cells are written again by an order that names them as `write.reloading` and in `tais`. */
  readonly station?: Station;
  readonly tais?: readonly Tai[];
}

export interface Flaw {
  /** In plain words, for an operator. */
  readonly detail: string;
  /** If that much could be read. */
  readonly about?: Subject;
  /** What it was, if none of it could be used. */
  readonly lost?: 'reply' | 'indication';
}

/** None of these throws, and all are ignored once the link has ended. */
export interface LinkEvents {
  /** One for each order, also where an order takes several messages. */
  replied(to: Subject, reply: Reply): void;
  /** An order is known to get no reply, and may or may not have been carried out. `why` follows "the request". */
  unanswered(order: Order, why: string): void;
  indicated(about: Subject, report: CellReport): void;
  /** Cells are in service again, and may have lost their broadcasts. Writing them again is harmless. */
  restarted(restart: Restart): void;
  failed(cells: CellSet): void;
  /** Restarts may have gone unreported, or one did not say where. Whatever is live is written again. */
  reportsMissed(): void;
  /** The peer sent something faulty. */
  faulty(flaw: Flaw): void;
  /** The peer says that we did: an Error Indication. */
  complained(detail: string): void;
  /** The link stands, but a part of its work cannot be done. */
  hindered(detail: string): void;
  /** The link has ended, for any cause but our own `close`. */
  closed(reason: string): void;
  /** The pool's cells in the network in use, for a report that names an area or the whole peer. It may reject. */
  poolCells(): Promise<Roster>;
}
