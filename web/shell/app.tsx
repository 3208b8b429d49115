import { useEffect, useErrorBoundary } from 'preact/hooks';
import { AlertPage } from '../alerts/alert.tsx';
import { AlertList } from '../alerts/list.tsx';
import { get, isLapsed } from '../api/client.ts';
import { SELDOM_MS, useLoaded } from '../api/polling.ts';
import { hasRole, loadSession, session } from '../api/session.ts';
import { loadedSetting } from '../api/setting.ts';
import type { MapFacts, Rules } from '../api/types.ts';
import { ApprovalPage } from '../approvals/approval.tsx';
import { ApprovalList } from '../approvals/list.tsx';
import { discardOld } from '../draft/storage.ts';
import { Library } from '../library/library.tsx';
import { SchedulePage } from '../library/schedule.tsx';
import { CellPage } from '../network/cell.tsx';
import { NetworkPage } from '../network/network.tsx';
import { Notice, Page, Waiting } from '../parts/page.tsx';
import { t } from '../words/words.ts';
import { CheckPage } from '../write/check.tsx';
import { WithDraft } from '../write/with-draft.tsx';
import { WritePage } from '../write/write.tsx';
import { Banners, Header } from './header.tsx';
import { route } from './route.ts';
import { SignIn } from './sign-in.tsx';

const DRAFT_STEPS = { '': WritePage, check: CheckPage, monthly: SchedulePage };

function Screen({ path }: { path: readonly string[] }) {
  const [error] = useErrorBoundary();
  const [section = 'alerts', id, step = ''] = path;
  useEffect(() => scrollTo(0, 0), []);
  if (error) {
    return (
      <Page title={t.failure.brokenTitle}>
        <Notice tone="bad">{t.failure.broken(String(error))}</Notice>
      </Page>
    );
  }
  if (section === 'alerts') return id ? <AlertPage id={id} /> : <AlertList />;
  if (section === 'approvals') return id ? <ApprovalPage id={id} /> : <ApprovalList />;
  if (section === 'templates') return <Library />;
  if (section === 'network') return <NetworkPage />;
  if (section === 'cells' && id) return <CellPage cell={id} />;
  if (section === 'write' && id && Object.hasOwn(DRAFT_STEPS, step)) {
    return <WithDraft id={id} step={DRAFT_STEPS[step as keyof typeof DRAFT_STEPS]} />;
  }
  return <Page title={t.failure.noPage} back={{ to: '/', label: t.nav.alerts }} />;
}

async function loadSetting(): Promise<true> {
  const [rules, map] = await Promise.all([get<Rules>('/rules'), get<MapFacts>('/map')]);
  loadedSetting.value = { rules, map };
  discardOld();
  return true;
}

export function App() {
  // Another tab may sign in or out, and an import may change what this person may do.
  const first = useLoaded('session', loadSession, { everyMs: SELDOM_MS });
  const person = isLapsed.value ? undefined : session.value?.person;
  const network = useLoaded(person && hasRole('viewer') ? person.id : undefined, loadSetting, {
    everyMs: 4 * SELDOM_MS,
  });

  const screen = () => {
    if (session.value && !person) return <SignIn view={session.value} />;
    if (person && !hasRole('viewer')) return <Page title={t.signIn.noRoleTitle}>{t.signIn.noRole}</Page>;
    if (network.value) return <Screen key={[person?.id, ...route.value].join('/')} path={route.value} />;
    return (
      <Page title={t.product}>
        <Waiting on={person ? network : first} />
      </Page>
    );
  };
  return (
    <>
      <Header name={person?.name} isReady={Boolean(person && network.value)} />
      {person && network.value && <Banners />}
      {screen()}
    </>
  );
}
