// One alert: how it fares, what failed and what to do, and the ways to change it.
import { useMemo } from 'preact/hooks';
import { awaitsEvidence, standingFaults } from '../../core/status/states.ts';
import { waiting } from '../api/approvals.ts';
import { get } from '../api/client.ts';
import { OFTEN_MS, useAction, useGet, useLoaded } from '../api/polling.ts';
import { hasRole, mayStop, mayWrite } from '../api/session.ts';
import { setting } from '../api/setting.ts';
import { messagesOf } from '../api/trail.ts';
import type { Coverage, Report, Status } from '../api/types.ts';
import { ApprovalPage } from '../approvals/approval.tsx';
import { begin } from '../draft/begin.ts';
import { type Draft, modeOf } from '../draft/draft.ts';
import { isStanding, sequelDraft, stopDraft, updateDraft } from '../draft/follow-up.ts';
import { MapView } from '../map/map.tsx';
import { AlertBadge, areasOf, Phones, Share, StateBadge } from '../parts/alert.tsx';
import { Button } from '../parts/controls.tsx';
import { Fault } from '../parts/fault.tsx';
import { OperatorAction } from '../parts/operator-action.tsx';
import { Card, Facts, Failed, Notice, Page, Problems, Waiting } from '../parts/page.tsx';
import { languageName, time } from '../words/format.ts';
import { levelName, t } from '../words/words.ts';
import { Breakdown, marksOf } from './coverage.tsx';
import { Timeline } from './timeline.tsx';

/** While the network is answering, the officer is watching. */
const pauseAfter = (alert?: Status): number =>
  alert?.state === 'pending' || alert?.state === 'stopping' ? OFTEN_MS / 4 : OFTEN_MS;

function Actions({ alert }: { alert: Status }) {
  const action = useAction();
  const stands = isStanding(alert);
  const writes = mayWrite(alert.sender) && !alert.continuedBy;
  const stops = mayStop(alert.sender);
  const sequel = async (purpose: 'correct' | 'all-clear'): Promise<Draft> =>
    sequelDraft(alert, await messagesOf(alert.id), purpose, setting().rules.allClearLevel);
  const offers = [
    {
      purpose: 'update',
      isOffered: writes && stands,
      make: async () => updateDraft(alert, await messagesOf(alert.id)),
    },
    { purpose: 'correct', isOffered: writes, make: () => sequel('correct') },
    { purpose: 'all-clear', isOffered: writes, make: () => sequel('all-clear') },
    { purpose: 'stop-part', isOffered: stops && stands, make: async () => stopDraft(alert, 'stop-part') },
  ] as const;
  return (
    <>
      {offers.map(
        ({ purpose, isOffered, make }) =>
          isOffered && (
            <Button key={purpose} isOff={action.isBusy} onPress={() => action.run(async () => begin(await make()))}>
              {t.alert.actions[purpose]}
            </Button>
          ),
      )}
      {stops && (stands || alert.state === 'stopping' || awaitsEvidence(alert)) && (
        <Button look="stop" onPress={() => begin(stopDraft(alert, 'stop'))}>
          {stands ? t.alert.actions.stop : t.alert.stopAgain}
        </Button>
      )}
      <Failed failure={action.failure} />
    </>
  );
}

interface Props {
  readonly alert: Status;
  refresh(): void;
}

function State({ alert, refresh }: Props) {
  const { state, broadcasts, sender, receivedAt, revisedAt, revision, continuedBy } = alert;
  const first = broadcasts.find(isStanding);
  const change = waiting.value.find(({ alertId }) => alertId === alert.id);
  return (
    <Card title={t.alert.now} beside={<AlertBadge alert={alert} />}>
      <p class="lead" role="status">
        {t.meaningOf(alert)}
      </p>
      {change && (
        <Notice tone="warn">
          <a href={`#/approvals/${change.id}`}>{t.alert.changeWaits}</a>
        </Notice>
      )}
      {continuedBy && (
        <Notice tone="plain">
          <a href={`#/alerts/${continuedBy}`}>{t.alert.continued}</a>
        </Notice>
      )}
      <Facts
        rows={[
          ...broadcasts.map(
            ({ language, cells, serial, messageId, state: own }) =>
              [
                languageName(language),
                <div key={`${messageId} ${serial}`} class="row">
                  <Share {...cells} isOver={!isStanding({ state: own })} />
                  {own !== state && <StateBadge state={own} />}
                </div>,
              ] as const,
          ),
          areasOf(alert) !== '' && [t.where.title, areasOf(alert)],
          first?.state === 'scheduled' && [t.when.startAt, time(first.startsAt)],
          first && [t.check.ends, first.expiresAt ? time(first.expiresAt) : t.when.never],
          [t.alert.received, time(receivedAt)],
          revision > 1 && [t.alert.changed, time(revisedAt)],
          [t.kind.sender, <bdi key="sender">{sender}</bdi>],
        ]}
      />
      <Problems tone="warn" list={alert.warnings} />
      {hasRole('operator') && (state === 'stopping' || awaitsEvidence(alert)) && (
        <OperatorAction
          words={t.alert.close}
          name={`close.${alert.id}`}
          requestOf={(reason) => (reason ? [`/alerts/${alert.id}/close`, { reason }] : undefined)}
          onDone={refresh}
        />
      )}
    </Card>
  );
}

function Details({ alert, refresh }: Props) {
  const { id, state, revision, broadcasts, status } = alert;
  // These two are dear to work out, so they are asked for only when a figure has changed.
  const figures = JSON.stringify([state, revision, alert.stopUnconfirmed, broadcasts.map(({ cells }) => cells)]);
  const coverage = useLoaded(figures, () => get<Coverage>(`/alerts/${id}/coverage`)).value;
  const report = useLoaded(figures, () => get<Report>(`/alerts/${id}/report`));
  const marks = useMemo(() => (coverage ? marksOf(coverage) : []), [coverage]);
  const faults = standingFaults(alert);
  const isOver = state === 'stopped' || state === 'expired';
  return (
    <div class="split">
      <div>
        <State alert={alert} refresh={refresh} />
        {faults.length > 0 && (
          <Card title={t.alert.faults}>
            <ul class="faults">
              {faults.map((fault) => (
                <Fault key={fault.message} {...fault} {...t.advice[fault.kind]} at={fault.since} />
              ))}
            </ul>
          </Card>
        )}
      </div>
      <div class="side">
        <MapView label={t.map.ofAlert} marks={marks} view={marks.length > 0 ? 'alert' : undefined} />
        {isOver && <small>{t.alert.asItWas}</small>}
      </div>
      <div>
        <Card title={t.alert.phones}>
          <Phones mode={modeOf(status, broadcasts[0]?.level)} texts={broadcasts} />
        </Card>
        <Breakdown id={id} report={report} isOver={isOver} />
        <Timeline id={id} isOver={isOver} />
      </div>
    </div>
  );
}

export function AlertPage({ id }: { id: string }) {
  const loaded = useGet<Status>(`/alerts/${id}`, pauseAfter);
  const alert = loaded.value;
  if (alert?.approval && alert.approval.state !== 'sent') return <ApprovalPage id={alert.approval.id} />;
  const level = (alert?.broadcasts.find(isStanding) ?? alert?.broadcasts[0])?.level;
  return (
    <Page
      title={level ? levelName(level) : t.phone.alert}
      mode={alert && modeOf(alert.status, level)}
      back={{ to: '/', label: t.nav.alerts }}
      beside={alert && <Actions alert={alert} />}
    >
      <Waiting on={loaded} />
      {alert && <Details alert={alert} refresh={loaded.refresh} />}
    </Page>
  );
}
