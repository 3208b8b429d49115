// MMEs that accept every request and confirm every cell. The simulator models each cell and phone, and on a
// machine that it shares with the CBC, that would be most of what is timed.
import { EventEmitter, once } from 'node:events';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { loadNetworkFolder } from '../../cli/network-folder.ts';
import { orRefuse } from '../../cli/terminal.ts';
import { type CellSet, cellsOfEnb, overlaps, wordsOf } from '../../core/cells/cell-set.ts';
import { enbOf, type Tai } from '../../core/cells/ids.ts';
import { deal, type Roster, restrict, taiIndexOf } from '../../core/cells/roster.ts';
import { splitByPool } from '../../core/network/network.ts';
import { listen } from '../../lab/sctp/listener.ts';
import { cellsReported } from '../../radio/sbcap/areas.ts';
import { CAUSE } from '../../radio/sbcap/causes.ts';
import { encodeMessage, receiveMessage } from '../../radio/sbcap/codec.ts';
import type { SbcapMessage, StopWarningRequest, WriteReplaceWarningRequest } from '../../radio/sbcap/messages.ts';
import type { Association } from '../../radio/sbcap/transport.ts';
import { clock, serve } from '../process.ts';

/** From a request to its first indication: the time that eNBs take to answer. */
const RADIO_MS = 50;

type Request = WriteReplaceWarningRequest | StopWarningRequest;

export interface Arrival {
  readonly at: number;
  readonly mme: string;
  /** The procedure, identifier and serial number. */
  readonly key: string;
  /** How many it names; none for the whole network. */
  readonly cells: number;
  readonly bytes: Uint8Array;
}

let arrivals: Arrival[] = [];
const events = new EventEmitter().setMaxListeners(0);
/** For each connector's link with the first MME of a pool. */
const reporting: { roster: Roster; association: Association }[] = [];
let oneWayMs = 0;

/** Timers of one length fire in the order in which they were set. */
const travelling = (arrive: () => void): unknown => (oneWayMs > 0 ? setTimeout(arrive, oneWayMs) : arrive());

function note(mme: string, bytes: Uint8Array): Request {
  const at = clock();
  const request = receiveMessage(bytes).message as Request;
  const key = `${request.type === 'StopWarningRequest' ? 'stop' : 'write'}/${request.messageId}/${request.serial}`;
  arrivals.push({ at, mme, key, cells: cellsNamed(request)?.length ?? 0, bytes });
  events.emit(key);
  return request;
}

function cellsNamed({ warningArea }: Request): BigInt64Array | undefined {
  return warningArea && 'cells' in warningArea ? warningArea.cells : undefined;
}

/** A response at once, and then an indication for each tracking area. */
async function answer(request: Request, pool: Roster, association: Association, indicates: boolean): Promise<void> {
  const { messageId, serial } = request;
  const isStop = request.type === 'StopWarningRequest';
  const send = (message: SbcapMessage): unknown => travelling(() => association.send(encodeMessage(message)));
  send({
    type: isStop ? 'StopWarningResponse' : 'WriteReplaceWarningResponse',
    messageId,
    serial,
    cause: CAUSE.accepted,
  });
  const named = cellsNamed(request);
  if (!named && !indicates) return;

  await sleep(RADIO_MS);
  for (const cells of byTrackingArea(named ? placed(named) : pool)) {
    const cancelled = { cells, broadcasts: new Uint16Array(cells.length).fill(1) };
    send(
      isStop
        ? { type: 'StopWarningIndication', messageId, serial, cancelled }
        : { type: 'WriteReplaceWarningIndication', messageId, serial, scheduled: { cells } },
    );
    await nextTurn();
  }
}

/** By the identity of each eNB, which has one tracking area here. */
const taiOfEnb: number[] = [];

function placed(named: BigInt64Array): Roster {
  const words = wordsOf(named);
  const tais = new Float64Array(named.length);
  for (let i = 0; i < tais.length; i++) tais[i] = taiOfEnb[(words[2 * i] as number) >>> 8] as number;
  return { cells: named as CellSet, tais };
}

const grouped = new WeakMap<Roster, BigInt64Array[]>();

function byTrackingArea(roster: Roster): BigInt64Array[] {
  const { tais, places } = taiIndexOf(roster);
  const groups = grouped.get(roster) ?? deal(roster, places, [...tais.keys()], tais.length).map(({ cells }) => cells);
  grouped.set(roster, groups);
  return groups;
}

export const mmes = {
  /** Each MME has a port for connectors, and one for the relay, at which it reads requests and answers nothing. */
  async start(dir: string): Promise<Record<'ports' | 'relayPorts', Map<string, number>>> {
    const { config, cells } = orRefuse(await loadNetworkFolder(dir));
    const words = wordsOf(cells.cells);
    for (const [i, tai] of cells.tais.entries()) taiOfEnb[(words[2 * i] as number) >>> 8] = tai;
    const rosters = splitByPool(cells, config);
    const [ports, relayPorts] = [new Map<string, number>(), new Map<string, number>()];
    for (const pool of config.pools) {
      const roster = rosters.get(pool.name) as Roster;
      byTrackingArea(roster);
      for (const [i, { name }] of pool.mmes.entries()) {
        const listener = await listen((association) => {
          if (i === 0) reporting.push({ roster, association });
          // An eNB that hears of a broadcast from two MMEs schedules it once.
          return {
            message: (bytes) => travelling(() => void answer(note(name, bytes), roster, association, i === 0)),
            closed() {},
          };
        });
        ports.set(name, listener.port);
        relayPorts.set(
          name,
          (await listen(() => ({ message: (bytes) => travelling(() => note(name, bytes)), closed() {} }))).port,
        );
      }
    }
    return { ports, relayPorts };
  },

  /** Waits for a broadcast's requests, and gives them: so many of them, or as many as name so many cells. */
  async take(key: string, wanted: { readonly requests: number } | { readonly cells: number }): Promise<Arrival[]> {
    for (;;) {
      const found = arrivals.filter((arrival) => arrival.key === key);
      const cells = found.reduce((sum, arrival) => sum + arrival.cells, 0);
      if ('cells' in wanted ? cells >= wanted.cells : found.length >= wanted.requests) {
        arrivals = arrivals.filter((arrival) => arrival.key !== key);
        return found;
      }
      await once(events, key, { signal: AbortSignal.timeout(60_000) });
    }
  },

  /** One eNB of each pool restarts, which every live alert has to take in. */
  restartEnbs(): void {
    for (const { roster, association } of reporting) association.send(restartOf(roster.cells[0] as bigint, roster));
  },

  /** The eNBs of a request's cells restart, and as many more of its pool as make up the count. */
  restartAround(request: Uint8Array, count: number): void {
    const named = cellsReported({ cells: cellsNamed(receiveMessage(request).message as Request) as BigInt64Array });
    for (const { roster, association } of reporting.filter((one) => overlaps(one.roster.cells, named))) {
      const enbs = Map.groupBy([...named, ...roster.cells.subarray(0, 20 * count)], (cell) => cell >> 8n);
      for (const [cell] of [...enbs.values()].slice(0, count)) association.send(restartOf(cell as bigint, roster));
    }
  },

  /** Resolves when no request has come for so long, and forgets those that came. */
  async calm(ms: number): Promise<void> {
    do await sleep(ms);
    while (arrivals.splice(0).length > 0);
  },

  /** The round trip between the CBC, or the relay, and each MME. It delays whole messages, not SCTP's own packets. */
  setRoundTrip(ms: number): void {
    oneWayMs = ms / 2;
  },
};

function restartOf(cell: bigint, pool: Roster): Uint8Array {
  const enb = enbOf(cell);
  const { cells, tais } = restrict(pool, cellsOfEnb(pool.cells, enb));
  return encodeMessage({ type: 'PwsRestartIndication', enb, cells, tais: [tais[0] as Tai] });
}

serve(mmes);
