import { writableSenders } from '../api/session.ts';
import { setting } from '../api/setting.ts';
import { go } from '../shell/route.ts';
import { type Draft, newDraft } from './draft.ts';
import { keep } from './storage.ts';

export const pageOf = ({ id, purpose, posted }: Draft): string =>
  purpose === 'stop' || posted ? `/write/${id}/check` : `/write/${id}`;

export function begin(draft: Draft): void {
  keep(draft);
  go(pageOf(draft));
}

/** It has no mode: nobody should send a live alert for want of choosing. */
export function blankDraft(fields: Partial<Draft> = {}): Draft {
  const texts = [{ language: setting().rules.localLanguage, text: '' }];
  return newDraft({ sender: writableSenders()[0]?.sender ?? '', texts, ...fields });
}
