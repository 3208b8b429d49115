// An operator asks for a probe of a peer, which a connector then runs, and reads what it found.
import { randomBytes } from 'node:crypto';
import { makeSerial } from '../../core/cbs/serial.ts';
import { cellSet, overlaps } from '../../core/cells/cell-set.ts';
import { formatCell, parseCell } from '../../core/cells/ids.ts';
import type { Pool } from '../../core/policy/config.ts';
import { quote } from '../../core/problem.ts';
import {
  type Finding,
  findingsOf,
  NOT_SEEN,
  PROBE_ID,
  PROBE_LASTS_MS,
  PROBE_STARTS_WITHIN_MS,
  type Probe,
} from '../../core/status/probe.ts';
import { isoTime } from '../../core/words.ts';
import type { StoredNetwork } from '../../store/network-snapshots.ts';
import type { Services } from '../../store/store.ts';
import { RequestError } from '../http/answer.ts';

export interface ProbeView {
  readonly id: string;
  readonly peer: string;
  readonly cell: string;
  readonly by: string;
  readonly askedAt: string;
  /** `abandoned`: no connector is linked with the peer, or the one that took the probe has died. */
  readonly state: 'waiting' | 'running' | 'done' | 'abandoned';
  readonly findings: readonly Finding[];
  readonly notSeen: readonly string[];
}

export interface ProbeRequest {
  readonly peer: string;
  readonly pool: Pool;
  readonly cell: string;
  readonly by: string;
}

function stateOf({ seen, connector, askedAt }: Probe, now: number): ProbeView['state'] {
  if (seen) return 'done';
  if (now - askedAt > (connector ? PROBE_LASTS_MS : PROBE_STARTS_WITHIN_MS)) return 'abandoned';
  return connector ? 'running' : 'waiting';
}

export function probeView(peer: string, probe: Probe, now: number): ProbeView {
  const { id, cell, by, askedAt, seen } = probe;
  const findings = seen ? findingsOf(seen) : [];
  return { id, peer, cell, by, askedAt: isoTime(askedAt), state: stateOf(probe, now), findings, notSeen: NOT_SEEN };
}

/** A probe that is under way is the answer to a repeat. */
export async function askForProbe(
  { peer, pool, cell: name, by }: ProbeRequest,
  network: StoredNetwork,
  { store, now }: Services,
): Promise<Probe> {
  const cell = parseCell(name, pool.rat);
  const share = network.wholeNetwork.shares.find((one) => one.pool === pool.name);
  if (cell === undefined || !share || !overlaps((await store.sets.getRoster(share.roster)).cells, cellSet([cell]))) {
    throw new RequestError(
      422,
      'unknown-cell',
      `pool ${pool.name} has no cell ${quote(name)}; give one of its own from cells.csv`,
    );
  }
  const earlier = (await store.peers.all()).get(peer)?.probe;
  if (earlier && ['waiting', 'running'].includes(stateOf(earlier, now()))) {
    if (earlier.cell === formatCell(cell)) return earlier;
    throw new RequestError(
      409,
      'probe-under-way',
      `${peer} is being probed at ${earlier.cell}; wait until that is done`,
    );
  }

  const [id, askedAt] = [randomBytes(10).toString('hex'), now()];
  // The sweep finds a marker with no alert, and lets its codes go.
  await store.alerts.mark({ alertId: id, touchedAt: askedAt, messageIds: [PROBE_ID] });
  const claim = async (n: number): Promise<number> => {
    const claimant = { messageId: PROBE_ID, alertId: id, owner: `${id}/${n}`, claimedAt: askedAt };
    const [first, last] = network.config.settings.messageCodes;
    const choice = await store.codes.claim(claimant, [first, last]);
    if (!choice)
      throw new RequestError(422, 'no-code', 'every message code of the test level is in use; widen messageCodes');
    return makeSerial(choice.code, choice.update);
  };
  const probe: Probe = { id, by, askedAt, cell: formatCell(cell), serials: [await claim(1), await claim(2)] };
  await store.peers.change(peer, (notes) => ({ ...notes, probe }));
  return probe;
}
