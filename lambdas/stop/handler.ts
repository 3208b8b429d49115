// The dashboard's Stop. It is a function of its own, because the right to invoke a function is a widget's only guard.
import * as z from 'zod';
import type { Credential } from '../../core/access/caller.ts';
import { type Alert, isOver } from '../../core/alert/alert.ts';
import { type Content, html, type Markup } from '../../core/html.ts';
import type { AlertStatus } from '../../core/status/status.ts';
import { stopMessage } from '../../core/status/stop-message.ts';
import { submit } from '../../service/intake/submit.ts';
import { readStatus, settledStatus } from '../../service/query/read.ts';
import type { Services } from '../../store/store.ts';
import { action, asOf, button, isolated, notice, type Page, sentence } from '../console/parts.ts';
import { question, reasonIn } from '../console/question.ts';
import { stateBadge } from '../console/states.ts';
import { verdict } from '../console/summary.ts';
import { alertId, parsed, WrongParameters } from '../console/view.ts';
import { type Call, type Shown, type WidgetHandler, widgetHandler } from '../console/widget.ts';

const DESCRIPTION = `## Stop an alert

The Stop button of the Cell Broadcast Centre's widgets calls this function. It is no widget itself: add the console
function to a dashboard instead.
`;

/** How long the answer is held for the MMEs to take the alert off air. */
const WAIT_MS = 5000;

const NOT_QUEUED = 'It could not be queued, and may wait a minute for the sweep.';

const requestSchema = z.object({
  id: alertId,
  /** The revision that the operator read and agreed to stop. Without it, the question is asked. */
  confirmed: z.union([z.int(), z.literal('any')]).optional(),
  /** The ARN that leads back. The two functions cannot each hold the other's, which would be a circle in the stack. */
  console: z.string().max(300).default(''),
});

export function stopHandler(services: Services, waitMs: number = WAIT_MS): WidgetHandler {
  return widgetHandler(services, {
    description: DESCRIPTION,
    show: (call) => stop(call, waitMs, services),

    failure(reason, { event, context }) {
      const again = requestSchema.safeParse(event).data;
      return html`<div class="stack" role="alert">${notice('bad', 'The alert may still be on air.', isolated(sentence(reason)))}
<p class="row">${again && action('Try again', context.invokedFunctionArn, again, 'danger solid')}<span class="faint">Stopping twice is harmless. cbc cancel does the same.</span></p></div>`;
    },
  });
}

async function stop(call: Call, waitMs: number, services: Services): Promise<Shown> {
  // Whoever can edit a dashboard could otherwise have an alert stopped by the next operator who looks at it.
  if ('confirmed' in call.parameters) throw new WrongParameters('confirmed: only the button may confirm a Stop');
  const { id, confirmed, console } = parsed(requestSchema, call.event);
  const page: Page = { ...call.look, console, stop: call.context.invokedFunctionArn };
  const found = await readStatus(id, services);
  if (!found) throw new WrongParameters(`id: there is no alert ${id}`);
  const { alert, status } = found;
  const hasEnded = isOver(alert, page.now);

  // A Cancel of it would stop the alert that took its place, which the operator has not seen.
  if (alert.continuedBy) {
    const next = button('Open that alert', { view: 'alert', id: alert.continuedBy }, page);
    const moved = notice('warn', 'Nothing was stopped.', 'Another alert has taken the place of this one.');
    return { view: { view: 'alert', id }, content: html`<div class="stack">${moved}<p>${next}</p></div>` };
  }
  if (hasEnded && confirmed === undefined) return outcome('It had already ended.', status, page);
  if (!hasEnded && confirmed !== 'any' && confirmed !== alert.revision) {
    const asked = {
      view: 'stop',
      id,
      revision: confirmed,
      ...(confirmed !== undefined && { wasHeldBack: true }),
    } as const;
    return question(status, asked, call.form, page);
  }

  const { stopped, isQueued } = await cancel(alert, call, services);
  const settled = await settledStatus(stopped, services.now() + waitMs, services);
  const words = hasEnded ? 'It had already ended.' : 'Your Stop was taken.';
  return outcome(isQueued ? words : `${words} ${NOT_QUEUED}`, settled, { ...page, now: services.now() });
}

/** By the way that every CAP message takes, so that all that holds for a sender's Cancel holds for this one. */
async function cancel(
  alert: Alert,
  { form, context, signal }: Call,
  services: Services,
): Promise<{ stopped: Alert; isQueued: boolean }> {
  const name = `at the dashboard, which names no user (request ${context.awsRequestId})`;
  const credential: Credential = { kind: 'operator', name };
  const bytes = Buffer.from(stopMessage(alert, services.now(), reasonIn(form)));
  const result = await submit({ bytes, credential, signal }, services);
  if (!('alerts' in result)) {
    throw new Error(`the Cancel was not taken: ${'problems' in result ? result.problems[0]?.message : result.kind}`);
  }
  services.log.info('an operator stopped an alert', { alertId: alert.id, outcome: result.kind });
  return { stopped: result.alerts[0], isQueued: !result.warnings.some(({ code }) => code === 'not-queued') };
}

function outcome(words: string, status: AlertStatus, page: Page): Shown {
  const { id, identifier, state } = status;
  const onward: Content = page.console && [
    button('See the alert', { view: 'alert', id }, page),
    button('‹ Back', 'home', page),
  ];
  const content: Markup = html`<div class="stack" role="status"><div class="row">${stateBadge(state)}<h2 class="grow">${isolated(identifier)}</h2>${asOf(page)}</div>
${verdict(status, page)}<p>${words}</p><p class="row">${onward}</p></div>`;
  return { view: { view: 'alert', id }, content };
}
