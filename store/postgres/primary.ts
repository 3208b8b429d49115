// Finds the primary among the hosts of a URL. Which server that is, PostgreSQL's own tools decide.
import { reasonOf } from '../../core/words.ts';
import { unlessSilent } from './patience.ts';
import { type Server, SILENCE_MS, serverAt } from './server.ts';
import type { Host } from './url.ts';

/** How long the other hosts have to say that they are a later primary than the one that answered first. */
const RIVALS_MS = 300;

export interface Primary extends Server {
  readonly cluster: string;
  /** Each promotion starts a new one. */
  readonly timeline: number;
}

const ROLE = `
  SELECT system_identifier::text AS cluster, current_setting('server_encoding') AS encoding,
    CASE WHEN NOT pg_is_in_recovery() THEN left(pg_walfile_name(pg_current_wal_lsn()), 8) END AS timeline
  FROM pg_control_system()`;

/** An old primary that has been started again takes writes too, but lacks all that came after the promotion. */
export function isBehind(one: Primary, other: Primary | undefined): boolean {
  return one.cluster === other?.cluster && one.timeline < other.timeline;
}

export async function findPrimary(hosts: readonly Host[], last?: Primary): Promise<Primary> {
  const servers = hosts.map(serverAt);
  const found: Primary[] = [];
  const asked = servers.map(async (server) => {
    const primary = await unlessSilent(asPrimary(server), SILENCE_MS);
    if (isBehind(primary, last)) throw new Error('a former primary, which must be made a standby');
    found.push(primary);
  });
  const all = Promise.allSettled(asked);
  await Promise.any(asked)
    .then(() => unlessSilent(all, RIVALS_MS))
    .catch(() => undefined);
  const best = found.find((one) => !found.some((other) => isBehind(one, other)));
  const isAmbiguous = found.some(({ cluster }) => cluster !== best?.cluster);
  for (const server of servers) if (isAmbiguous || server.control !== best?.control) server.close();
  if (isAmbiguous) {
    throw new Error(
      `${found.map(({ name }) => name).join(' and ')} are separate databases; list a primary and its standbys`,
    );
  }
  if (best) return best;
  const reasons = (await all).map((result, i) => `${hosts[i]?.name}: ${'reason' in result && causeOf(result.reason)}`);
  throw new Error(reasons.join('; '));
}

async function asPrimary(server: Server): Promise<Primary> {
  await server.control.connect();
  const { rows } = await server.control.query<{ cluster: string; encoding: string; timeline: string | null }>(ROLE);
  const [{ cluster, encoding, timeline }] = rows as [(typeof rows)[number]];
  if (timeline === null) throw new Error('a standby');
  if (encoding !== 'UTF8' && encoding !== 'SQL_ASCII') {
    throw new Error(`the database's encoding is ${encoding}; create it with --encoding UTF8`);
  }
  return { ...server, cluster, timeline: Number.parseInt(timeline, 16) };
}

/** A name with several addresses fails with an error for each, and no message of its own. */
function causeOf(error: unknown): string {
  return reasonOf(error instanceof AggregateError ? error.errors[0] : error);
}
