// The HTTP API as a sender or a tester uses it.

import type { Sample } from '../core/delivery/summary.ts';
import type { Problem } from '../core/problem.ts';
import type { Alarm, AlarmState } from '../core/status/alarm.ts';
import type { AuditEvent } from '../core/status/audit.ts';
import type { AlertStatus } from '../core/status/status.ts';
import type { FaultsInput, OnAir } from './simulator/simulator.ts';

export interface Posted {
  readonly httpStatus: number;
  readonly location: string | null;
  readonly body:
    | AlertStatus
    | {
        readonly outcome: 'refused' | 'ignored';
        readonly problems: readonly Problem[];
        readonly warnings: readonly Problem[];
      };
}

/** An entry of `/alerts/{id}/events`, with the fields that any type of entry has. */
export interface TrailEvent {
  readonly at: string;
  readonly type: AuditEvent['type'];
  readonly mme?: string;
  readonly procedure?: 'write' | 'stop';
  readonly messageId?: number;
  readonly serial?: number;
  readonly cells?: Sample;
  readonly meaning?: string;
  readonly cellOutcomes?: readonly { readonly outcome: string; readonly cause?: number; readonly cells: Sample }[];
  readonly [field: string]: unknown;
}

export interface AlarmMessage extends Alarm {
  readonly state: AlarmState;
  readonly severity: string;
  readonly at: string;
  readonly action?: string;
  readonly subject: string;
}

export interface Client {
  post(cap: Uint8Array | string, waitSeconds?: number): Promise<Posted>;
  status(id: string, waitSeconds?: number): Promise<AlertStatus>;
  /** The whole trail, over all its pages. */
  events(id: string): Promise<TrailEvent[]>;
  air(): Promise<OnAir[]>;
  alarms(): Promise<AlarmMessage[]>;
  setFaults(faults: FaultsInput): Promise<void>;
  restart(enb: string): Promise<void>;
  fail(cells: readonly string[]): Promise<void>;
  /** Any route that answers JSON. It throws unless the answer is a success. */
  json<T>(method: string, path: string, body?: unknown): Promise<T>;
}

const headers = { accept: 'application/json' };

export function clientOf(url: string): Client {
  async function json<T>(method: string, path: string, body?: unknown): Promise<T> {
    const response = await fetch(url + path, {
      method,
      headers,
      body: body === undefined ? undefined : JSON.stringify(body),
    });
    if (!response.ok) throw new Error(`${method} ${path} was answered ${response.status}: ${await response.text()}`);
    return (await response.json()) as T;
  }

  return {
    json,

    async post(cap, waitSeconds = 0) {
      const response = await fetch(`${url}/alerts?wait=${waitSeconds}`, {
        method: 'POST',
        headers,
        body: Buffer.from(cap),
      });
      const body = (await response.json()) as Posted['body'];
      return { httpStatus: response.status, location: response.headers.get('location'), body };
    },

    async events(id) {
      const events: TrailEvent[] = [];
      for (let query: string | null = ''; query !== null; ) {
        const page: { events: TrailEvent[]; next: string | null } = await json('GET', `/alerts/${id}/events${query}`);
        events.push(...page.events);
        query = page.next && `?after=${page.next}`;
      }
      return events;
    },

    status: (id, waitSeconds = 0) => json('GET', `/alerts/${id}?wait=${waitSeconds}`),
    air: () => json('GET', '/lab/air'),
    alarms: () => json('GET', '/lab/alarms'),
    setFaults: async (faults) => void (await json('PUT', '/lab/faults', faults)),
    restart: async (enb) => void (await json('POST', '/lab/restart', { enb })),
    fail: async (cells) => void (await json('POST', '/lab/failure', { cells })),
  };
}
