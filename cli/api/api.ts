// The CBC's API as the commands use it. Every request may be repeated: a message that comes twice is stored once.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Preview } from '../../core/alert/preview.ts';
import type { CellEvidence, CellHistory, Report } from '../../core/evidence/view.ts';
import type { Problem } from '../../core/problem.ts';
import type { AlertStatus } from '../../core/status/status.ts';
import type { TrailEvent } from '../../lab/client.ts';
import type { AlertPage, ListQuery } from '../../service/query/list.ts';
import type { NetworkStatus } from '../../service/query/network.ts';
import type { ApiOptions } from '../deployment-options.ts';
import { parseJson } from '../files.ts';
import { printProgress, Refusal } from '../terminal.ts';
import { exchangeWith, type Reply } from './exchange.ts';
import { isPassing, mayHaveArrived, problemsOf } from './failures.ts';
import { targetOf } from './target.ts';

export type Receipt =
  | { readonly outcome: 'stored' | 'repeat'; readonly status: AlertStatus }
  | { readonly outcome: 'ignored'; readonly warnings: readonly Problem[] };

/** Each call throws a `Refusal` unless it succeeds. */
export interface Api {
  readonly url: string;
  preview(cap: Uint8Array): Promise<Preview>;
  post(cap: Uint8Array): Promise<Receipt>;
  status(id: string): Promise<AlertStatus>;
  list(query: ListQuery): Promise<AlertPage>;
  events(id: string, after?: string): Promise<{ events: TrailEvent[]; next: string | null }>;
  report(id: string): Promise<Report>;
  evidence(id: string, cell: string): Promise<CellEvidence>;
  history(cell: string, after?: string): Promise<CellHistory>;
  bytes(path: string): Promise<Buffer>;
  network(): Promise<NetworkStatus>;
  /** An operator's route. With `json` it is a POST. `mark` is a field that its reply has. */
  operate<T extends object>(path: string, mark: keyof T & string, json?: object): Promise<T>;
  /** A call to the tables of `cbc serve`, as store/remote.ts makes it. */
  store(call: object): Promise<{ result?: unknown }>;
}

/** The pause before each further try, unless the reply names one. */
const PAUSES_SECONDS = [0.25, 0.5, 1, 2, 4];
const LONGEST_PAUSE_SECONDS = 60;
const CELLS_PREVIEWED = 100;

const MAY_BE_STORED: Problem = {
  code: 'outcome-unknown',
  message: 'the message may have been stored all the same; see `cbc list`, or run this again, which is safe',
};

export async function openApi(options: ApiOptions): Promise<Api> {
  const target = await targetOf(options);
  const exchange = await exchangeWith(target);

  /** `wasInDoubt`: an earlier try may have arrived. */
  async function call(path: string, body?: Uint8Array): Promise<Reply & { wasInDoubt: boolean }> {
    let wasInDoubt = false;
    for (let tries = 0; ; tries++) {
      const result = await exchange(path, body);
      if ('status' in result && result.status < 300) return { ...result, wasInDoubt };
      wasInDoubt ||= path === '/alerts' && mayHaveArrived(result);
      // A CBC that has just gone away may be starting again. One that was never there is not waited for.
      const mayPass = isPassing(result) || (tries > 0 && 'error' in result);
      const pause = mayPass ? PAUSES_SECONDS[tries] : undefined;
      if (pause === undefined)
        throw new Refusal([...problemsOf(result, target), ...(wasInDoubt ? [MAY_BE_STORED] : [])]);
      const asked = 'status' in result && /^\d+$/.test(result.retryAfter ?? '') ? Number(result.retryAfter) : pause;
      const seconds = Math.min(asked, LONGEST_PAUSE_SECONDS);
      printProgress(`${'status' in result ? `HTTP ${result.status}` : 'No reply'}: trying again in ${seconds} s.`);
      await sleep(1000 * seconds);
    }
  }

  /** Whatever else answers at that URL lacks the `marks` of a CBC's reply. */
  function jsonOf<T extends object>(reply: Reply, ...marks: string[]): T {
    const value = parseJson(reply.bytes.toString());
    if (typeof value === 'object' && value !== null && marks.some((mark) => mark in value)) return value as T;
    throw new Refusal(problemsOf(reply, target));
  }

  return {
    url: target.url,

    async post(cap) {
      const reply = await call('/alerts', cap);
      const body = jsonOf<AlertStatus | Receipt>(reply, 'broadcasts', 'outcome');
      if ('outcome' in body) return body;
      return { outcome: reply.status === 202 || reply.wasInDoubt ? 'stored' : 'repeat', status: body };
    },

    preview: async (cap) =>
      jsonOf(await call(`/alerts/preview?cells=${CELLS_PREVIEWED}&known=true`, cap), 'broadcasts'),
    status: async (id) => jsonOf(await call(`/alerts/${id}`), 'broadcasts'),
    list: async (query) => jsonOf(await call(`/alerts${queryOf({ ...query })}`), 'alerts'),
    events: async (id, after) => jsonOf(await call(`/alerts/${id}/events${queryOf({ after })}`), 'events'),
    report: async (id) => jsonOf(await call(`/alerts/${id}/report`), 'texts'),
    evidence: async (id, cell) => jsonOf(await call(`/alerts/${id}/cells/${encodeURIComponent(cell)}`), 'spells'),
    history: async (cell, after) =>
      jsonOf(await call(`/cells/${encodeURIComponent(cell)}${queryOf({ after })}`), 'alerts'),
    bytes: async (path) => (await call(path)).bytes,
    operate: async (path, mark, json) => jsonOf(await call(path, json && Buffer.from(JSON.stringify(json))), mark),
    network: async () => jsonOf(await call('/network'), 'connectors'),
    store: async (json) => jsonOf(await call('/store', Buffer.from(JSON.stringify(json))), 'result'),
  };
}

/** A space is written %20, as a signature has it: a + could be read either way. */
function queryOf(parameters: Readonly<Record<string, string | number | undefined>>): string {
  const pairs = Object.entries(parameters).flatMap(([name, value]) =>
    value === undefined ? [] : [`${name}=${encodeURIComponent(value)}`],
  );
  return pairs.length > 0 ? `?${pairs.join('&')}` : '';
}
