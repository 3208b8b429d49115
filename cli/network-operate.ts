// `cbc network drain`, `resume` and `acknowledge`.
import type { NetworkStatus } from '../service/query/network.ts';
import { openApi } from './api/api.ts';
import type { ApiOptions } from './deployment-options.ts';
import { oneLine, print, printJson } from './terminal.ts';

export const peerPath = (peer: string): string => `/network/peers/${encodeURIComponent(peer)}`;

async function operate(path: string, json: object, done: string, options: ApiOptions): Promise<boolean> {
  const network = await (await openApi(options)).operate<NetworkStatus>(path, 'connectors', json);
  if (options.json) printJson(network);
  else print(oneLine(done));
  return true;
}

export function drain(peer: string, options: ApiOptions & { readonly reason: string }): Promise<boolean> {
  const done = `${peer} is drained. Within a few seconds it gets no more requests, unless no other peer of its pool answers.`;
  return operate(`${peerPath(peer)}/drain`, { reason: options.reason }, done, options);
}

export function resume(peer: string, options: ApiOptions): Promise<boolean> {
  return operate(`${peerPath(peer)}/resume`, {}, `${peer} is in use again.`, options);
}

export function acknowledge(key: string, options: ApiOptions & { readonly note?: string }): Promise<boolean> {
  const done = `${key} is acknowledged. It stays open, and is told again only if it doubles or clears.`;
  return operate('/network/alarms/acknowledge', { key, note: options.note }, done, options);
}
