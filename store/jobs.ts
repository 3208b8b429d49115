// What the queues carry. A job only says where to look, so one that is late or repeated does no harm.
import * as z from 'zod';
import { UnknownFormat } from './format.ts';

const format = z.literal(1);
const alertId = z.string().min(1);

const blob = z.object({ digest: z.string(), size: z.int() });

/** "Bring this alert up to date at this pool." `rosters` will likely be needed, and can be read along with the alert. */
export const deliveryJobSchema = z.object({
  format,
  alertId,
  pool: z.string().min(1),
  rosters: z.array(blob).optional(),
});

/** "See whether this alert's alarms and reports are up to date." */
export const reviewJobSchema = z.object({ format, alertId });

/** "Post this report to the alert's sender." */
export const postJobSchema = z.object({
  format,
  alertId,
  sender: z.string(),
  sequence: z.int(),
  identifier: z.string(),
  msgType: z.enum(['Ack', 'Error']),
  body: blob,
});

export type DeliveryJob = z.infer<typeof deliveryJobSchema>;
export type ReviewJob = z.infer<typeof reviewJobSchema>;
export type PostJob = z.infer<typeof postJobSchema>;

export function readJob<Job>(schema: z.ZodType<Job>, body: string): Job {
  const job = JSON.parse(body) as { readonly format?: unknown } | null;
  if (job?.format !== format.value) throw new UnknownFormat('the job', job?.format, format.value);
  return schema.parse(job);
}

export function deliveryJob(alertId: string, pool: string): DeliveryJob {
  return { format: 1, alertId, pool };
}

export function reviewJob(alertId: string): ReviewJob {
  return { format: 1, alertId };
}
