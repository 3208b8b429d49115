// The model, with each of its peers behind a listener.

import type { Mme, Pool } from '../../core/policy/config.ts';
import { type Checked, passed, quote, refused } from '../../core/problem.ts';
import type { Association, Transport } from '../../radio/sbcap/transport.ts';
import { MAX_MESSAGE_BYTES } from '../sctp/link.ts';
import type { Accept, Listener } from '../sctp/listener.ts';
import { udpTransport } from '../sctp/transport.ts';
import { type Exchange, type ExchangeLog, logExchange } from './exchanges.ts';
import type { Faults } from './faults.ts';
import { listenOnLoopbackAs } from './loopback.ts';
import { type Envelope, type Model, type ModelOptions, makeModel } from './model.ts';

export type { Exchange } from './exchanges.ts';
export type { Faults, FaultsInput } from './faults.ts';
export type { OnAir } from './radio.ts';

export type MmeListener = Pick<Listener, 'setReachable' | 'close'>;

/** Opens one peer's end, and calls `accept` for each new association, before any of its events. */
export type Listen = (mme: Mme, accept: Accept, pool: Pool) => Promise<MmeListener>;

export interface SimulatedMmes extends Pick<Model, 'air' | 'shown'> {
  /** How many associations an MME has now. */
  associations(mme: string): number;
  exchanges(): Exchange[];
  restart(enb: string): Checked<void>;
  fail(cells: readonly string[]): Checked<void>;
  /** Replaces all faults; `{}` clears them. Input that is refused changes nothing. */
  setFaults(input: unknown): Checked<Faults>;
  /** Sends any bytes on each association of an MME, whatever its faults. */
  inject(mme: string, bytes: Uint8Array): Checked<void>;
  close(): Promise<void>;
}

export interface Simulator extends SimulatedMmes {
  /** Reaches these MMEs by name. */
  readonly transport: Transport;
  /** The loopback port of each peer: UDP for an MME, and TCP for the others, while they are in reach. */
  readonly ports: ReadonlyMap<string, number>;
}

/** On SCTP over loopback UDP, which needs nothing of the kernel. */
export async function startSimulator(options: ModelOptions): Promise<Simulator> {
  const ports = new Map<string, number>();
  const mmes = await startMmes(options, async (mme, accept, pool) => {
    const listener = await listenOnLoopbackAs(mme, accept, pool);
    ports.set(mme.name, listener.port);
    if (pool.protocol === 'sbcap') return listener;
    return {
      ...listener,
      // A TCP port can close a connection only after taking it, and a connector would send on it meanwhile.
      setReachable(isReachable) {
        listener.setReachable(isReachable);
        if (isReachable) ports.set(mme.name, listener.port);
        else ports.delete(mme.name);
      },
    };
  });
  return { ...mmes, ports, transport: udpTransport((name) => ports.get(name)) };
}

export async function startMmes(options: ModelOptions, listenAt: Listen): Promise<SimulatedMmes> {
  const model = makeModel(options);
  const log: ExchangeLog = { entries: [], bytes: 0 };
  const listeners = new Map<string, MmeListener>();
  const associationsOf = new Map<string, Map<number, Association>>();
  let lastAssociation = 0;
  let singleLinked: readonly string[] = [];

  /** A message whose association has ended is lost, as it is at a real MME. */
  function deliver(envelopes: readonly Envelope[]): void {
    for (const { mme, association: wanted, bytes } of envelopes) {
      for (const [id, association] of associationsOf.get(mme) ?? []) {
        if (wanted !== undefined && wanted !== id) continue;
        association.send(bytes);
        logExchange(log, { at: options.now(), mme, association: id, direction: 'from-mme', bytes });
      }
    }
  }

  /** The oldest stays. */
  function closeFurtherLinks(): void {
    for (const name of singleLinked) {
      const associations = associationsOf.get(name) ?? new Map<number, Association>();
      for (const [id, association] of [...associations].slice(1)) {
        associations.delete(id);
        association.close();
      }
    }
  }

  function delivered(checked: Checked<Envelope[]>): Checked<void> {
    if (!checked.ok) return checked;
    deliver(checked.value);
    return passed(undefined);
  }

  function listenAs(configured: Mme, pool: Pool): Promise<MmeListener> {
    const mme = configured.name;
    const associations = new Map<number, Association>();
    associationsOf.set(mme, associations);
    return listenAt(
      configured,
      (association) => {
        const id = ++lastAssociation;
        associations.set(id, association);
        // Not before the listener has this association's events.
        queueMicrotask(() => {
          closeFurtherLinks();
          deliver(model.greet(mme, id));
        });
        return {
          message(bytes) {
            logExchange(log, { at: options.now(), mme, association: id, direction: 'to-mme', bytes });
            deliver(model.receive({ mme, association: id, bytes }));
          },
          closed: () => associations.delete(id),
        };
      },
      pool,
    );
  }

  async function close(): Promise<void> {
    associationsOf.clear();
    await Promise.all(Array.from(listeners.values(), (listener) => listener.close()));
  }

  try {
    for (const pool of options.config.pools) {
      for (const mme of pool.mmes) listeners.set(mme.name, await listenAs(mme, pool));
    }
  } catch (error) {
    await close();
    throw error;
  }

  return {
    associations: (mme) => associationsOf.get(mme)?.size ?? 0,
    air: model.air,
    shown: model.shown,
    exchanges: () => [...log.entries],
    restart: (enb) => delivered(model.restart(enb)),
    fail: (cells) => delivered(model.fail(cells)),
    setFaults(input) {
      const checked = model.setFaults(input);
      if (!checked.ok) return checked;
      const { faults, released } = checked.value;
      for (const [name, listener] of listeners) listener.setReachable(!faults.unreachableMmes.includes(name));
      // `closed` fires a moment later, and until then nothing may be sent on an aborted association.
      for (const name of faults.unreachableMmes) associationsOf.get(name)?.clear();
      singleLinked = faults.singleLinkMmes;
      closeFurtherLinks();
      deliver(released);
      return passed(faults);
    },
    inject(mme, bytes) {
      if (bytes.length === 0 || bytes.length > MAX_MESSAGE_BYTES) {
        return refused('message-size', `SCTP cannot carry ${bytes.length} bytes here; give 1 to ${MAX_MESSAGE_BYTES}`);
      }
      if (associationsOf.get(mme)?.size) return delivered(passed([{ mme, bytes }]));
      return refused('no-association', `no simulated MME named ${quote(mme)} has an association; connect to it first`);
    },
    close,
  };
}
