// HTTP/2 keeps no order between requests, so a small Stop could overtake the large write that it is meant to end.
import { isEtws } from '../../core/cbs/etws.ts';
import { sameCode } from '../../core/cbs/serial.ts';
import type { Subject } from '../driver.ts';

/** A Stop is not held back for longer than this by an AMF that leaves its write unanswered. */
const LONGEST_WAIT_MS = 1000;

export interface Turn {
  /** Absent when it can go at once. */
  readonly ready?: Promise<void>;
  /** Call it when the request is over. It tells whether a later one that it conflicts with was over first. */
  end(): { wasOvertaken: boolean };
}

interface Open {
  readonly subject: Subject;
  readonly over: Promise<void>;
  wasOvertaken: boolean;
}

/** Whether it matters which of the two is carried out first. A cell holds one ETWS message, and no other beside it. */
function conflict(a: Subject, b: Subject): boolean {
  if (sameCode(a, b)) return a.procedure !== b.procedure || a.serial !== b.serial;
  return [a, b].every(({ procedure }) => procedure === 'write') && [a, b].some(isEtws);
}

/** Gives each request its turn: after the replies to those that it conflicts with. */
export function turns(): (subject: Subject) => Turn {
  const open = new Set<Open>();
  return (subject) => {
    const earlier = [...open].filter((other) => conflict(other.subject, subject));
    const { promise: over, resolve } = Promise.withResolvers<void>();
    const own: Open = { subject, over, wasOvertaken: false };
    open.add(own);
    return {
      ready:
        earlier.length === 0 ? undefined : atMost(LONGEST_WAIT_MS, Promise.all(earlier.map((other) => other.over))),
      end() {
        open.delete(own);
        for (const other of earlier) other.wasOvertaken = true;
        resolve();
        return own;
      },
    };
  };
}

export function atMost(ms: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, ms);
    void work.then(() => {
      clearTimeout(timer);
      resolve();
    });
  });
}
