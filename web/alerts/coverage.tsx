// How far an alert has got: on the map, and by generation, operator and named area.
import { useState } from 'preact/hooks';
import { urlOf } from '../api/client.ts';
import type { Loaded } from '../api/polling.ts';
import type { Coverage, Report } from '../api/types.ts';
import type { Mark } from '../map/marks.ts';
import { Share } from '../parts/alert.tsx';
import { Choice, Select } from '../parts/controls.tsx';
import { Card, Table, Waiting } from '../parts/page.tsx';
import { languageName, number, time } from '../words/format.ts';
import { t } from '../words/words.ts';

/** Languages that fare alike are drawn once. */
export function marksOf({ features }: Coverage): Mark[] {
  const alike = Map.groupBy(features, ({ properties: { state, cells }, geometry }) =>
    [state, cells, geometry.coordinates[0]].join(),
  );
  return [...alike.values()]
    .flatMap((same) => same.slice(0, 1))
    .map(({ properties: { state, ended }, geometry }) => ({
      kind: ended && state === 'confirmed' ? 'ended' : state,
      geometry,
    }));
}

const GROUPINGS = ['byArea', 'byGeneration', 'byPlmn'] as const;

export function Breakdown({ id, report, isOver }: { id: string; report: Loaded<Report>; isOver: boolean }) {
  const [grouping, setGrouping] = useState<(typeof GROUPINGS)[number]>('byArea');
  const [chosen, setChosen] = useState<number>();
  const texts = report.value?.texts ?? [];
  const at =
    chosen ??
    Math.max(
      0,
      texts.findIndex(({ withdrawnAt }) => withdrawnAt === null),
    );
  const text = texts[at];
  const options = texts.map(({ language, requestedAt, serial }, value) => ({
    value,
    label: t.coverage.text(languageName(language), requestedAt ? time(requestedAt, 'seconds') : undefined, serial),
  }));
  const downloads = (['html', 'csv'] as const).map((format) => (
    <a key={format} href={urlOf(`/alerts/${id}/report?format=${format}`)} download>
      {t.coverage.report[format]}
    </a>
  ));
  return (
    <Card title={t.coverage.title} beside={<div class="row">{downloads}</div>}>
      <Waiting on={report} />
      {text && (
        <>
          <div class="row ends">
            <Choice
              label={t.coverage.by}
              options={GROUPINGS.map((value) => ({ value, label: t.coverage.groupings[value] }))}
              value={grouping}
              onValue={setGrouping}
            />
            {options.length > 1 && <Select label={t.coverage.which} options={options} value={at} onValue={setChosen} />}
          </div>
          <Table
            label={t.coverage.title}
            head={[
              t.coverage.groupings[grouping],
              t.coverage.confirmed,
              t.coverage.unconfirmed,
              t.coverage.failed,
              t.coverage.interrupted,
            ]}
          >
            {[...text[grouping], { name: t.coverage.all, cells: text.cells }].map(({ name, cells }, i) => (
              <tr key={`${i} ${name}`}>
                <th scope="row">
                  <bdi>{name}</bdi>
                </th>
                <td>
                  <Share {...cells} isOver={isOver} />
                </td>
                <td>{number(cells.unconfirmed)}</td>
                <td class={cells.failed > 0 ? 'failing' : undefined}>{number(cells.failed)}</td>
                <td class={cells.interrupted > 0 ? 'failing' : undefined}>{number(cells.interrupted)}</td>
              </tr>
            ))}
          </Table>
          <small>{t.coverage.note}</small>
        </>
      )}
    </Card>
  );
}
