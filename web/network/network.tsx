// Links, cells that are down, and alarms. Only an operator may see those; anybody may look a cell up.
import { useState } from 'preact/hooks';
import { GENERATIONS } from '../../core/cells/generations.ts';
import { OFTEN_MS, useGet } from '../api/polling.ts';
import { hasRole } from '../api/session.ts';
import type { NetworkStatus } from '../api/types.ts';
import { Badge } from '../parts/alert.tsx';
import { Button, Field } from '../parts/controls.tsx';
import { CellLinks, Fault } from '../parts/fault.tsx';
import { OperatorAction } from '../parts/operator-action.tsx';
import { Card, Facts, Notice, Page, Table, Waiting } from '../parts/page.tsx';
import { go } from '../shell/route.ts';
import { isolated, number, time } from '../words/format.ts';
import { t } from '../words/words.ts';
import { Maintenance } from './maintenance.tsx';

const LINK_TONES = { up: 'good', down: 'bad', silent: 'bad', unknown: 'warn', drained: 'over' } as const;

function Link({ name, state }: { name?: string; state: keyof typeof LINK_TONES }) {
  return <Badge tone={LINK_TONES[state]}>{t.network.link(name, t.network.links[state])}</Badge>;
}

function Alarms({ network: { alarms, alarmCount }, refresh }: { network: NetworkStatus; refresh(): void }) {
  return (
    <Card title={t.network.alarms}>
      {alarms.length === 0 && <p class="empty">{t.network.noAlarms}</p>}
      <ul class="faults">
        {alarms.map(({ key, ...alarm }) => (
          <Fault key={key} {...alarm} {...t.advice[alarm.kind]}>
            {alarm.alertId && <a href={`#/alerts/${alarm.alertId}`}>{t.network.toAlert}</a>}
            {alarm.acknowledged ? (
              <p class="faint">
                {t.network.acknowledged(t.byAt(isolated(alarm.acknowledged.by), time(alarm.acknowledged.at)))}{' '}
                <bdi>{alarm.acknowledged.note}</bdi>
              </p>
            ) : (
              <OperatorAction
                words={t.network.acknowledge}
                name={`acknowledge.${key}`}
                requestOf={(note) => ['/network/alarms/acknowledge', { key, note: note || undefined }]}
                onDone={refresh}
              />
            )}
          </Fault>
        ))}
      </ul>
      {alarmCount > alarms.length && <p>{t.andMore(alarmCount - alarms.length)}</p>}
    </Card>
  );
}

function Pools({ network: { pools, connectors, cellList } }: { network: NetworkStatus }) {
  const alive = connectors.filter((connector) => connector.alive).length;
  return (
    <Card title={t.network.pools}>
      {alive === 0 && <Notice tone="bad">{t.network.noConnector}</Notice>}
      <Table label={t.network.pools} head={t.network.head}>
        {pools.map(({ name, rat, state, cells, cellsDown, mmes }) => (
          <tr key={name}>
            <th scope="row">
              {name} <small>{GENERATIONS[rat].name}</small>
            </th>
            <td>
              <Link state={state} />
            </td>
            <td>
              <div class="row">
                {mmes.map((mme) => (
                  <Link key={mme.name} name={mme.name} state={mme.drained ? 'drained' : mme.state} />
                ))}
              </div>
            </td>
            <td>{number(cells)}</td>
            <td>{cellsDown.count > 0 ? <CellLinks cells={cellsDown} /> : t.network.noneDown}</td>
          </tr>
        ))}
      </Table>
      <Facts
        rows={[
          [t.network.connectors, t.network.alive(alive, connectors.length)],
          cellList !== null && [
            t.network.cellList,
            t.network.imported(t.reach.cells(cellList.cells), time(cellList.importedAt)),
          ],
        ]}
      />
    </Card>
  );
}

function LookUp() {
  const [cell, setCell] = useState('');
  const open = (): void => void (cell.trim() && go(`/cells/${encodeURIComponent(cell.trim()).replaceAll('%3A', ':')}`));
  return (
    <Card title={t.cell.lookUp}>
      <div class="row ends">
        <Field label={t.cell.id} value={cell} onValue={setCell} onEnter={open} />
        <Button isOff={!cell.trim()} onPress={open}>
          {t.cell.show}
        </Button>
      </div>
      <small>{t.cell.hint}</small>
    </Card>
  );
}

export function NetworkPage() {
  const isOperator = hasRole('operator');
  const network = useGet<NetworkStatus>(isOperator ? '/network' : undefined, OFTEN_MS);
  return (
    <Page title={t.nav.network}>
      <div class="narrow">
        {isOperator ? <Waiting on={network} /> : <Notice tone="plain">{t.network.operatorsOnly}</Notice>}
        {network.value && <Alarms network={network.value} refresh={network.refresh} />}
        {network.value && <Pools network={network.value} />}
        <LookUp />
        {network.value && <Maintenance network={network.value} refresh={network.refresh} />}
      </div>
    </Page>
  );
}
