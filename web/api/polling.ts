// Data that keeps itself up to date, and knows when it has failed to.
import { signal } from '@preact/signals';
import { useEffect, useRef, useState } from 'preact/hooks';
import { type Failure, failureOf, get } from './client.ts';
import { now } from './session.ts';

export const OFTEN_MS = 3000;
export const SELDOM_MS = 15_000;

/** How long an answer may be overdue before the view says that it is out of date. */
const GRACE_MS = 8000;

/** For each view on the screen that is out of date, when it was last right. */
export const staleViews = signal<ReadonlyMap<object, number>>(new Map());

function markStale(view: object, since?: number): void {
  if (staleViews.peek().get(view) === since) return;
  const others = [...staleViews.peek()].filter(([other]) => other !== view);
  staleViews.value = new Map(since === undefined ? others : [...others, [view, since]]);
}

export interface Loaded<T> {
  /** The last that came, though it be for an earlier key. */
  readonly value?: T;
  readonly failure?: Failure;
  /** `value` or `failure` answers the present key. */
  readonly isCurrent: boolean;
  refresh(): void;
}

export interface LoadOptions<T> {
  /** The pause between loads. Without it, it loads once, and again only while no answer comes. */
  readonly everyMs?: number | ((value: T | undefined) => number);
  /** The pause after the key has changed, for keys that change with every keystroke. */
  readonly afterMs?: number;
}

/** Loads whenever `key` changes. With no key, it loads nothing. */
export function useLoaded<T>(key: string | undefined, load: () => Promise<T>, options: LoadOptions<T> = {}): Loaded<T> {
  const { afterMs = 0 } = options;
  const [state, setState] = useState<{ key?: string; value?: T; failure?: Failure }>({});
  const [round, setRound] = useState(0);
  const latest = useRef({ load, ...options });
  latest.current = { load, ...options };

  useEffect(() => {
    if (key === undefined) return setState({});
    const view = {};
    let isOver = false;
    let rightAt: number | undefined;
    let watchdog: ReturnType<typeof setTimeout> | undefined;
    let pause = 0;
    let timer = setTimeout(run, afterMs);

    async function run(): Promise<void> {
      // The computer has slept, or the browser has held the tab back.
      if (rightAt !== undefined && now() - rightAt > pause + GRACE_MS) markStale(view, rightAt);
      watchdog = setTimeout(() => markStale(view, rightAt), GRACE_MS);
      const outcome = await latest.current.load().then(
        (value) => ({ value, failure: undefined }),
        (error: unknown) => ({ value: undefined, failure: failureOf(error) }),
      );
      clearTimeout(watchdog);
      if (isOver) return;
      if (!outcome.failure) rightAt = now();
      markStale(view, outcome.failure && rightAt);
      setState((before) => ({
        ...outcome,
        key,
        ...(outcome.failure && before.key === key && { value: before.value }),
      }));
      const isPassing = outcome.failure?.isUnsure || outcome.failure?.status === 429;
      const { everyMs = 0 } = latest.current;
      pause = isPassing ? OFTEN_MS : typeof everyMs === 'number' ? everyMs : everyMs(outcome.value);
      if (pause > 0) timer = setTimeout(run, pause);
    }

    return () => {
      isOver = true;
      clearTimeout(timer);
      clearTimeout(watchdog);
      markStale(view);
    };
  }, [key, afterMs, round]);

  return { ...state, isCurrent: state.key === key, refresh: () => setRound((before) => before + 1) };
}

export function useGet<T>(path: string | undefined, everyMs?: LoadOptions<T>['everyMs']): Loaded<T> {
  return useLoaded(path, () => get<T>(path as string), { everyMs });
}

export interface Action {
  readonly isBusy: boolean;
  readonly failure?: Failure;
  /** Does nothing while earlier work is under way, so a double click acts once. */
  run(work: () => Promise<unknown>): void;
}

export function useAction(): Action {
  const isRunning = useRef(false);
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false });
  const finish = (failure?: Failure): void => {
    isRunning.current = false;
    setState({ isBusy: false, failure });
  };
  return {
    ...state,
    run(work) {
      if (isRunning.current) return;
      isRunning.current = true;
      setState({ isBusy: true });
      work().then(
        () => finish(),
        (error: unknown) => finish(failureOf(error)),
      );
    },
  };
}
