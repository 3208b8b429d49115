// Sends a message and follows its alert, for `cbc send` and `cbc cancel`. Success is only what the network said.
import { setTimeout as sleep } from 'node:timers/promises';
import { type HeldStatus, whyUnsent } from '../core/approval/view.ts';
import type { Problem } from '../core/problem.ts';
import { isLive } from '../core/status/listing.ts';
import { overviewOf } from '../core/status/overview.ts';
import { isStanding, meaningOf } from '../core/status/states.ts';
import type { AlertStatus, State } from '../core/status/status.ts';
import { counted } from '../core/words.ts';
import type { Api } from './api/api.ts';
import { printFaults, printPools } from './show.ts';
import { complain, print, printJson, printSpans, Refusal, warn } from './terminal.ts';
import { shortTime, stateSpan } from './wording.ts';

export interface FollowOptions {
  /** In seconds. */
  readonly wait: number;
  readonly json?: boolean;
}

/** Whether the message is meant to put something on air, or to take something off. */
export type Purpose = 'broadcast' | 'stop';

const FIRST_LOOK_MS = 50;
const SLOWEST_LOOK_MS = 1000;

/** A Stop is followed whatever faults stand: they may be older than it, and it is retried until it is taken. */
function isOutcome({ state, confirmingStop }: AlertStatus): boolean {
  return state !== 'pending' && state !== 'stopping' && !confirmingStop;
}

/** `shown` are the warnings that the user has seen already. */
export async function postAndFollow(
  api: Api,
  cap: Uint8Array,
  purpose: Purpose,
  { wait, json }: FollowOptions,
  shown: readonly Problem[] = [],
): Promise<boolean> {
  const receipt = await api.post(cap);
  const warnings = receipt.outcome === 'ignored' ? receipt.warnings : warningsOf(receipt.status);
  warn(warnings.filter(({ message }) => !shown.some((seen) => seen.message === message)));
  if (receipt.outcome === 'ignored') {
    if (json) printJson(receipt);
    else print('The CBC acknowledged it. Nothing is broadcast.');
    return true;
  }

  const { outcome, status: first } = receipt;
  print(outcome === 'stored' ? `Stored for alert ${first.id}.` : `Alert ${first.id} has had this message already.`);
  const { status, lost } = await follow(api, first, performance.now() + 1000 * wait);
  const problems = lost ?? shortfallOf(status, purpose, wait > 0);
  if (json) {
    printJson({ outcome, ...status, warnings, problems });
  } else {
    print();
    printPools(status);
    printFaults(status);
    if (problems.length === 0) print(`\n${verdictOf(status)}`, 'bold');
    complain(problems);
  }
  return problems.length === 0;
}

/** A wait for approval is no failure, so whoever reads only the warnings must learn of it too. */
function warningsOf({ state, warnings, approval }: AlertStatus & Partial<HeldStatus>): readonly Problem[] {
  if (state !== 'awaiting-approval') return warnings;
  const meanwhile = approval?.alertId ? `; until then alert ${approval.alertId} stays as it is` : '';
  const message = `nothing of this message is on air until a second person approves it${meanwhile}`;
  return [...warnings, { code: 'awaiting-approval', message }];
}

async function follow(
  api: Api,
  first: AlertStatus,
  deadline: number,
): Promise<{ status: AlertStatus; lost?: Problem[] }> {
  const start = performance.now();
  let status = first;
  let told = '';
  for (let pause = FIRST_LOOK_MS; ; pause = Math.min(1.5 * pause, SLOWEST_LOOK_MS)) {
    const progress = progressOf(status);
    if (status.state + progress !== told) {
      const seconds = ((performance.now() - start) / 1000).toFixed(1).padStart(6);
      printSpans([{ text: `${seconds} s  ` }, stateSpan(status.state), { text: `: ${progress}` }]);
      told = status.state + progress;
    }
    if (isOutcome(status) || performance.now() >= deadline) return { status };
    await sleep(pause);
    try {
      status = await api.status(status.id);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const message = `the message is stored, but how it fares is not known; see \`cbc show ${status.id}\``;
      return { status, lost: [...error.problems, { code: 'not-followed', message }] };
    }
  }
}

function progressOf(status: AlertStatus): string {
  if (status.revision === 0) return 'nothing was sent to the network';
  if (status.state === 'stopping' || !isLive(status.state)) {
    const pools = status.broadcasts.flatMap((broadcast) => broadcast.pools);
    const all = new Set(pools.map(({ pool }) => pool));
    const left = new Set(pools.filter(({ state }) => isLive(state)).map(({ pool }) => pool));
    const faults = status.faults.filter((fault) => isStanding(fault) && left.has(fault.pool));
    const hindrances = faults.map(({ kind, pool }) => `; ${kind} in ${pool}`).join('');
    const pooled = `${all.size - left.size} of ${counted(all.size, 'pool')}`;
    if (!status.stopUnconfirmed) return `off air in ${pooled}${hindrances}`;
    return `Stop accepted in ${pooled}, and unconfirmed in ${counted(status.stopUnconfirmed, 'cell')}${hindrances}`;
  }
  const { cellsRequested, cellsConfirmed, cellsFailed } = overviewOf(status);
  const failed = cellsFailed > 0 ? `, ${cellsFailed.toLocaleString('en-GB')} failed` : '';
  return `${cellsConfirmed.toLocaleString('en-GB')} of ${counted(cellsRequested, 'cell')} confirmed${failed}`;
}

const SHORTFALLS: Readonly<Record<Purpose, Partial<Record<State, string>>>> = {
  broadcast: {
    pending: 'is not confirmed yet',
    partial: 'is not on air in some of its cells',
    failed: 'is not on air in any cell',
    uncertain: 'may or may not be on air',
    stopping: 'has cells that may still broadcast what they should not',
    stopped: 'was cancelled, and is not on air; a new alert needs a new identifier',
    expired: 'has expired, and is not on air',
  },
  // What a Cancel of a part leaves on air may fare badly, and the Cancel has still done its work.
  stop: {
    pending: 'has not stopped yet where it should',
    uncertain: 'may still be on air where it should have stopped',
    stopping: 'may still be on air',
  },
};

/** Whoever does not wait asks only that the message be stored. */
function shortfallOf(status: AlertStatus, purpose: Purpose, hasWaited: boolean): Problem[] {
  const { id, state } = status;
  if (!isLive(state) && status.faults.some((fault) => fault.kind === 'stop-unconfirmed' && isStanding(fault))) {
    const message = `alert ${id} may still be on air: nobody confirmed the Stop in ${counted(status.stopUnconfirmed, 'cell')}`;
    return [{ code: 'stop-unconfirmed', message }];
  }
  const shortfall = SHORTFALLS[purpose][state];
  if (shortfall === undefined || (!hasWaited && !isOutcome(status))) return [];
  const { approval } = status as Partial<HeldStatus>;
  if (approval) return [{ code: approval.state, message: `message ${id} is not on air: ${whyUnsent(approval)}` }];
  const next = isLive(state) ? `. The CBC keeps the message and goes on with it; see \`cbc show ${id}\`` : '';
  return [{ code: state, message: `alert ${id} ${shortfall}${next}` }];
}

function verdictOf(status: AlertStatus): string {
  const { id, state, broadcasts } = status;
  if (state === 'awaiting-approval')
    return `Message ${id} is not on air: a second person must approve it in the console.`;
  if (status.revision === 0 && !isLive(state))
    return `Message ${id} was never on air, and no longer waits for approval.`;
  if (!isLive(state))
    return status.stopUnconfirmed
      ? `Alert ${id} is ${state}. ${meaningOf(status)}`
      : `Alert ${id} is off air everywhere.`;
  if (!isOutcome(status)) return `Alert ${id} is ${state}. \`cbc show ${id}\` says how it goes on.`;
  if (state !== 'scheduled') return `Alert ${id} is ${state}: ${progressOf(status)}.`;
  const starts = broadcasts.filter((broadcast) => broadcast.state === 'scheduled').map(({ startsAt }) => startsAt);
  return `Alert ${id} is scheduled for ${shortTime(starts.sort()[0] ?? status.revisedAt)}.`;
}
