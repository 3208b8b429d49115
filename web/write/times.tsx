import { now } from '../api/session.ts';
import type { End } from '../draft/draft.ts';
import { Choice, Field } from '../parts/controls.tsx';
import { Card } from '../parts/page.tsx';
import { localInput, TIME_ZONE, time } from '../words/format.ts';
import { t } from '../words/words.ts';
import type { Editing } from './editing.ts';

const HOUR_MS = 3_600_000;
const MINUTES = [30, 60, 180, 720];

function TimeField({ label, at, onValue }: { label: string; at: number | null; onValue(at: number | null): void }) {
  return (
    <Field
      label={label}
      type="datetime-local"
      // The browser's own field may show the month first, or a 12-hour clock.
      hint={at === null ? undefined : time(at)}
      value={at === null ? '' : localInput(at)}
      onValue={(text) => onValue(/^\d{4}-/.test(text) ? new Date(text).getTime() : null)}
    />
  );
}

export function When({ draft: { start, end }, change }: Editing) {
  const from = typeof start === 'number' ? start : now();
  const chosen = end === 'never' ? end : 'at' in end ? 'at' : end.minutes;
  const endOf = (value: typeof chosen): End => {
    if (value === 'at') return { at: Math.ceil(from / HOUR_MS + 1) * HOUR_MS };
    return value === 'never' ? value : { minutes: value };
  };
  const minutes = [...new Set([...MINUTES, ...(typeof chosen === 'number' ? [chosen] : [])])].sort((a, b) => a - b);
  return (
    <Card title={t.when.title} beside={<small>{t.when.zone(TIME_ZONE)}</small>}>
      <Choice
        label={t.when.start}
        options={[
          { value: true, label: t.when.now },
          { value: false, label: t.when.later },
        ]}
        value={start === 'now'}
        onValue={(isNow) => change({ start: isNow ? 'now' : Math.ceil(now() / HOUR_MS) * HOUR_MS })}
      />
      {start !== 'now' && <TimeField label={t.when.startAt} at={start} onValue={(at) => change({ start: at })} />}
      <Choice<typeof chosen>
        label={t.when.end}
        options={[
          ...minutes.map((value) => ({ value, label: t.when.after(value) })),
          { value: 'at', label: t.when.atTime },
          { value: 'never', label: t.when.never },
        ]}
        value={chosen}
        onValue={(value) => change({ end: endOf(value) })}
      />
      {typeof end === 'object' && 'at' in end && (
        <TimeField label={t.when.endAt} at={end.at} onValue={(at) => change({ end: { at } })} />
      )}
    </Card>
  );
}
