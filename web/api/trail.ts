// An alert's audit trail, and the messages in it.
import { get, getBytes, postCap } from './client.ts';
import type { Reading, TrailEvent } from './types.ts';

/** Where a trail has been read to. Events are only ever added, so only its last page need be read again. */
export interface Bookmark {
  after?: string;
  readonly before: TrailEvent[];
}

export async function trailOf(id: string, bookmark: Bookmark = { before: [] }): Promise<TrailEvent[]> {
  for (;;) {
    const query = bookmark.after === undefined ? '' : `?after=${encodeURIComponent(bookmark.after)}`;
    const { events, next } = await get<{ events: TrailEvent[]; next: string | null }>(`/alerts/${id}/events${query}`);
    if (next === null) return [...bookmark.before, ...events];
    bookmark.before.push(...events);
    bookmark.after = next;
  }
}

export const readMessage = (cap: string | Blob): Promise<Reading> => postCap('/messages/read', cap);

/** The Alert and the Updates that were taken, the oldest first. */
export async function messagesOf(id: string): Promise<Reading[]> {
  const urls = (await trailOf(id)).flatMap((event) =>
    event.type === 'message' && event.outcome === 'stored' && event.msgType !== 'Cancel' ? [event.capUrl] : [],
  );
  const readings = await Promise.all([...new Set(urls)].map(async (url) => readMessage(await getBytes(url))));
  return readings.sort((a, b) => Date.parse(a.sent) - Date.parse(b.sent));
}
