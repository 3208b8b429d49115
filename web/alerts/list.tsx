// The first screen: what is on air, where, and what has been.
import { useMemo, useState } from 'preact/hooks';
import { byAttention } from '../../core/status/states.ts';
import { get } from '../api/client.ts';
import { OFTEN_MS, SELDOM_MS, useLoaded } from '../api/polling.ts';
import { now } from '../api/session.ts';
import type { Coverage, Listed } from '../api/types.ts';
import { pageOf } from '../draft/begin.ts';
import { modeOf } from '../draft/draft.ts';
import { allDrafts } from '../draft/storage.ts';
import { MapView } from '../map/map.tsx';
import type { Mark } from '../map/marks.ts';
import { AlertBadge, areasOf, ModeTag, Share } from '../parts/alert.tsx';
import { Button, Field } from '../parts/controls.tsx';
import { Card, Page, Waiting } from '../parts/page.tsx';
import { Row, Rows } from '../parts/rows.tsx';
import { time } from '../words/format.ts';
import { levelName, t } from '../words/words.ts';
import { marksOf } from './coverage.tsx';

const MAPPED = 12;
const PAGE = 10;

/** A page can be short, or empty, and still have a next one. */
async function listOf(query: string, most: number): Promise<{ alerts: Listed[]; hasMore: boolean }> {
  const alerts: Listed[] = [];
  let after = '';
  do {
    const path = `/alerts?${query}&limit=${Math.min(100, most - alerts.length)}${after}`;
    const page = await get<{ alerts: Listed[]; next: string | null }>(path);
    alerts.push(...page.alerts);
    after = page.next === null ? '' : `&after=${encodeURIComponent(page.next)}`;
  } while (after && alerts.length < most);
  return { alerts, hasMore: after !== '' };
}

function AlertRow({ alert }: { alert: Listed }) {
  const { id, state, status, level, text, live, cellsRequested, cellsConfirmed, cellsFailed, broadcasts } = alert;
  const mode = modeOf(status, level);
  const waits = state === 'awaiting-approval';
  const left = live && !waits && t.timeLeft(alert, now());
  return (
    <Row
      to={`/${waits ? 'approvals' : 'alerts'}/${id}`}
      mode={mode}
      title={levelName(level)}
      text={text}
      language={broadcasts[0]?.language}
      badge={<AlertBadge alert={alert} />}
      details={[areasOf(alert), time(alert.receivedAt), alert.sender, left]}
    >
      {!waits && state !== 'scheduled' && (
        <Share requested={cellsRequested} confirmed={cellsConfirmed} failed={cellsFailed} isOver={!live} />
      )}
    </Row>
  );
}

function Drafts() {
  const drafts = allDrafts().filter(
    ({ sentTo, purpose, texts, places }) =>
      !sentTo &&
      purpose !== 'stop' &&
      (places.length > 0 || (purpose !== 'stop-part' && texts.some(({ text }) => text))),
  );
  if (drafts.length === 0) return null;
  return (
    <Card title={t.list.drafts}>
      <ul class="drafts">
        {drafts.map((draft) => (
          <li key={draft.id}>
            {draft.mode && <ModeTag mode={modeOf(draft.mode, draft.level)} />}
            <a href={`#${pageOf(draft)}`}>
              {t.write.titles[draft.purpose]}: <bdi>{draft.texts[0]?.text || draft.places[0]?.name}</bdi>
            </a>
            <small>{time(draft.changedAt)}</small>
          </li>
        ))}
      </ul>
    </Card>
  );
}

function Ended({ liveIds }: { liveIds: string }) {
  const [search, setSearch] = useState('');
  const [most, setMost] = useState(PAGE);
  const query = `show=ended&search=${encodeURIComponent(search)}`;
  const ended = useLoaded(`${query} ${most} ${liveIds}`, () => listOf(query, most), {
    everyMs: SELDOM_MS,
    afterMs: 200,
  });
  return (
    <Card title={t.list.ended}>
      <Field label={t.list.search} type="search" value={search} onValue={setSearch} />
      <Waiting on={ended} />
      <Rows of={ended.value?.alerts} none={t.list.noneEnded}>
        {(alert) => <AlertRow key={alert.id} alert={alert} />}
      </Rows>
      {ended.value?.hasMore && <Button onPress={() => setMost(most + 2 * PAGE)}>{t.more}</Button>}
    </Card>
  );
}

/** An alert's ground is asked for again only when its figures have changed. */
function useMarks(alerts: readonly Listed[]): readonly Mark[] {
  const known = useMemo(() => new Map<string, Mark[]>(), []);
  const mapped = alerts.filter(({ state }) => state !== 'awaiting-approval').slice(0, MAPPED);
  const keyOf = ({ id, state, revision, cellsConfirmed, cellsFailed }: Listed): string =>
    [id, state, revision, cellsConfirmed, cellsFailed].join();
  const load = async (alert: Listed): Promise<Mark[]> => {
    const isLive = modeOf(alert.status, alert.level) === 'Actual';
    const marks = known.get(keyOf(alert)) ?? marksOf(await get<Coverage>(`/alerts/${alert.id}/coverage`));
    known.set(keyOf(alert), marks);
    return marks.map(({ kind, geometry }) => ({
      kind: isLive ? kind : 'rehearsal',
      geometry,
      page: `/alerts/${alert.id}`,
    }));
  };
  const keys = mapped.map(keyOf);
  for (const key of known.keys()) if (!keys.includes(key)) known.delete(key);
  const { value } = useLoaded(keys.join(), () => Promise.all(mapped.map(load)));
  return useMemo(() => value?.flat() ?? [], [value]);
}

export function AlertList() {
  const live = useLoaded('live', () => listOf('show=live', 500), { everyMs: OFTEN_MS });
  const alerts = live.value?.alerts.toSorted(byAttention);
  const marks = useMarks(alerts ?? []);
  return (
    <Page title={t.nav.alerts}>
      <div class="split">
        <div>
          <Card title={t.list.live}>
            <Waiting on={live} />
            <Rows of={alerts} none={t.list.noneLive}>
              {(alert) => <AlertRow key={alert.id} alert={alert} />}
            </Rows>
            {live.value?.hasMore && <p class="faint">{t.list.tooMany}</p>}
          </Card>
        </div>
        <div class="side">
          <MapView label={t.map.ofAlerts} marks={marks} />
          {alerts && alerts.length > MAPPED && <small>{t.list.mapped(MAPPED)}</small>}
        </div>
        <div>
          <Drafts />
          <Ended liveIds={String(alerts?.map(({ id }) => id).sort())} />
        </div>
      </div>
    </Page>
  );
}
