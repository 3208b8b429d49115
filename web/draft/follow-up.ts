// The drafts that begin from an alert, or from a CAP message.
import { formatCapTime } from '../../core/cap/time.ts';
import type { Level } from '../../core/cbs/levels.ts';
import type { Reading, Status } from '../api/types.ts';
import { type Content, type Draft, MODES, modeOf, newDraft, type Place, type Purpose } from './draft.ts';

/** How long a correction or a late all-clear is on air, unless the officer says otherwise. */
const SEQUEL_MINUTES = 30;

const distinct = <T>(items: readonly T[]): T[] => [...new Map(items.map((one) => [JSON.stringify(one), one])).values()];

/** Each language repeats the areas under names of its own. The first name stands. */
export function placesOf(messages: readonly Reading[]): Place[] {
  const all = messages.flatMap(({ infos }) => infos.flatMap(({ places }) => places));
  const groups = Map.groupBy(all, ({ shapes, geocodes }) => JSON.stringify([shapes, geocodes]));
  return [...groups.values()].flatMap((same) => same.slice(0, 1));
}

/** Whether it says more than one level, time and area, with one text for each language. */
export function isMixed({ infos }: Reading): boolean {
  const parts = infos.map(({ level, effective, expires, places }) => [
    [level, effective, expires],
    places.map(({ shapes, geocodes }) => [shapes, geocodes]),
  ]);
  return distinct(parts).length > 1 || distinct(infos.map(({ language }) => language)).length < infos.length;
}

/** A message with no area gives none: the whole network is only ever chosen by hand. */
export function contentOfMessage(message: Reading): Omit<Content, 'end'> {
  const [first] = message.infos;
  return {
    mode: MODES.find((mode) => mode === message.status),
    level: first?.level ?? undefined,
    grade: first && { severity: first.severity, urgency: first.urgency, certainty: first.certainty },
    event: first?.event ?? '',
    texts: distinct(message.infos.map(({ language, text }) => ({ language, text }))),
    reach: 'places',
    places: placesOf([message]),
  };
}

export const isStanding = ({ state }: Pick<Status, 'state'>): boolean =>
  !['stopping', 'stopped', 'expired'].includes(state);

/** Needs only the status, so that an alert can be stopped when nothing else can be read. */
export function stopDraft(alert: Status, purpose: Purpose): Draft {
  const { id, revision, sender, identifier, status, receivedAt, broadcasts } = alert;
  // Any message of the chain stands for the alert, and no reference is matched by its time.
  const references = `${sender},${identifier},${formatCapTime(Date.parse(receivedAt))}`;
  const standing = broadcasts.filter(isStanding);
  const shown = standing.length > 0 ? standing : broadcasts;
  return newDraft({
    purpose,
    sender,
    mode: modeOf(status),
    level: shown[0]?.level as Level | undefined,
    texts: distinct(shown.map(({ language, text }) => ({ language, text }))),
    target: { id, revision, references },
  });
}

export function updateDraft(alert: Status, messages: readonly Reading[]): Draft {
  const draft = stopDraft(alert, 'update');
  const last = messages.at(-1);
  const first = alert.broadcasts.find(isStanding);
  const given = last && contentOfMessage(last);
  const references = last ? `${alert.sender},${last.identifier},${last.sent}` : draft.target?.references;
  return {
    ...draft,
    event: given?.event ?? '',
    grade: given?.grade,
    period: first?.period,
    reach: 'kept',
    places: placesOf(messages.filter((message) => placesOf([message]).length > 0).slice(-1)),
    start: first?.state === 'scheduled' ? Date.parse(first.startsAt) : 'now',
    end: first?.expiresAt ? { at: Date.parse(first.expiresAt) } : 'never',
    target: { id: alert.id, revision: alert.revision, references, isMixed: last && isMixed(last) },
  };
}

/**
 * A correction or an all-clear. It takes the place of a standing alert, and follows one that is over as a new Alert.
 * A correction is for all who were ever told, so it goes to every area that the alert has had.
 */
export function sequelDraft(
  alert: Status,
  messages: readonly Reading[],
  purpose: 'correct' | 'all-clear',
  allClearLevel: Level | null,
): Draft {
  const update = updateDraft(alert, messages);
  const stands = isStanding(alert);
  const [first] = messages;
  const wasEverywhere = first ? placesOf([first]).length === 0 : false;
  const isEverywhere = alert.broadcasts.some(({ wholeNetwork }) => wholeNetwork);
  const isMild = purpose === 'all-clear' && alert.status === 'Actual';
  const reach = (): Draft['reach'] => {
    if (stands) return purpose === 'all-clear' || isEverywhere || wasEverywhere ? 'kept' : 'places';
    return isEverywhere || wasEverywhere ? 'everywhere' : 'places';
  };
  return {
    ...update,
    purpose,
    // Where the network names no level for an all-clear, it is a text like any other, and the officer chooses one.
    isEnding: purpose === 'all-clear' && stands && allClearLevel !== null,
    ...(isMild && { level: allClearLevel ?? undefined, grade: undefined }),
    texts: distinct(update.texts.map(({ language }) => ({ language, text: '' }))),
    reach: reach(),
    places: placesOf(messages),
    start: 'now',
    end: { minutes: SEQUEL_MINUTES },
    period: undefined,
    target: stands ? update.target : { id: alert.id },
  };
}

/** A message that waits for approval, or was sent back. Under the same identifier, the draft takes its place. */
export function redraft(message: Reading, alertId?: string): Draft {
  const content = contentOfMessage(message);
  const { sender, identifier, references, msgType, infos } = message;
  const isUpdate = msgType === 'Update';
  const { effective, expires, isAllClear } = infos[0] ?? {};
  return newDraft({
    ...content,
    sender,
    identifier,
    purpose: isUpdate ? (isAllClear ? 'all-clear' : 'update') : 'alert',
    isEnding: isUpdate && isAllClear,
    reach: content.places.length > 0 ? 'places' : isUpdate ? 'kept' : 'everywhere',
    start: effective ? Date.parse(effective) : 'now',
    end: expires ? { at: Date.parse(expires) } : 'never',
    period: infos[0]?.period ?? undefined,
    target: isUpdate ? { id: alertId ?? message.follows ?? '', references, isMixed: isMixed(message) } : undefined,
  });
}
