import { isLapsed, urlOf } from '../api/client.ts';
import { useAction } from '../api/polling.ts';
import { signInAs } from '../api/session.ts';
import type { SessionView } from '../api/types.ts';
import { Button } from '../parts/controls.tsx';
import { Card, Failed, Notice, Page } from '../parts/page.tsx';
import { list } from '../words/format.ts';
import { t } from '../words/words.ts';

/** It takes the place of the screen and leaves the address alone, so signing in leads back to the same screen. */
export function SignIn({ view: { signIn } }: { view: SessionView }) {
  const action = useAction();
  const error = new URLSearchParams(location.search).get('sign-in-error');
  const start = urlOf(`/session/start?return=${encodeURIComponent(location.hash || '#/')}`);
  return (
    <Page title={t.signIn.title}>
      <div class="narrow">
        {isLapsed.value && <Notice tone="warn">{t.signIn.lapsed}</Notice>}
        {error && <Notice tone="bad">{error === 'denied' ? t.signIn.denied : t.signIn.failed}</Notice>}
        <Failed failure={action.failure} />
        {signIn.provider && (
          <Card title={t.signIn.own}>
            <a class="button primary" href={start}>
              {t.signIn.title}
            </a>
          </Card>
        )}
        {signIn.examples.length > 0 && (
          <Card title={t.signIn.examples}>
            <p class="faint">{t.signIn.examplesHint}</p>
            <div class="accounts">
              {signIn.examples.map(({ account, name, roles }) => (
                <Button key={account} onPress={() => action.run(() => signInAs(account))}>
                  <b>{name}</b> <small>{t.signIn.may(list(roles.map((role) => t.signIn.roles[role])))}</small>
                </Button>
              ))}
            </div>
          </Card>
        )}
        {!signIn.provider && signIn.examples.length === 0 && <Notice tone="warn">{t.signIn.notSetUp}</Notice>}
      </div>
    </Page>
  );
}
