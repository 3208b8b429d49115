import type { ComponentType } from 'preact';
import { type Draft, modeOf } from '../draft/draft.ts';
import { amend, draftOf } from '../draft/storage.ts';
import { Notice, Page } from '../parts/page.tsx';
import { t } from '../words/words.ts';
import { CheckPage } from './check.tsx';
import type { Editing } from './editing.ts';

/** The back button leads here after a draft was sent, and finds nothing that could send it again. */
export function WithDraft({ id, step }: { id: string; step: ComponentType<Editing> }) {
  const draft: Draft | undefined = draftOf(id);
  const back = { to: '/', label: t.nav.alerts };
  if (!draft) return <Page title={t.write.gone} back={back} />;
  if (draft.sentTo) {
    return (
      <Page title={t.write.sentTitle} mode={draft.mode && modeOf(draft.mode, draft.level)} back={back}>
        <Notice tone="good">
          <p>
            {t.write.sent} <a href={`#${draft.sentTo}`}>{t.write.follow}</a>
          </p>
        </Notice>
      </Page>
    );
  }
  // What may have gone out cannot be edited until it is known whether it did.
  const Step = draft.posted ? CheckPage : step;
  return <Step draft={draft} change={(fields) => amend(id, fields)} />;
}
