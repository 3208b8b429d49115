import { isUtf8 } from 'node:buffer';
import { actsFor, type Caller } from '../../core/access/caller.ts';
import type { Alert } from '../../core/alert/alert.ts';
import { type AuditEvent, capIn } from '../../core/status/audit.ts';
import { isoTime } from '../../core/words.ts';
import { type Audit, CAP_SHOWN_BYTES } from '../../store/audit.ts';
import type { Services } from '../../store/store.ts';

const DAY_MS = 24 * 60 * 60_000;

interface Page {
  readonly events: object[];
  readonly next: string | null;
}

export async function eventsPage(
  alert: Pick<Alert, 'id'>,
  caller: Caller,
  after: string | undefined,
  services: Services,
): Promise<Page> {
  const { events, next = null } = await readTrail(alert, caller, after, services);
  return { events: await Promise.all(events.map((event) => shown(event, alert, services))), next };
}

/** From a day ago, unless `after` says when. */
export async function trailPage(trail: string, after: string | undefined, { store, now }: Services): Promise<Page> {
  const { events, next = null } = await store.audit.read(trail, after ?? isoTime(now() - DAY_MS));
  return { events: events.map((event) => ({ ...event, at: isoTime(event.at) })), next };
}

/** A CAP message of the alert, byte for byte as it was received. */
export async function capMessage(
  alert: Pick<Alert, 'id'>,
  caller: Caller,
  digest: string,
  services: Services,
): Promise<Uint8Array | undefined> {
  let after: string | undefined;
  do {
    const { events, next } = await readTrail(alert, caller, after, services);
    const cap = events.map(capIn).find((one) => one?.digest === digest);
    if (cap) return services.store.blobs.get(cap);
    after = next;
  } while (after);
  return undefined;
}

/** A caller that acts for several senders can leave one's refused message in another's trail. That is not theirs to read. */
async function readTrail(
  alert: Pick<Alert, 'id'>,
  caller: Caller,
  after: string | undefined,
  { store }: Services,
): ReturnType<Audit['read']> {
  const { events, next } = await store.audit.read(alert.id, after);
  return { events: events.filter((event) => event.type !== 'message' || actsFor(caller, event.sender)), next };
}

async function shown(event: AuditEvent, alert: Pick<Alert, 'id'>, { store }: Services): Promise<object> {
  const timed = { ...event, at: isoTime(event.at) };
  const ref = capIn(event);
  if (!ref) return timed;
  const bytes = ref.size <= CAP_SHOWN_BYTES ? await store.blobs.get(ref) : undefined;
  const cap = bytes && isUtf8(bytes) && !bytes.includes(0) ? Buffer.from(bytes).toString() : null;
  return { ...timed, cap, capUrl: `/alerts/${alert.id}/messages/${ref.digest}` };
}
