// How long each stage of an alert's way took, for its audit trail and the metrics.

/** In their order. Submit has the first list, and the connector the second. */
export const STAGES = {
  submit: ['read', 'admit', 'resolve', 'commit'],
  connector: ['queue', 'load', 'plan', 'store'],
} as const;

export type Stage = (typeof STAGES)[keyof typeof STAGES][number];

/** In milliseconds. A stage that a message did not go through is absent. */
export type Stages = Partial<Record<Stage, number>>;

export interface Stopwatch {
  readonly stagesMs: Stages;
  /** Adds the time since the last lap to a stage. */
  lap(stage: Stage): void;
}

export function stopwatch(now: () => number): Stopwatch {
  const stagesMs: Stages = {};
  let last = now();
  return {
    stagesMs,
    lap(stage) {
      const since = last;
      last = now();
      stagesMs[stage] = (stagesMs[stage] ?? 0) + Math.max(0, last - since);
    },
  };
}
