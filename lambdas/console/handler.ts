// The dashboard's widgets. This function only reads: stopping an alert is another's right.
import { isOver } from '../../core/alert/alert.ts';
import { type Content, html, type Markup } from '../../core/html.ts';
import { networkStatus } from '../../service/query/network.ts';
import { readStatus } from '../../service/query/read.ts';
import type { Services } from '../../store/store.ts';
import { alertView } from './alert.ts';
import { alertsView } from './alerts.ts';
import { liveAlerts } from './live.ts';
import { networkView } from './network.ts';
import { action, asOf, button, empty, isolated, notice, type Page } from './parts.ts';
import { question } from './question.ts';
import { homeOf, type View, viewOf } from './view.ts';
import { type Call, type WidgetHandler, widgetHandler } from './widget.ts';

const DESCRIPTION = `## Cell Broadcast Centre

Shows what is on air, where it fails and why. It changes nothing.

A share of confirmed cells is that of the language that fares worst, and is rounded down, so 100% means every cell. A mark on the map shows the worst that any cell there does.

Parameter | Meaning
---|---
**view** | \`alerts\` for the list, \`alert\` for one alert with its map, or \`network\`
**id** | For \`alert\`: which one, in quotes. Without it, the live alert that most needs attention
**search** | For \`alerts\`: words that each listed alert must hold in its text, sender, identifier, level or date, or in the name of an area that it reaches. Case and accents do not count

\`\`\`yaml
view: alerts
\`\`\`
`;

/** `stop` is the ARN of the function that stops alerts. */
export function consoleHandler(services: Services, stop: string): WidgetHandler {
  return widgetHandler(services, {
    description: DESCRIPTION,

    async show(call) {
      const view = viewOf(call.event, call.parameters, call.form);
      const page = { ...call.look, console: call.context.invokedFunctionArn, stop };
      const found = view.view === 'stop' && (await readStatus(view.id, services));
      if (found && !isOver(found.alert, page.now)) return question(found.status, view, call.form, page);
      return { view, content: await draw(view, call, page, services) };
    },

    failure: (reason, { event: { go }, context, look }) => html`<div class="stack" role="alert">
${notice('bad', 'This could not be read, so what is on air is not known here.', isolated(reason))}
<p class="row">${action('Try again', context.invokedFunctionArn, { go: go ?? 'home' })}<span class="faint">The console function's log has request ${context.awsRequestId}.</span>${asOf(look)}</p></div>`,
  });
}

async function draw(view: View, call: Call, page: Page, services: Services): Promise<Markup> {
  if (view.view === 'alerts') return alertsView(view, page, services);
  if (view.view === 'network') return networkView(await networkStatus(services), page);
  const id = view.id ?? (await liveAlerts(undefined, services)).alerts[0]?.id;
  if (id) return alertView(id, view.id && backButton(id, call, page), page, services);
  return empty(
    'No alert is live',
    html`The one that most needs attention is shown here, with its map.<br>${asOf(page)}`,
  );
}

function backButton(id: string, { parameters }: Call, page: Page): Content {
  const home = homeOf(parameters);
  return !('id' in home && home.id === id) && button('‹ Back', 'home', page);
}
