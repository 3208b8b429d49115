// Who is signed in, what they may do, and the server's clock.
import { signal } from '@preact/signals';
import { get, isLapsed, send } from './client.ts';
import type { Role, SenderRights, SessionView } from './types.ts';

export const session = signal<SessionView | undefined>(undefined);

let aheadMs = 0;

/** By the server's clock: a workstation's may be wrong, and an alert's times must not be. */
export const now = (): number => Date.now() + aheadMs;

function adopt(view: SessionView): void {
  aheadMs = Date.parse(view.now) - Date.now();
  session.value = view;
  if (view.person) isLapsed.value = false;
}

export async function loadSession(): Promise<true> {
  const before = session.peek();
  const view = await get<SessionView>('/session');
  // Somebody has signed in or out here since this was asked.
  if (session.peek() !== before) return true;
  if (before?.person && !view.person) isLapsed.value = true;
  adopt(view);
  return true;
}

export const signInAs = async (account: string): Promise<void> =>
  adopt(await send('POST', '/session/example', { account }));

export const signOut = async (): Promise<void> => adopt(await send('DELETE', '/session'));

export const hasRole = (role: Role): boolean => session.value?.roles.includes(role) ?? false;

export const rightsOf = (sender: string): SenderRights | undefined =>
  session.value?.senders.find((one) => one.sender === sender);

/** The console holds no key, so it cannot write for a sender that signs. */
export const writableSenders = (): SenderRights[] =>
  session.value?.senders.filter(({ roles, signs }) => roles.includes('author') && !signs) ?? [];

export const mayWrite = (sender: string): boolean => writableSenders().some((one) => one.sender === sender);

export function mayStop(sender: string): boolean {
  const rights = rightsOf(sender);
  return hasRole('operator') || mayWrite(sender) || Boolean(rights?.roles.includes('approver') && !rights.signs);
}
