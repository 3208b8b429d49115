import type { Draft } from '../draft/draft.ts';

/** What each part of the form is given. */
export interface Editing {
  readonly draft: Draft;
  change(fields: Partial<Draft> | ((draft: Draft) => Partial<Draft>)): void;
}
