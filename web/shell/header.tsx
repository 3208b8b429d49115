import { useEffect } from 'preact/hooks';
import { loadApprovals, waiting } from '../api/approvals.ts';
import { OFTEN_MS, SELDOM_MS, staleViews, useAction, useGet, useLoaded } from '../api/polling.ts';
import { hasRole, signOut, writableSenders } from '../api/session.ts';
import type { NetworkStatus } from '../api/types.ts';
import { begin, blankDraft, pageOf } from '../draft/begin.ts';
import { allDrafts } from '../draft/storage.ts';
import { Button } from '../parts/controls.tsx';
import { Failed } from '../parts/page.tsx';
import { time } from '../words/format.ts';
import { t } from '../words/words.ts';
import { route } from './route.ts';

function Navigation() {
  useLoaded('approvals', loadApprovals, { everyMs: 2 * OFTEN_MS });
  const network = useGet<NetworkStatus>(hasRole('operator') ? '/network' : undefined, SELDOM_MS).value;
  const counts = { alerts: 0, approvals: waiting.value.length, templates: 0, network: network?.alarmCount ?? 0 };
  const [here = 'alerts'] = route.value;
  return (
    <nav aria-label={t.nav.label}>
      {(Object.keys(counts) as (keyof typeof counts)[]).map((section) => (
        <a key={section} href={`#/${section}`} aria-current={section === here ? 'page' : undefined}>
          {t.nav[section]} {counts[section] > 0 && <span class="count">{counts[section]}</span>}
        </a>
      ))}
    </nav>
  );
}

export function Header({ name, isReady }: { name?: string; isReady: boolean }) {
  const leaving = useAction();
  return (
    <header>
      <div class="top">
        <span class="brand">{t.product}</span>
        {isReady && <Navigation />}
        {name && (
          <div class="person">
            <bdi>{name}</bdi>
            <Button look="quiet" onPress={() => leaving.run(signOut)}>
              {t.signIn.out}
            </Button>
          </div>
        )}
        {isReady && route.value[0] !== 'write' && writableSenders().length > 0 && (
          <Button look="primary" onPress={() => begin(blankDraft())}>
            {t.nav.write}
          </Button>
        )}
      </div>
      <Failed failure={leaving.failure} />
    </header>
  );
}

/** What must not be missed on any screen. */
export function Banners() {
  const rightAt = Math.min(...staleViews.value.values());
  const isStale = Number.isFinite(rightAt);
  const unsure = allDrafts().find(({ posted, id }) => posted && !route.value.includes(id));
  // Not over a form, where it would move a button under the hand that is about to press it.
  const asked = ['approvals', 'write'].includes(route.value[0] ?? '')
    ? []
    : waiting.value.filter((one) => one.mayApprove);
  useEffect(() => {
    document.body.classList.toggle('stale', isStale);
    return () => document.body.classList.remove('stale');
  }, [isStale]);
  return (
    <aside class="banners" aria-label={t.failure.label}>
      {isStale && (
        <p role="alert">
          <b>{t.failure.staleTitle}</b> {t.failure.stale(time(rightAt, 'seconds'))}
        </p>
      )}
      {asked.length > 0 && (
        <p role="alert">
          <a href={`#/approvals/${asked.length === 1 ? asked[0]?.id : ''}`}>{t.approval.asked(asked.length)}</a>
        </p>
      )}
      {unsure && (
        <p role="alert">
          <b>{t.check.unsureTitle}</b> <a href={`#${pageOf(unsure)}`}>{t.check.settle}</a>
        </p>
      )}
    </aside>
  );
}
