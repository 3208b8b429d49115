// Drafts are kept in the browser at every keystroke, each person's apart.
import { signal } from '@preact/signals';
import { session } from '../api/session.ts';
import type { Draft } from './draft.ts';

const KEPT_MS = 14 * 86_400_000;

/** Those that the browser had no room for. They last as long as the tab. */
const unsaved = new Map<string, Draft>();

/** Parsed once for each text, so that a draft that has not changed stays the same object. */
const parsed = new Map<string, { text: string; draft: Draft }>();

const changes = signal(0);
addEventListener('storage', () => changes.value++);
addEventListener('beforeunload', (event) => unsaved.size > 0 && event.preventDefault());

const prefix = (): string => `cbc.draft.${session.value?.person?.id}.`;

function read(key: string): Draft | undefined {
  const text = localStorage.getItem(key);
  if (unsaved.has(key) || text === null) return unsaved.get(key);
  if (parsed.get(key)?.text !== text) parsed.set(key, { text, draft: JSON.parse(text) });
  return parsed.get(key)?.draft;
}

export function draftOf(id: string): Draft | undefined {
  changes.value;
  return read(prefix() + id);
}

export const isUnsaved = ({ id }: Draft): boolean => unsaved.has(prefix() + id);

/** The newest first. */
export function allDrafts(): Draft[] {
  changes.value;
  return [...new Set([...Object.keys(localStorage), ...unsaved.keys()])]
    .flatMap((key) => (key.startsWith(prefix()) && read(key)) || [])
    .sort((a, b) => b.changedAt - a.changedAt);
}

export function keep(draft: Draft): void {
  const key = prefix() + draft.id;
  const changed = { ...draft, changedAt: Date.now() };
  try {
    const text = JSON.stringify(changed);
    localStorage.setItem(key, text);
    parsed.set(key, { text, draft: changed });
    unsaved.delete(key);
  } catch {
    unsaved.set(key, changed);
  }
  changes.value++;
}

/** From the draft as it is now, which after a wait may not be the one that the caller saw. */
export function amend(id: string, change: Partial<Draft> | ((draft: Draft) => Partial<Draft>)): void {
  const draft = draftOf(id);
  if (draft) keep({ ...draft, ...(typeof change === 'function' ? change(draft) : change) });
}

export function discard({ id }: Draft): void {
  localStorage.removeItem(prefix() + id);
  unsaved.delete(prefix() + id);
  changes.value++;
}

export function discardOld(): void {
  for (const draft of allDrafts()) if (Date.now() - draft.changedAt > KEPT_MS) discard(draft);
}
