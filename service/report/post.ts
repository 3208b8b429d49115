// Posts a report to its sender's `reportUrl`.
import { quote } from '../../core/problem.ts';
import { reasonOf } from '../../core/words.ts';
import type { PostJob } from '../../store/jobs.ts';
import { QUEUES } from '../../store/schema.ts';
import type { Services } from '../../store/store.ts';

const TIMEOUT_MS = 10_000;

/** Two tries have been missed by then. */
export const STALLED_AFTER_MS = 2500 * QUEUES.posts.visibilitySeconds;

/** Throws when the receiver did not take it. SQS then brings the job again, and in the end to the dead-letter queue. */
export async function post(job: PostJob, tries: number, services: Services): Promise<void> {
  const { store, now } = services;
  await tryPosting(job, tries, services).catch(async (error: unknown) => {
    await store.reports.noteTry(job, now(), tries >= QUEUES.posts.maxReceiveCount);
    throw error;
  });
  await store.reports.noteTry(job, now(), true);
}

/** Makes up for jobs that were lost with their queue: in another region, or in the CBC that a backup came from. */
export async function queueStalledReports({ store, now }: Services): Promise<void> {
  await store.queues.posts.send(await store.reports.takeStalled(now() - STALLED_AFTER_MS, now()));
}

async function tryPosting(job: PostJob, tries: number, { store, now }: Services): Promise<void> {
  const { alertId, sender, sequence, identifier, msgType } = job;
  const [network, told, body] = await Promise.all([
    store.networks.current(),
    store.reports.told(alertId),
    store.blobs.get(job.body),
  ]);
  const url = network?.config.senders.find((known) => known.sender === sender)?.reportUrl;
  // A retry must not come after a newer report, which says all that this one does and more.
  if (!url || (tries > 1 && (told?.value.report?.sequence ?? 0) > sequence)) return;

  const { delivered, detail } = await deliver(url, body);
  await store.audit.append(alertId, [{ at: now(), type: 'report', identifier, msgType, delivered, detail }]);
  if (delivered) return;
  if (tries >= QUEUES.posts.maxReceiveCount) {
    const message = `a report could not be posted to ${quote(sender)} in ${tries} tries: ${detail}`;
    await store.alarms.notice(
      { key: `report/${alertId}`, kind: 'report-undelivered', message, alertId, sender },
      now(),
    );
  }
  throw new Error(`the report was not taken: ${detail}`);
}

async function deliver(url: string, body: Uint8Array): Promise<{ delivered: boolean; detail: string }> {
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/xml; charset=utf-8' },
      body: Buffer.from(body),
      // Only the operator says where reports go.
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    await response.body?.cancel();
    return { delivered: response.ok, detail: `HTTP ${response.status}` };
  } catch (error) {
    return { delivered: false, detail: reasonOf((error instanceof Error && error.cause) || error).slice(0, 200) };
  }
}
