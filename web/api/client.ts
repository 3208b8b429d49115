// The HTTP API. Its paths are relative, since on AWS everything lies under the name of a stage.
import { signal } from '@preact/signals';
import type { Problem } from '../../core/problem.ts';
import { t } from '../words/words.ts';

const PATIENCE_MS = 20_000;

/** A status of 0 means that no answer came. */
export class Failure extends Error {
  readonly status: number;
  readonly problems: readonly Problem[];

  constructor(status: number, problems: readonly Problem[]) {
    super(problems[0]?.message);
    this.status = status;
    this.problems = problems;
  }

  /** Whether the server may have done what was asked all the same. */
  get isUnsure(): boolean {
    return this.status === 0 || this.status >= 500;
  }
}

export function failureOf(error: unknown): Failure {
  return error instanceof Failure ? error : new Failure(0, [{ code: 'no-answer', message: t.failure.noAnswer }]);
}

/** The server has said that the sign-in no longer holds. */
export const isLapsed = signal(false);

export const urlOf = (path: string): string => new URL(`..${path}`, location.href).href;

async function call(method: string, path: string, body?: BodyInit, type?: string): Promise<Response> {
  const response = await fetch(urlOf(path), {
    method,
    body,
    headers: { accept: 'application/json', 'cbc-console': '1', ...(type && { 'content-type': type }) },
    signal: AbortSignal.timeout(PATIENCE_MS),
  });
  if (response.ok) return response;
  if (response.status === 401) isLapsed.value = true;
  const { problems }: { problems?: Problem[] } = await response.json().catch(() => ({}));
  throw new Failure(response.status, problems ?? [{ code: 'http', message: t.failure.http(response.status) }]);
}

export const get = async <T>(path: string): Promise<T> => (await call('GET', path)).json();

export const getBytes = async (path: string): Promise<Blob> => (await call('GET', path)).blob();

export async function send<T>(method: 'POST' | 'PUT' | 'DELETE', path: string, value?: object): Promise<T> {
  return (await call(method, path, value && JSON.stringify(value), value && 'application/json')).json();
}

export async function postCap<T>(path: string, cap: string | Blob): Promise<T> {
  return (await call('POST', path, cap, 'application/xml')).json();
}
