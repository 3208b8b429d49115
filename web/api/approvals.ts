// The messages that wait for a second person. Every screen tells of them, so the header keeps them up to date.
import { signal } from '@preact/signals';
import { get } from './client.ts';
import type { Approval } from './types.ts';

export const waiting = signal<readonly Approval[]>([]);

export async function loadApprovals(): Promise<Approval[]> {
  const { approvals } = await get<{ approvals: Approval[] }>('/approvals');
  waiting.value = approvals.filter(({ state }) => state === 'awaiting-approval');
  return approvals;
}
