// What a sender's team keeps for later: templates, and in schedule.ts its monthly tests.
import * as z from 'zod';

/** Whoever saves it chooses the id, so that saving twice makes one. */
export interface Kept {
  readonly id: string;
  readonly sender: string;
  readonly name: string;
  readonly version: number;
  readonly changedBy: string;
  readonly changedAt: string;
}

export interface Template extends Kept {
  /** The console's own. The server never reads it, and nothing goes on air from it but by an ordinary message. */
  readonly content: Readonly<Record<string, unknown>>;
}

export const KEPT_ID = /^[\w-]{1,64}$/;

export const keptFields = {
  name: z.string().trim().min(1).max(120),
  /** The version that was edited. A new one has none. */
  version: z.int().min(1).optional(),
};

export const templateSchema = z.object({
  ...keptFields,
  sender: z.string().min(1),
  content: z.record(z.string(), z.unknown()),
});
