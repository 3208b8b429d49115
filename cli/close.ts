import { meaningOf } from '../core/status/states.ts';
import type { AlertStatus } from '../core/status/status.ts';
import { findAlert } from './api/alerts.ts';
import { openApi } from './api/api.ts';
import type { ApiOptions } from './deployment-options.ts';
import { oneLine, print, printJson } from './terminal.ts';

export async function close(name: string, options: ApiOptions & { readonly reason: string }): Promise<boolean> {
  const api = await openApi(options);
  const { id } = await findAlert(api, name);
  const status = await api.operate<AlertStatus>(`/alerts/${id}/close?wait=10`, 'broadcasts', {
    reason: options.reason,
  });
  if (options.json) printJson(status);
  else print(oneLine(`Alert ${id} is closed, and ${status.state}. ${meaningOf(status)}`));
  return true;
}
