// As much of an alert's audit trail as a widget has time to read.
import type { Alert } from '../../core/alert/alert.ts';
import type { AuditEvent, MessageEvent } from '../../core/status/audit.ts';
import type { ToldEvent } from '../../core/status/audit-wording.ts';
import { noteOf } from '../../core/status/note.ts';
import { isoTime } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';

const MOST_PAGES = 6;
const MOST_NOTES = 20;
const BEFORE_REVISION_MS = 30_000;

export type Message = MessageEvent & { readonly at: number };

export interface Trail {
  /** Oldest first. */
  readonly events: readonly ToldEvent[];
  readonly messages: readonly Message[];
  readonly isWhole: boolean;
}

/** Of a long trail: its beginning, and what follows the newest message. */
export async function readTrail({ id, revisedAt }: Alert, { store }: Services): Promise<Trail> {
  const events: AuditEvent[] = [];
  const newest = isoTime(revisedAt - BEFORE_REVISION_MS);
  let after: string | undefined;
  let hasSkipped = false;
  for (let pages = 0; pages === 0 || (after && pages < MOST_PAGES); pages++) {
    if (after && pages >= MOST_PAGES / 2 && after < newest) [after, hasSkipped] = [newest, true];
    const page = await store.audit.read(id, after);
    events.push(...page.events);
    after = page.next;
  }
  events.sort((a, b) => a.at - b.at);
  const messages = events.filter((event) => event.type === 'message');
  const cancels = messages.filter(({ msgType }) => msgType === 'Cancel').slice(-MOST_NOTES);
  const notes = new Map<AuditEvent, string | undefined>(
    await Promise.all(cancels.map(async (event) => [event, noteOf(await store.blobs.get(event.cap))] as const)),
  );
  return {
    events: events.map((event) => ({ ...event, note: notes.get(event) })),
    messages,
    isWhole: !after && !hasSkipped,
  };
}
