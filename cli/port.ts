import { type Refusal, refusal } from './terminal.ts';

export function portRefusal(port: number | undefined, code: string | undefined): Refusal {
  if (code === 'EADDRNOTAVAIL') return refusal('bad-host', '--host is no address of this machine');
  const fault = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`;
  return refusal('port-unavailable', `port ${port} ${fault}; give another with --port, or 0 for any`);
}
