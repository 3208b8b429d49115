// The messages of one iteration, in the order in which they passed.

import { counted } from '../../../core/words.ts';
import { causeName } from '../../../radio/sbcap/causes.ts';
import { type Iteration, isAbout, type Post } from '../bench.ts';
import type { GenerationName } from '../generations.ts';
import { poolOfMme } from '../grid.ts';
import type { CaseResult } from '../result.ts';
import type { Kind, Seen } from '../wire/seen.ts';

export interface Arrow {
  readonly at: number;
  /** `Sender`, `CBC` or the name of an MME. */
  readonly from: string;
  readonly to: string;
  readonly name: string;
  readonly facts: string;
  readonly isFault: boolean;
}

const NAMES: Record<Kind, string> = {
  write: 'Write-Replace Warning Request',
  'write-response': 'Write-Replace Warning Response',
  'write-indication': 'Write-Replace Warning Indication',
  stop: 'Stop Warning Request',
  'stop-response': 'Stop Warning Response',
  'stop-indication': 'Stop Warning Indication',
  restart: 'PWS Restart Indication',
  failure: 'PWS Failure Indication',
  'error-indication': 'Error Indication',
  unreadable: 'Unreadable message',
};

const CONTROLLER_NAMES = {
  write: 'Write-Replace',
  'write-response': 'Reply to Write-Replace',
  stop: 'Kill',
  'stop-response': 'Reply to Kill',
  restart: 'Restart',
  failure: 'Failure',
};

const OTHER_NAMES: Record<Exclude<GenerationName, '4G'>, Partial<Record<Kind, string>>> = {
  '5G': {
    'write-response': 'Reply to the transfer',
    'write-indication': 'Write-Replace Warning Response',
    stop: 'PWS Cancel Request',
    'stop-response': 'Reply to the transfer',
    'stop-indication': 'PWS Cancel Response',
  },
  '3G': CONTROLLER_NAMES,
  '2G': CONTROLLER_NAMES,
};

/** The first iteration that failed, or else the first that posted anything. */
export function shownIteration({ iterations }: CaseResult): Iteration | undefined {
  const posting = iterations.filter(({ posts }) => posts.length > 0);
  return posting.find(({ checks }) => checks.some(({ passed }) => !passed)) ?? posting[0];
}

export function arrowsOf({ generation, wire, reports }: CaseResult, { posts, endedAt = Infinity }: Iteration): Arrow[] {
  // A PWS Failure, a PWS Restart and an Error Indication name no broadcast, so they go by their time and their pool.
  const pools = new Set(wire.filter((seen) => isAbout(posts, seen)).map(({ mme }) => poolOfMme(mme)));
  const isMeanwhile = ({ at, mme }: Seen): boolean =>
    at >= (posts[0]?.at ?? 0) && at <= endedAt && pools.has(poolOfMme(mme));
  const isOurs = (seen: Seen): boolean =>
    seen.messageId === undefined || seen.serial === undefined ? isMeanwhile(seen) : isAbout(posts, seen);
  const told = reports
    .filter(({ alertId }) => posts.some(({ status }) => status && status.id === alertId))
    .map(({ at, msgType, state, faults }) => ({
      at,
      from: 'CBC',
      to: 'Sender',
      name: `Report: CAP ${msgType}`,
      facts: [state, ...faults].join(', '),
      isFault: msgType !== 'Ack',
    }));
  return [
    ...posts.flatMap(postArrows),
    ...wire.filter(isOurs).map((seen) => wireArrow(seen, generation)),
    ...told,
  ].sort((a, b) => a.at - b.at);
}

function postArrows({ at, answeredAt, message, httpStatus, body }: Post): Arrow[] {
  const languages = message.infos?.map(({ language }) => language).join(', ') || 'no info';
  const facts = `${message.status ?? 'Actual'}, ${languages}`;
  const outcome = 'state' in body ? body.state : (body.problems[0]?.code ?? body.outcome);
  return [
    { at, from: 'Sender', to: 'CBC', name: `CAP ${message.msgType ?? 'Alert'}`, facts, isFault: false },
    {
      at: answeredAt,
      from: 'CBC',
      to: 'Sender',
      name: `HTTP ${httpStatus}`,
      facts: outcome,
      isFault: httpStatus >= 400,
    },
  ];
}

function wireArrow(seen: Seen, generation: GenerationName): Arrow {
  const { at, mme, direction, kind, messageId, serial, cause, cells, tais, enbs } = seen;
  const isRequest = kind === 'write' || kind === 'stop';
  const spoilt = seen.ies.filter(({ raw }) => raw).map(({ id }) => `IE ${id} unreadable`);
  const { period, count } = seen.write ?? {};
  const gaps = [
    kind.endsWith('response') && tais && counted(tais.length, 'unknown TAI'),
    kind.endsWith('-indication') && enbs && counted(enbs.length, 'empty station'),
    ...spoilt,
  ].filter(Boolean);
  const facts = [
    messageId !== undefined && `${messageId}/${serial ?? '?'}`,
    cause !== undefined && (cause === 0 ? 'accepted' : generation === '4G' ? causeName(cause) : `cause ${cause}`),
    cells ? counted(cells.length, 'cell') : isRequest && 'no area',
    kind === 'write' && `${count || '∞'} × ${period} s`,
    !kind.endsWith('-indication') && enbs && `station ${enbs[0]}`,
    ...gaps,
  ];
  const [from, to] = direction === 'to-mme' ? ['CBC', mme] : [mme, 'CBC'];
  const isFault = Boolean(cause) || gaps.length > 0 || kind === 'failure' || kind === 'unreadable';
  return {
    at,
    from,
    to,
    name: (generation !== '4G' && OTHER_NAMES[generation][kind]) || NAMES[kind],
    facts: facts.filter(Boolean).join(', '),
    isFault,
  };
}
