// What a case works with: the rig, a sender, and checks. Each iteration has a bench of its own on the case's one rig.
import { randomUUID } from 'node:crypto';
import type { AlertStatus } from '../../core/status/status.ts';
import { reasonOf } from '../../core/words.ts';
import type { MessageReference } from '../../radio/sbcap/messages.ts';
import { type MessageInput, writeCap } from '../cap-writer.ts';
import type { Posted } from '../client.ts';
import { Abandoned, type CheckResult, type Checks, checksInto } from './checks.ts';
import { SENDER } from './grid.ts';
import type { Rig } from './rig.ts';
import type { Kind, Seen } from './wire/seen.ts';

/** A CAP message and the reply to it. */
export interface Post extends Posted {
  readonly message: MessageInput;
  readonly xml: string;
  readonly at: number;
  readonly answeredAt: number;
  /** The body of the reply, unless the message was refused or ignored. */
  readonly status?: AlertStatus;
}

export interface Iteration {
  readonly label: string;
  readonly checks: CheckResult[];
  readonly posts: Post[];
  endedAt?: number;
}

export interface Labelled {
  readonly label: string;
}

export interface Bench extends Checks, Omit<Rig, 'close' | 'pcap'> {
  /** Whether only a sample of the iterations runs. */
  readonly sample: boolean;
  /** Posts a message. Unless given, its identifier is new, its sender is `SENDER`, and it is sent now. */
  post(message: Partial<MessageInput>, waitSeconds?: number): Promise<Post>;
  /** The messages about the broadcasts that replies to this bench have named, under any update number. */
  wire(kind?: Kind, about?: Partial<MessageReference>): Seen[];
  /**
   * Runs an iteration for each item, or for a sample of them, and several at once unless `together` says otherwise.
   * Faults and the clock are the rig's: an iteration that changes them needs `together: 1`.
   */
  each<T extends Labelled>(
    items: readonly T[],
    iterate: (bench: Bench, item: T) => Promise<void>,
    options?: { readonly together?: number; readonly sampleSize?: number },
  ): Promise<void>;
}

export interface BenchOptions {
  readonly sample: boolean;
  /** How long a wait lasts before it fails. */
  readonly patienceMs: number;
  /** Moves the sample along the items, so that cases differ in theirs. */
  readonly seed: number;
}

/** Whether a message is about a broadcast that the reply to one of these posts named. */
export function isAbout(posts: readonly Post[], { messageId, serial = -1 }: Partial<MessageReference>): boolean {
  return posts.some(({ status }) =>
    status?.broadcasts.some((named) => named.messageId === messageId && named.serial >> 4 === serial >> 4),
  );
}

function sampleOf<T>(items: readonly T[], size: number, seed: number): readonly T[] {
  if (items.length <= size) return items;
  return Array.from(
    { length: size },
    (_, i) => items[(seed + Math.floor((i * items.length) / size)) % items.length] as T,
  );
}

/** Runs the body on a new bench, and adds its record, and those of its iterations, to the list. Never throws. */
export async function onBench(
  rig: Rig,
  options: BenchOptions,
  iterations: Iteration[],
  label: string,
  body: (bench: Bench) => Promise<void>,
): Promise<void> {
  const iteration: Iteration = { label, checks: [], posts: [] };
  const { checks, posts } = iteration;
  iterations.push(iteration);

  const bench: Bench = {
    ...rig,
    ...checksInto(checks, options.patienceMs),
    sample: options.sample,

    async post(given, waitSeconds = 0) {
      const at = rig.now();
      const message = { identifier: randomUUID(), sender: SENDER, sent: at, ...given };
      const xml = writeCap(message);
      const posted = await rig.client.post(xml, waitSeconds);
      const status = 'state' in posted.body ? posted.body : undefined;
      const post = { ...posted, message, xml, at, answeredAt: rig.now(), status };
      posts.push(post);
      return post;
    },

    wire: (kind, { messageId, serial } = {}) =>
      rig
        .allWire()
        .filter((seen) => (kind ?? seen.kind) === seen.kind && isAbout(posts, seen))
        .filter((seen) => (messageId ?? seen.messageId) === seen.messageId && (serial ?? seen.serial) === seen.serial),

    async each(items, iterate, { together = 4, sampleSize = 2 } = {}) {
      const waiting = (options.sample ? sampleOf(items, sampleSize, options.seed) : items).values();
      const work = async (): Promise<void> => {
        for (const item of waiting) {
          const name = [label, item.label].filter(Boolean).join(', ');
          await onBench(rig, options, iterations, name, (inner) => iterate(inner, item));
          // The case has failed, and each further iteration might wait just as long to say so again.
          if (iterations.some((one) => one.checks.some(({ passed }) => !passed))) return;
        }
      };
      await Promise.all(Array.from({ length: together }, work));
    },
  };

  try {
    await body(bench);
  } catch (error) {
    if (error instanceof Abandoned) return;
    checks.push({ description: 'The case runs to its end', passed: false, detail: reasonOf(error) });
  } finally {
    iteration.endedAt = rig.now();
  }
}
