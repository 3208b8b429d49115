import { useMemo, useState } from 'preact/hooks';
import type { ToldEvent } from '../../core/status/audit-wording.ts';
import { urlOf } from '../api/client.ts';
import { OFTEN_MS, useLoaded } from '../api/polling.ts';
import { type Bookmark, trailOf } from '../api/trail.ts';
import type { TrailEvent } from '../api/types.ts';
import { Button, Choice } from '../parts/controls.tsx';
import { Card, Waiting } from '../parts/page.tsx';
import { time } from '../words/format.ts';
import { t } from '../words/words.ts';

const SHOWN = 30;

/** A Cancel says in its note why the alert was stopped. */
function noteOf(event: TrailEvent): string | undefined {
  if (event.type !== 'message' || event.msgType !== 'Cancel' || !event.cap) return undefined;
  return new DOMParser().parseFromString(event.cap, 'application/xml').querySelector('note')?.textContent;
}

const phrasesOf = (event: TrailEvent) => t.phrasesOf({ ...event, note: noteOf(event) } as unknown as ToldEvent);

export function Timeline({ id, isOver }: { id: string; isOver: boolean }) {
  const bookmark = useMemo((): Bookmark => ({ before: [] }), []);
  const trail = useLoaded(id, () => trailOf(id, bookmark), { everyMs: OFTEN_MS * (isOver ? 5 : 1) });
  const [isFull, setFull] = useState(false);
  const [most, setMost] = useState(SHOWN);
  const told = useMemo(
    () => trail.value?.map((event, key) => ({ event, key, phrases: phrasesOf(event) })),
    [trail.value],
  );
  const lines = (told ?? [])
    .filter(({ event, phrases }) => isFull || !('procedure' in event) || phrases.some(({ isFault }) => isFault))
    .reverse();
  return (
    <Card title={t.timeline.title}>
      <Choice
        label={t.timeline.show}
        options={[
          { value: false, label: t.timeline.main },
          { value: true, label: t.timeline.full },
        ]}
        value={isFull}
        onValue={setFull}
      />
      <Waiting on={trail} />
      <ol class="timeline" reversed>
        {lines.slice(0, most).map(({ event, key, phrases }) => (
          <li key={key} class={phrases.some(({ isFault }) => isFault) ? 'failing' : undefined}>
            <time dateTime={event.at}>{time(event.at, 'seconds')}</time>
            <span>
              {'pool' in event && <b>{('mme' in event && event.mme) || event.pool}: </b>}
              {event.type === 'message' && event.outcome === 'stored' && <b>{t.timeline.taken[event.msgType]}: </b>}
              {phrases.map(({ text }) => text).join('; ')}{' '}
              {event.type === 'message' && (
                <a href={urlOf(event.capUrl)} download={`${id}-${key}.xml`}>
                  {t.timeline.cap}
                </a>
              )}
            </span>
          </li>
        ))}
      </ol>
      {lines.length > most && <Button onPress={() => setMost(most * 4)}>{t.more}</Button>}
    </Card>
  );
}
