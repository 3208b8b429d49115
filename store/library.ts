// Templates and monthly tests as they are stored. What may be large is a blob.
import type { BlobRef } from '../core/alert/alert.ts';
import type { Actor } from '../core/approval/approval.ts';
import type { Schedule } from '../core/library/schedule.ts';
import type { Kept } from '../core/library/template.ts';

export interface StoredTemplate extends Kept {
  readonly body: BlobRef;
  readonly author: Actor;
  /** The digest of the request that made this version. */
  readonly save: string;
}

export type StoredSchedule = StoredTemplate & Omit<Schedule, 'cap'>;
