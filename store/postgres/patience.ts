const TICK_MS = 100;

/**
 * Calls `giveUp` after `ms` in which `progress` has not changed. Returns a way to call it off.
 * It counts ticks, not time: a process that was busy for seconds has not yet read the answer that is waiting for it.
 */
function afterSilence(ms: number, giveUp: () => void, progress: () => number = () => 0): () => void {
  let seen = progress();
  let ticks = 0;
  const timer = setInterval(() => {
    ticks = progress() === seen ? ticks + 1 : 0;
    seen = progress();
    if (ticks * TICK_MS < ms) return;
    clearInterval(timer);
    giveUp();
  }, TICK_MS);
  return () => clearInterval(timer);
}

/** The work goes on when this has given up on it. */
export function unlessSilent<T>(work: Promise<T>, ms: number, progress?: () => number): Promise<T> {
  return new Promise((resolve, reject) => {
    const callOff = afterSilence(ms, () => reject(new Silence(ms)), progress);
    work.then(resolve, reject).finally(callOff);
  });
}

export class Silence extends Error {
  constructor(ms: number) {
    super(`no answer in ${ms / 1000} s`);
  }
}
