// Posting a draft once. The server takes a repeat of the same bytes as a question, so a doubt is settled by asking again.
import { failureOf, postCap } from '../api/client.ts';
import { now } from '../api/session.ts';
import { setting } from '../api/setting.ts';
import type { Status } from '../api/types.ts';
import { capOf } from './cap.ts';
import type { Draft } from './draft.ts';
import { amend } from './storage.ts';

/** The refusals that judge the message itself. Any other says nothing of an earlier try. */
const JUDGED = [400, 409, 413, 422];

/** Gives the page on which to follow it. */
export async function sendDraft(draft: Draft): Promise<string> {
  const cap = draft.posted ?? capOf(draft, setting().rules, now());
  amend(draft.id, { posted: cap });
  try {
    const { id, approval } = await postCap<Partial<Status>>('/alerts', cap);
    const waits = approval && approval.state !== 'sent';
    const sentTo = waits ? `/approvals/${approval.id}` : id ? `/alerts/${id}` : '/';
    amend(draft.id, { posted: undefined, sentTo, places: [] });
    return sentTo;
  } catch (error) {
    const { isUnsure, status } = failureOf(error);
    if (!isUnsure && (!draft.posted || JUDGED.includes(status))) amend(draft.id, { posted: undefined });
    throw error;
  }
}
