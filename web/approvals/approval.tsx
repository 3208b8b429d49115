// A message that needs a second person, who sees what its author saw.
import { useState } from 'preact/hooks';
import { postCap, send } from '../api/client.ts';
import { OFTEN_MS, useAction, useGet, useLoaded } from '../api/polling.ts';
import { mayWrite } from '../api/session.ts';
import { readMessage } from '../api/trail.ts';
import type { Approval, Preview, Reading } from '../api/types.ts';
import { begin } from '../draft/begin.ts';
import { type Mode, modeOf } from '../draft/draft.ts';
import { redraft } from '../draft/follow-up.ts';
import { Phones } from '../parts/alert.tsx';
import { Button, Field, useTyped } from '../parts/controls.tsx';
import { Card, Failed, Notice, Page, Problems, Waiting } from '../parts/page.tsx';
import { go } from '../shell/route.ts';
import { isolated, time } from '../words/format.ts';
import { t } from '../words/words.ts';
import { Changes } from '../write/changes.tsx';
import { ReachFigures, ReachMap, useReach, whereWords } from '../write/reach.tsx';
import { lead, Plan, useConfirmation } from '../write/summary.tsx';
import { ApprovalBadge } from './list.tsx';

interface Props {
  readonly approval: Approval;
  readonly message: Reading;
  readonly mode: Mode;
  /** It is not the message that the page first showed. */
  readonly isReplaced: boolean;
  acceptReplacement(): void;
  refresh(): void;
}

function Decision(props: Props & { readonly isEverywhere: boolean; readonly isChecked: boolean }) {
  const { approval, message, mode, isReplaced, acceptReplacement, refresh, isEverywhere, isChecked } = props;
  const { id, digest, state, mine, mayApprove, mayWithdraw, sender } = approval;
  const waits = state === 'awaiting-approval';
  const decides = waits && mayApprove;
  const [reason, setReason] = useTyped(`reason.${id}`, '');
  const [confirmation, isConfirmed] = useConfirmation(decides && isEverywhere);
  const action = useAction();
  const decide = (verb: string, body: object): void =>
    action.run(async () => {
      const after = await send<Approval>('POST', `/approvals/${id}/${verb}`, body).finally(refresh);
      setReason('');
      if (after.state === 'sent' && after.alertId) go(`/alerts/${after.alertId}`);
    });
  const mayEdit = mayWrite(sender) && (waits ? mine : state === 'sent-back');
  if (!waits && !mayEdit && !action.failure) return null;
  return (
    <section class="card decide" aria-label={t.check.decide}>
      {waits && !mayApprove && <p>{mine ? t.approval.own : t.approval.notYours}</p>}
      {decides && isReplaced && (
        <Notice tone="warn">
          <p>{t.approval.replaced}</p>
          <Button onPress={acceptReplacement}>{t.approval.readAgain}</Button>
        </Notice>
      )}
      {confirmation}
      <Failed failure={action.failure} />
      {action.failure?.isUnsure && <p>{t.approval.unsure}</p>}
      {decides && (
        <>
          <Button
            look="send"
            isOff={action.isBusy || !isConfirmed || !isChecked || isReplaced}
            onPress={() => decide('approve', { digest })}
          >
            {t.approval.approve[mode]}
          </Button>
          <div class="row ends">
            <Field label={t.approval.reason} maxLength={500} value={reason} onValue={setReason} />
            <Button isOff={action.isBusy || !reason.trim()} onPress={() => decide('send-back', { digest, reason })}>
              {t.approval.sendBack}
            </Button>
          </div>
        </>
      )}
      <div class="row">
        {mayEdit && <Button onPress={() => begin(redraft(message, approval.alertId))}>{t.approval.edit}</Button>}
        {waits && mayWithdraw && (
          <Button isOff={action.isBusy} onPress={() => decide('withdraw', {})}>
            {t.approval.withdraw}
          </Button>
        )}
      </div>
    </section>
  );
}

function Message(props: Props & { cap: string }) {
  const { approval, message, mode, cap } = props;
  const { state, broadcasts, sender, author, submittedAt, decision, alertId, msgType } = approval;
  const waits = state === 'awaiting-approval';
  const [draft] = useState(() => redraft(message, approval.alertId));
  const reached = useReach(draft);
  const isUpdate = msgType === 'Update';
  const preview = useLoaded(isUpdate && waits ? 'preview' : undefined, () =>
    postCap<Preview>('/alerts/preview?cells=0&known=true', cap),
  );
  // An Update that keeps its area does not say how large that is.
  const ringing = preview.value?.change?.effects.filter(({ kind }) => kind !== 'stops') ?? [];
  const isEverywhere = [...broadcasts, ...ringing].some(({ wholeNetwork }) => wholeNetwork);
  const where = isEverywhere ? t.where.wholeNetwork : whereWords(draft, reached.value);
  const update = draft.purpose === 'all-clear' ? t.check.allClear : t.check.update(where);
  return (
    <div class="split">
      <div>
        <Card title={waits ? t.approval.ifApproved : t.approval.outcome} beside={<ApprovalBadge approval={approval} />}>
          {waits && <p class="lead">{isUpdate ? update : lead(mode, broadcasts, where)}</p>}
          {!waits && (
            <p class="lead" role="status">
              {t.approval.states[state].meaning} {alertId && <a href={`#/alerts/${alertId}`}>{t.write.follow}</a>}
            </p>
          )}
          {decision?.reason && (
            <Notice tone="warn">
              <p dir="auto">{decision.reason}</p>
            </Notice>
          )}
          <Problems list={approval.problems} />
          <Failed failure={preview.failure} />
          <Changes change={preview.value?.change} />
          <Plan
            sender={sender}
            broadcasts={broadcasts}
            more={[
              [t.approval.written, t.byAt(isolated(author), time(submittedAt))],
              decision && [t.approval.decidedBy, t.byAt(isolated(decision.by), time(decision.at))],
            ]}
          />
          <Problems tone="warn" list={approval.warnings} />
        </Card>
        <Card title={t.check.phones}>
          <Phones mode={mode} texts={broadcasts} />
        </Card>
      </div>
      <div class="side">
        <ReachMap reached={reached} />
        <ReachFigures reached={reached} />
      </div>
      <div>
        <Decision {...props} isEverywhere={isEverywhere} isChecked={preview.isCurrent} />
      </div>
    </div>
  );
}

export function ApprovalPage({ id }: { id: string }) {
  const loaded = useGet<Approval & { cap: string }>(`/approvals/${id}`, OFTEN_MS);
  const approval = loaded.value;
  const message = useLoaded(approval?.digest, () => readMessage(approval?.cap ?? ''));
  const [seen, setSeen] = useState<string>();
  if (approval && seen === undefined) setSeen(approval.digest);
  const mode = approval && modeOf(approval.status, approval.broadcasts[0]?.level);
  return (
    <Page title={t.approval.title} mode={mode} back={{ to: '/approvals', label: t.nav.approvals }}>
      <Waiting on={approval ? message : loaded} />
      {approval && mode && message.isCurrent && message.value && (
        <Message
          key={approval.digest}
          approval={approval}
          cap={approval.cap}
          message={message.value}
          mode={mode}
          isReplaced={seen !== approval.digest}
          acceptReplacement={() => setSeen(approval.digest)}
          refresh={loaded.refresh}
        />
      )}
    </Page>
  );
}
