// Passes share the store's sockets and one event loop. Were a burst of ordinary alerts or of restarts worked on all at
// once, each call of a Cancel or a level-1 alert would queue behind theirs. So ordinary passes take turns.

/** All the pools of one alert go together. */
const ALERTS_AT_ONCE = 2;

/** A slow store, or urgent work without end, delays no pass for longer. Well under the shortest claim. */
const LONGEST_WAIT_MS = 400;

export interface Turn {
  /** Resolves when the pass may begin. */
  readonly begun: Promise<void>;
  /** It has become urgent, and waits no longer. */
  hurry(): void;
  end(): void;
}

interface Entry {
  readonly alertId: string;
  isUrgent: boolean;
  begin(): void;
}

export class Turns {
  readonly #waiting = new Set<Entry>();
  readonly #running = new Set<Entry>();

  take(alertId: string, isUrgent: boolean): Turn {
    const { promise: begun, resolve } = Promise.withResolvers<void>();
    let timer: NodeJS.Timeout | undefined;
    const begin = (): void => {
      clearTimeout(timer);
      if (this.#waiting.delete(entry)) this.#running.add(entry);
      resolve();
    };
    const entry: Entry = { alertId, isUrgent, begin };
    this.#waiting.add(entry);
    this.#admit();
    if (this.#waiting.has(entry)) timer = setTimeout(begin, LONGEST_WAIT_MS);
    return {
      begun,
      hurry: () => {
        entry.isUrgent = true;
        begin();
      },
      end: () => {
        this.#running.delete(entry);
        this.#admit();
      },
    };
  }

  #admit(): void {
    const isUrgentRunning = [...this.#running].some(({ isUrgent }) => isUrgent);
    const alerts = new Set(Array.from(this.#running, ({ alertId }) => alertId));
    for (const entry of this.#waiting) {
      const hasRoom = !isUrgentRunning && (alerts.has(entry.alertId) || alerts.size < ALERTS_AT_ONCE);
      if (!entry.isUrgent && !hasRoom) continue;
      alerts.add(entry.alertId);
      entry.begin();
    }
  }
}
