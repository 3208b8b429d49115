// The last step: what will happen and where, as the server reads the very message that will be sent.
import { postCap } from '../api/client.ts';
import { OFTEN_MS, SELDOM_MS, useAction, useGet, useLoaded } from '../api/polling.ts';
import { now, rightsOf } from '../api/session.ts';
import { setting } from '../api/setting.ts';
import type { Preview, Status } from '../api/types.ts';
import { capOf } from '../draft/cap.ts';
import { type Draft, gapsOf, isCancel, type Mode, modeOf } from '../draft/draft.ts';
import { isStanding } from '../draft/follow-up.ts';
import { sendDraft } from '../draft/send.ts';
import { discard } from '../draft/storage.ts';
import { Phones } from '../parts/alert.tsx';
import { Button, Field } from '../parts/controls.tsx';
import { Card, Failed, Notice, Page, Problems, Waiting } from '../parts/page.tsx';
import { go } from '../shell/route.ts';
import { languageName, list } from '../words/format.ts';
import { t } from '../words/words.ts';
import { Changes } from './changes.tsx';
import type { Editing } from './editing.ts';
import { ReachFigures, ReachMap, useReach, whereWords } from './reach.tsx';
import { lead, Plan, useConfirmation } from './summary.tsx';

/** Warnings that the page says in its own words. */
const SAID = ['area-kept', 'ends-alert', 'clipped'];

function leadOf(draft: Draft, mode: Mode, where: string, preview?: Preview): string | undefined {
  if (draft.purpose === 'stop') return t.check.stopAll;
  if (draft.purpose === 'stop-part') {
    const languages = list(draft.stopLanguages.map(languageName));
    return t.check.stopPart(draft.places.length > 0 ? where : undefined, languages || undefined);
  }
  if (draft.isEnding) return t.check.allClear;
  if (!preview?.broadcasts.length) return undefined;
  return draft.target?.references ? t.check.update(where) : lead(mode, preview.broadcasts, where);
}

function sendLabel({ purpose }: Draft, mode: Mode): string {
  const isSequel = purpose === 'update' || purpose === 'correct' || purpose === 'all-clear';
  return isSequel && mode === 'Actual' ? t.check.sendAs[purpose] : t.check.send[mode];
}

function Doubt({ draft }: { draft: Draft }) {
  const forget = (): void => {
    discard(draft);
    go('/', { replace: true });
  };
  return (
    <Notice tone="warn">
      <p>
        <b>{t.check.unsureTitle}</b> {t.check.unsure}
      </p>
      <Button look="quiet" onPress={forget}>
        {t.check.giveUp}
      </Button>
    </Notice>
  );
}

export function CheckPage(editing: Editing) {
  const { draft } = editing;
  if (draft.mode && gapsOf(draft).length === 0 && !draft.monthly)
    return <Check {...editing} mode={modeOf(draft.mode, draft.level)} />;
  return <Page title={t.check.unfinished} back={{ to: `/write/${draft.id}`, label: t.check.back }} />;
}

function Check({ draft, change, mode }: Editing & { mode: Mode }) {
  const { id, purpose, sender, target, posted } = draft;
  const action = useAction();
  const reached = useReach(draft);
  const alert = useGet<Status>(target?.references && `/alerts/${target.id}`, OFTEN_MS).value;
  const preview = useLoaded(
    JSON.stringify({ ...draft, posted: undefined, note: '', changedAt: 0 }),
    () => postCap<Preview>('/alerts/preview?cells=0&known=true', posted ?? capOf(draft, setting().rules, now())),
    { everyMs: SELDOM_MS },
  );
  const stops = isCancel(draft);
  const broadcasts = preview.value?.broadcasts ?? [];
  const problems = [...(preview.value?.problems ?? []), ...(preview.value?.change?.problems ?? [])];
  const isKept = draft.reach === 'kept';
  const isEverywhere = [...broadcasts, ...((isKept && alert?.broadcasts) || [])].some((one) => one.wholeNetwork);
  const [confirmation, isConfirmed] = useConfirmation(!stops && !posted && isEverywhere);
  const needsApproval = !stops && rightsOf(sender)?.approval === 'required';
  // To stop everywhere needs no preview, and must not wait for one.
  const isChecked =
    purpose === 'stop' ||
    (preview.isCurrent && preview.value?.outcome === 'accepted' && problems.length === 0 && (!isKept || alert));
  const where = isEverywhere && !stops ? t.where.wholeNetwork : whereWords(draft, reached.value);
  const words = leadOf(draft, mode, where, preview.value);
  const isInDoubt = posted !== undefined && !action.isBusy;
  const label = stops
    ? t.check.stop[purpose === 'stop' ? 'all' : 'part']
    : needsApproval
      ? t.check.ask
      : sendLabel(draft, mode);
  const back =
    purpose === 'stop'
      ? { to: `/alerts/${target?.id}`, label: t.write.backToAlert }
      : { to: `/write/${id}`, label: t.check.back };

  return (
    <Page title={stops ? t.check.stopTitle : t.check.title} mode={mode} back={posted ? undefined : back}>
      <div class="split">
        <div>
          <Card title={t.check.what}>
            {words && <p class="lead">{words}</p>}
            {purpose !== 'stop' && <Waiting on={preview} />}
            {!posted && <Problems list={problems} />}
            {target?.references && !posted && <Changes change={preview.value?.change} />}
            {stops && <p>{t.check.stopNote}</p>}
            {broadcasts.length > 0 && <Plan sender={sender} broadcasts={broadcasts} />}
            <Problems tone="warn" list={preview.value?.warnings.filter(({ code }) => !SAID.includes(code))} />
            {!posted && alert && target?.revision !== undefined && alert.revision !== target.revision && (
              <Notice tone="warn">{isStanding(alert) ? t.check.changedSince : t.check.endedSince}</Notice>
            )}
          </Card>
          <Card title={stops ? t.check.stopping : t.check.phones}>
            <Phones
              mode={mode}
              texts={broadcasts.length > 0 ? broadcasts : draft.texts.map((text) => ({ ...text, level: draft.level }))}
            />
          </Card>
        </div>
        <div class="side">
          <ReachMap reached={reached} />
          {!stops && <ReachFigures reached={reached} />}
        </div>
        <div>
          <section class="card decide" aria-label={t.check.decide}>
            {stops && !posted && (
              <Field label={t.check.reason} maxLength={300} value={draft.note} onValue={(note) => change({ note })} />
            )}
            {needsApproval && <p>{target?.references ? t.check.approvalOfChange : t.check.approval}</p>}
            {confirmation}
            {isInDoubt && <Doubt draft={draft} />}
            {!(isInDoubt && action.failure?.isUnsure) && <Failed failure={action.failure} />}
            <Button
              look={stops ? 'stop' : 'send'}
              isOff={action.isBusy || (!posted && !(isChecked && isConfirmed))}
              onPress={() => action.run(async () => go(await sendDraft(draft), { replace: true }))}
            >
              {action.isBusy ? t.check.sending : isInDoubt ? t.check.again : label}
            </Button>
          </section>
        </div>
      </div>
    </Page>
  );
}
