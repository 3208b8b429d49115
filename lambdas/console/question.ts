// The question before a Stop. It shows what would go off air, so that nobody stops the wrong alert.

import { type Content, html, type Markup } from '../../core/html.ts';
import type { AlertStatus } from '../../core/status/status.ts';
import { action, button, isolated, notice, type Page } from './parts.ts';
import { stateBadge } from './states.ts';
import { facts, phone } from './summary.ts';

export const REASON_LENGTH = 300;

interface Asking {
  /** What has been typed so far. */
  readonly reason: string;
  /** It was revised after it was first asked about. The next answer holds whatever its sender does meanwhile. */
  readonly hasChanged?: boolean;
}

export function reasonIn(form: Readonly<Record<string, unknown>>): string {
  return typeof form.reason === 'string' ? form.reason.slice(0, REASON_LENGTH).toWellFormed() : '';
}

export function question(status: AlertStatus, { reason, hasChanged }: Asking, page: Page): Markup {
  const { id, identifier, revision, state, broadcasts } = status;
  const answer = { id, confirmed: hasChanged ? 'any' : revision, console: page.console };
  const changed: Content =
    hasChanged && notice('warn', 'Nothing was stopped yet.', 'The sender has just changed this alert. Read it again.');
  return html`<div class="stack">${changed}<div class="row"><h2>Stop ${isolated(identifier)}?</h2>${stateBadge(state)}</div>
${notice('bad', 'It goes off air in every cell and language, and cannot be started again.', 'Phones that have shown it are told nothing.')}
<form class="row"><input class="long" name="reason" value="${reason}" maxlength="${REASON_LENGTH}" placeholder="Your name and the reason, for the audit trail (optional)" aria-label="Reason">
${button('No, keep it', { view: 'alert', id }, page)}${action('Yes, stop it', page.stop, answer, 'danger solid')}</form>
${facts(status, page)}<div class="split">${broadcasts.map(phone)}</div></div>`;
}
