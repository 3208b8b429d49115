// What a message will do, in words. The author reads it before sending, and the approver before approving.
import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { now } from '../api/session.ts';
import type { Mode } from '../draft/draft.ts';
import { Field } from '../parts/controls.tsx';
import { Facts } from '../parts/page.tsx';
import { languageName, list, time } from '../words/format.ts';
import { levelName, t } from '../words/words.ts';

export interface Planned {
  readonly language: string;
  readonly level: string;
  readonly text: string;
  readonly period: number;
  readonly startsAt: string;
  readonly expiresAt: string | null;
  readonly wholeNetwork: boolean;
}

const SOON_MS = 30_000;

const each = (broadcasts: readonly Planned[], words: (broadcast: Planned) => string): string =>
  list([...new Set(broadcasts.map(words))]);

export const startOf = ({ startsAt }: Pick<Planned, 'startsAt'>): string =>
  Date.parse(startsAt) > now() + SOON_MS ? t.check.at(time(startsAt)) : t.check.atOnce;

export function lead(mode: Mode, broadcasts: readonly Planned[], where: string): string {
  const levels = each(broadcasts, ({ level }) => levelName(level));
  return t.check.lead[mode](levels, where, each(broadcasts, startOf));
}

export function Plan({
  sender,
  broadcasts,
  more = [],
}: {
  sender: string;
  broadcasts: readonly Planned[];
  more?: readonly (readonly [string, ComponentChildren] | false | undefined)[];
}) {
  const until = ({ expiresAt }: Planned): string => (expiresAt ? time(expiresAt) : t.when.never);
  return (
    <Facts
      rows={[
        [t.check.languages, each(broadcasts, ({ language }) => languageName(language))],
        [t.check.ends, each(broadcasts, until)],
        [t.check.repeats, t.check.every(each(broadcasts, ({ period }) => t.duration(period)))],
        [t.kind.sender, <bdi key="sender">{sender}</bdi>],
        ...more,
      ]}
    />
  );
}

/** The field in which an alert to the whole network is confirmed, and whether it has been. It is never remembered. */
export function useConfirmation(isNeeded: boolean): [field: ComponentChildren, isConfirmed: boolean] {
  const [typed, setTyped] = useState('');
  const { phrase } = t.check;
  const field = isNeeded && (
    <div class="confirm">
      <Field label={t.check.confirm(phrase)} value={typed} onValue={setTyped} />
    </div>
  );
  return [field, !isNeeded || typed.trim().toLowerCase() === phrase.toLowerCase()];
}
