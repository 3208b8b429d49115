// The question before a Stop. It shows what would go off air, so that nobody stops the wrong alert.

import { type Content, html } from '../../core/html.ts';
import type { AlertStatus } from '../../core/status/status.ts';
import { action, button, isolated, notice, type Page } from './parts.ts';
import { stateBadge } from './states.ts';
import { facts, phone } from './summary.ts';
import type { Fields, ViewOf } from './view.ts';
import type { Shown } from './widget.ts';

const REASON_LENGTH = 300;

export function reasonIn(form: Fields): string {
  return typeof form.reason === 'string'
    ? form.reason.replace(/\s+/g, ' ').trim().slice(0, REASON_LENGTH).toWellFormed()
    : '';
}

/**
 * Once a Stop has been held back, the next answer holds whatever the sender does meanwhile. The reason is a textarea
 * because in a one-line field Enter presses whichever button the host takes for the default.
 */
export function question(status: AlertStatus, asked: ViewOf<'stop'>, form: Fields, page: Page): Shown {
  const { id, identifier, state, broadcasts } = status;
  const { revision = status.revision, wasHeldBack } = asked;
  const answer = { id, confirmed: wasHeldBack ? 'any' : revision, console: page.console };
  const changed: Content =
    revision !== status.revision &&
    notice('warn', 'Nothing was stopped yet.', 'This alert has changed since you opened it. Read it again.');
  const content = html`<div class="stack">${changed}<div class="row"><h2>Stop ${isolated(identifier)}?</h2>${stateBadge(state)}</div>
${notice('bad', 'It goes off air in every cell and language, and cannot be started again.', 'Phones that have shown it are told nothing.')}
<form class="row"><textarea name="reason" rows="2" maxlength="${REASON_LENGTH}" placeholder="Your name and the reason, for the audit trail (optional)" aria-label="Reason">${reasonIn(form)}</textarea>
${button('No, keep it', { view: 'alert', id }, page)}${action('Yes, stop it', page.stop, answer, 'danger solid')}</form>
${facts(status, page)}<div class="split">${broadcasts.map(phone)}</div></div>`;
  return { view: { ...asked, revision }, content };
}
