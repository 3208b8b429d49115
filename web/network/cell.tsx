// What one cell has broadcast, by the network's own word.
import { useState } from 'preact/hooks';
import { get } from '../api/client.ts';
import { SELDOM_MS, useLoaded } from '../api/polling.ts';
import type { CellEvidence } from '../api/types.ts';
import { modeOf } from '../draft/draft.ts';
import { Badge } from '../parts/alert.tsx';
import { Button } from '../parts/controls.tsx';
import { Card, Page, Waiting } from '../parts/page.tsx';
import { Row, Rows } from '../parts/rows.tsx';
import { languageName, time } from '../words/format.ts';
import { levelName, t } from '../words/words.ts';

const TONES = { confirmed: 'good', unconfirmed: 'warn', failed: 'bad', 'not-requested': 'over' } as const;

async function historyOf(cell: string, pages: number): Promise<{ alerts: CellEvidence[]; hasMore: boolean }> {
  const alerts: CellEvidence[] = [];
  let next: string | null | undefined;
  for (let page = 0; page === 0 || (next && page < pages); page++) {
    const query = next ? `?after=${encodeURIComponent(next)}` : '';
    const read: { alerts: CellEvidence[]; next?: string | null } = await get(`/cells/${cell}${query}`);
    alerts.push(...read.alerts);
    next = read.next;
  }
  return { alerts, hasMore: Boolean(next) };
}

function spellWords({ language, evidence, from, until, end, broadcasts }: CellEvidence['spells'][number]): string {
  const spell = t.cell.spell(languageName(language), t.cell.answers[evidence], time(from), until && time(until));
  return [spell, end && t.cell.ends[end], broadcasts !== null && t.cell.counted(broadcasts)].filter(Boolean).join(', ');
}

export function CellPage({ cell }: { cell: string }) {
  const [pages, setPages] = useState(1);
  const history = useLoaded(`${cell} ${pages}`, () => historyOf(cell, pages), { everyMs: SELDOM_MS });
  return (
    <Page title={t.cell.title(cell)} back={{ to: '/network', label: t.nav.network }}>
      <div class="narrow">
        <Card title={t.cell.history}>
          <Waiting on={history} />
          <Rows of={history.value?.alerts} none={history.value?.hasMore ? t.cell.noneLately : t.cell.none}>
            {({ alertId, status, answer, spells }) => (
              <Row
                key={alertId}
                to={`/alerts/${alertId}`}
                mode={modeOf(status, spells[0]?.level)}
                title={levelName(spells[0]?.level ?? '')}
                text={spells[0]?.text}
                language={spells[0]?.language}
                badge={<Badge tone={TONES[answer]}>{t.cell.answers[answer]}</Badge>}
                details={spells.map(spellWords)}
              />
            )}
          </Rows>
          {history.value?.hasMore && <Button onPress={() => setPages(pages + 1)}>{t.more}</Button>}
        </Card>
      </div>
    </Page>
  );
}
