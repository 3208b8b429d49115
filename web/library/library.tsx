// What the team keeps ready: templates, and tests that go out every month.
import type { ComponentChildren } from 'preact';
import { useState } from 'preact/hooks';
import { get, send } from '../api/client.ts';
import { SELDOM_MS, useAction, useGet } from '../api/polling.ts';
import { mayWrite, writableSenders } from '../api/session.ts';
import { readMessage } from '../api/trail.ts';
import type { Schedule, Template } from '../api/types.ts';
import { begin, blankDraft } from '../draft/begin.ts';
import { contentOfMessage } from '../draft/follow-up.ts';
import { ModeTag } from '../parts/alert.tsx';
import { Button } from '../parts/controls.tsx';
import { Card, Failed, Page, Problems, Waiting } from '../parts/page.tsx';
import { Rows } from '../parts/rows.tsx';
import { isolated, TIME_ZONE, time } from '../words/format.ts';
import { t } from '../words/words.ts';
import { recurrenceOf } from './schedule.tsx';
import { fieldsOfTemplate } from './start-from.tsx';

interface EntryProps {
  readonly item: Pick<Template, 'name' | 'sender' | 'changedBy' | 'changedAt'>;
  readonly path: string;
  readonly verb: string;
  readonly children?: ComponentChildren;
  open(): Promise<void>;
  refresh(): void;
}

function Entry({ item: { name, sender, changedBy, changedAt }, path, verb, open, refresh, children }: EntryProps) {
  const action = useAction();
  const [isAsking, setAsking] = useState(false);
  const remove = (): void => action.run(() => send('DELETE', path).then(refresh));
  const removal = isAsking ? t.templates.reallyDelete : t.templates.delete;
  return (
    <li class="entry">
      <div>
        <b dir="auto">{name}</b>
        {children}
        <small class="details">
          <bdi>{sender}</bdi> <span>{t.byAt(isolated(changedBy), time(changedAt))}</span>
        </small>
      </div>
      {mayWrite(sender) && (
        <div class="row">
          <Button
            look={isAsking ? 'danger' : 'quiet'}
            label={`${removal}: ${name}`}
            onPress={isAsking ? remove : () => setAsking(true)}
          >
            {removal}
          </Button>
          <Button label={`${verb}: ${name}`} isOff={action.isBusy} onPress={() => action.run(open)}>
            {verb}
          </Button>
        </div>
      )}
      <Failed failure={action.failure} />
    </li>
  );
}

async function openSchedule(id: string): Promise<void> {
  const {
    cap,
    sender,
    name,
    version,
    week,
    weekday,
    time: at,
    timeZone,
    minutes,
  } = await get<Schedule>(`/schedules/${id}`);
  const content = contentOfMessage(await readMessage(cap));
  const monthly = { id, version, name, week, weekday, time: at, timeZone, minutes };
  begin(blankDraft({ ...content, reach: content.places.length > 0 ? 'places' : 'everywhere', sender, monthly }));
}

function newSchedule(): void {
  const level = writableSenders()[0]?.levels.find((one) => one === 'monthly-test');
  const draft = blankDraft({ mode: 'Test', level });
  const when = { week: 1, weekday: 1, time: '12:00', timeZone: TIME_ZONE, minutes: 10 } as const;
  begin({ ...draft, monthly: { id: draft.id, name: t.monthly.title, ...when } });
}

export function Library() {
  const templates = useGet<{ templates: Template[] }>('/templates', SELDOM_MS);
  const schedules = useGet<{ schedules: Schedule[] }>('/schedules', SELDOM_MS);
  return (
    <Page title={t.nav.templates}>
      <div class="narrow">
        <Card title={t.templates.title}>
          <Waiting on={templates} />
          <Rows of={templates.value?.templates} none={t.templates.none}>
            {(item) => (
              <Entry
                key={item.id}
                item={item}
                path={`/templates/${item.id}`}
                verb={t.templates.use}
                open={async () => begin(blankDraft(await fieldsOfTemplate(item.id)))}
                refresh={templates.refresh}
              />
            )}
          </Rows>
        </Card>
        <Card
          title={t.monthly.list}
          beside={writableSenders().length > 0 && <Button onPress={newSchedule}>{t.monthly.add}</Button>}
        >
          <Waiting on={schedules} />
          <Rows of={schedules.value?.schedules} none={t.monthly.none}>
            {(item) => (
              <Entry
                key={item.id}
                item={item}
                path={`/schedules/${item.id}`}
                verb={t.monthly.edit}
                open={() => openSchedule(item.id)}
                refresh={schedules.refresh}
              >
                <p>
                  <ModeTag mode="Test" /> {recurrenceOf(item)}. {t.monthly.nextAt(time(item.nextAt))}
                </p>
                {item.last && (
                  <p>
                    {t.monthly.last[item.last.outcome](time(item.last.at))}{' '}
                    {item.last.alertId && <a href={`#/alerts/${item.last.alertId}`}>{t.write.follow}</a>}
                  </p>
                )}
                <Problems list={item.last?.problems} />
              </Entry>
            )}
          </Rows>
        </Card>
      </div>
    </Page>
  );
}
