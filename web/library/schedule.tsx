// The last step of a monthly test: on which day it goes out.
import { send } from '../api/client.ts';
import { useAction } from '../api/polling.ts';
import { rightsOf } from '../api/session.ts';
import { setting } from '../api/setting.ts';
import { capOf } from '../draft/cap.ts';
import { gapsOf, type Monthly } from '../draft/draft.ts';
import { discard } from '../draft/storage.ts';
import { Phones } from '../parts/alert.tsx';
import { Button, Field, Select } from '../parts/controls.tsx';
import { Card, Failed, Page } from '../parts/page.tsx';
import { go } from '../shell/route.ts';
import { t } from '../words/words.ts';
import type { Editing } from '../write/editing.ts';
import { ReachFigures, useReach, whereWords } from '../write/reach.tsx';
import { useConfirmation } from '../write/summary.tsx';

const WEEKS = [1, 2, 3, 4, 'last'] as const;
const WEEKDAYS = [1, 2, 3, 4, 5, 6, 7];
const MINUTES = [5, 10, 15, 30, 60];

/** 1 January 2024 was a Monday. */
const weekdayName = (day: number): string => new Date(2024, 0, day).toLocaleDateString(t.locale, { weekday: 'long' });

export const recurrenceOf = ({ week, weekday, time, timeZone }: Monthly): string =>
  t.monthly.recurrence(t.monthly.weeks[week], weekdayName(weekday), time, timeZone);

const optionsOf = <T,>(values: readonly T[], name: (value: T) => string) =>
  [...new Set(values)].map((value) => ({ value, label: name(value) }));

export function SchedulePage({ draft, change }: Editing) {
  const { monthly, mode, level, texts, sender } = draft;
  const action = useAction();
  const reached = useReach(draft);
  const [confirmation, isConfirmed] = useConfirmation(reached.value?.wholeNetwork ?? false);
  const back = { to: `/write/${draft.id}`, label: t.check.back };
  if (!monthly || gapsOf(draft).length > 0) return <Page title={t.check.unfinished} back={back} />;

  const bound = <K extends keyof Monthly>(key: K) => ({
    value: monthly[key],
    onValue: (value: Monthly[K]) => change({ monthly: { ...monthly, [key]: value } }),
  });
  const save = async (): Promise<void> => {
    const { id, ...fields } = monthly;
    // The server sets each month's times. Without any of the clock's, a repeated save is the same save.
    const cap = capOf({ ...draft, start: 'now', end: 'never' }, setting().rules, draft.changedAt);
    await send('PUT', `/schedules/${id}`, { ...fields, cap });
    go('/templates', { replace: true });
    discard(draft);
  };
  const zones = [monthly.timeZone, ...Intl.supportedValuesOf('timeZone')].sort();
  const isReady = reached.isCurrent && reached.value && isConfirmed && monthly.name.trim() && monthly.time;
  return (
    <Page title={t.monthly.title} mode={mode} back={back}>
      <div class="narrow">
        <Card title={t.when.title}>
          <Field label={t.monthly.name} maxLength={100} {...bound('name')} />
          <div class="row ends">
            <Select
              label={t.monthly.week}
              options={optionsOf(WEEKS, (week) => t.monthly.weeks[week])}
              {...bound('week')}
            />
            <Select label={t.monthly.weekday} options={optionsOf(WEEKDAYS, weekdayName)} {...bound('weekday')} />
            <Field label={t.monthly.time} type="time" {...bound('time')} />
          </div>
          <div class="row ends">
            <Select label={t.monthly.zone} options={optionsOf(zones, String)} {...bound('timeZone')} />
            <Select
              label={t.monthly.lasts}
              options={optionsOf([...MINUTES, monthly.minutes], (n) => t.duration(60 * n))}
              {...bound('minutes')}
            />
          </div>
        </Card>
        <Card title={t.check.what}>
          <p class="lead">{t.monthly.lead(recurrenceOf(monthly), whereWords(draft, reached.value))}</p>
          <ReachFigures reached={reached} />
          <Phones mode={mode} texts={texts.map((text) => ({ ...text, level }))} />
        </Card>
        <section class="card decide" aria-label={t.check.decide}>
          {rightsOf(sender)?.approval === 'required' && <p>{t.monthly.approval}</p>}
          {confirmation}
          <Failed failure={action.failure} />
          <Button look="send" isOff={!isReady || action.isBusy} onPress={() => action.run(save)}>
            {t.monthly.save}
          </Button>
        </section>
      </div>
    </Page>
  );
}
