// Saving, finding and deleting what a sender's team keeps. Each step may be repeated, and is in the trail of actions.
import { actsFor, type Caller, needsRole } from '../../core/access/caller.ts';
import { actorOf } from '../../core/approval/approval.ts';
import { digestOf } from '../../core/digest.ts';
import { KEPT_ID, type Kept } from '../../core/library/template.ts';
import { quote } from '../../core/problem.ts';
import { isoTime } from '../../core/words.ts';
import { ACTIONS_TRAIL } from '../../store/audit.ts';
import type { StoredTemplate } from '../../store/library.ts';
import type { Shelf } from '../../store/shelf.ts';
import type { Services, Store } from '../../store/store.ts';
import { RequestError, valueOrRefusal } from '../http/answer.ts';

export interface Kind<T extends StoredTemplate> {
  readonly noun: string;
  shelfIn(store: Store): Shelf<T>;
}

export type Saved = Pick<Kept, 'id' | 'sender' | 'name'> & { readonly version?: number; readonly body: string };

/** They are all read at once. */
const MAX_KEPT = 500;

const subjectOf = ({ id, name, sender, version }: Kept): string =>
  `${quote(name, 120)} of ${quote(sender)}, ${id}, version ${version}`;

export function shown<T extends StoredTemplate>({
  body: _body,
  author: _author,
  save: _save,
  ...rest
}: T): Omit<T, 'body' | 'author' | 'save'> {
  return rest;
}

export async function listKept<T extends StoredTemplate>(
  kind: Kind<T>,
  caller: Caller,
  { store }: Services,
): Promise<T[]> {
  const all = (await kind.shelfIn(store).all()).map(({ value }) => value);
  return all.filter(({ sender }) => actsFor(caller, sender)).sort((a, b) => a.name.localeCompare(b.name));
}

export async function findKept<T extends StoredTemplate>(
  kind: Kind<T>,
  id: string,
  caller: Caller,
  { store }: Services,
): Promise<[T, body: string]> {
  const item = KEPT_ID.test(id) ? (await kind.shelfIn(store).get(id))?.value : undefined;
  if (!item || !actsFor(caller, item.sender))
    throw new RequestError(404, 'not-found', `there is no ${kind.noun} ${quote(id)}`);
  return [item, Buffer.from(await store.blobs.get(item.body)).toString()];
}

/** `complete` adds what its kind has besides. */
export async function saveKept<T extends StoredTemplate>(
  kind: Kind<T>,
  saved: Saved,
  complete: (item: StoredTemplate, before?: T) => T,
  caller: Caller,
  { store, now }: Services,
): Promise<T> {
  const { id, sender, name, version = 0 } = saved;
  if (!KEPT_ID.test(id))
    throw new RequestError(404, 'not-found', 'an id has up to 64 letters, digits, dashes and underscores');
  valueOrRefusal(needsRole(caller, ['author'], sender));
  const shelf = kind.shelfIn(store);
  const author = actorOf(caller);
  const save = digestOf([saved, author]);
  const body = await store.blobs.put(Buffer.from(saved.body));

  let stored = await shelf.get(id);
  while (stored?.value.save !== save) {
    const before = stored?.value;
    if (before && !needsRole(caller, ['author'], before.sender).ok) {
      throw new RequestError(403, 'wrong-sender', `that id is taken by a ${kind.noun} that you may not change`);
    }
    if ((before?.version ?? 0) !== version) {
      const what = before ? `was saved by ${before.changedBy}` : 'was deleted';
      throw new RequestError(
        409,
        'changed',
        `this ${kind.noun} ${what} in the meantime; open it again, or save yours under another name`,
      );
    }
    if (!before && (await shelf.all()).filter(({ value }) => value.sender === sender).length >= MAX_KEPT) {
      throw new RequestError(422, 'too-many', `this sender has ${MAX_KEPT} already; delete one`);
    }
    const item = {
      id,
      sender,
      name,
      version: version + 1,
      changedBy: author.name,
      changedAt: isoTime(now()),
      body,
      author,
      save,
    };
    stored = (await shelf.put(id, complete(item, before), stored)) ?? (await shelf.get(id));
  }
  const item = (stored as { value: T }).value;
  const event = {
    type: 'action',
    action: `saved a ${kind.noun}`,
    subject: subjectOf(item),
    caller: caller.name,
  } as const;
  await store.audit.appendOnce(ACTIONS_TRAIL, [{ at: Date.parse(item.changedAt), ...event }]);
  return item;
}

/** Another sender's is answered as one that is gone already. */
export async function deleteKept<T extends StoredTemplate>(
  kind: Kind<T>,
  id: string,
  caller: Caller,
  { store, now }: Services,
): Promise<void> {
  const shelf = kind.shelfIn(store);
  const stored = KEPT_ID.test(id) ? await shelf.get(id) : undefined;
  if (!stored || !actsFor(caller, stored.value.sender)) return;
  valueOrRefusal(needsRole(caller, ['author'], stored.value.sender));
  // First, since nothing would be left to tell of it.
  const event = {
    type: 'action',
    action: `deleted a ${kind.noun}`,
    subject: subjectOf(stored.value),
    caller: caller.name,
  } as const;
  await store.audit.append(ACTIONS_TRAIL, [{ at: now(), ...event }]);
  if (!(await shelf.remove(id, stored)) && (await shelf.get(id))) {
    throw new RequestError(409, 'changed', `this ${kind.noun} changed just now, and is not deleted; try again`);
  }
}
