// The dashboard in a browser: calls the two functions as CloudWatch would, and lays out what they return.
import { isDeepStrictEqual } from 'node:util';
import { html, type Markup } from '../../../core/html.ts';
import type { WidgetHandler } from '../../../lambdas/console/widget.ts';
import type { Answer } from '../../../service/http/answer.ts';
import { bodyOf } from '../../../service/http/request.ts';
import type { Call, Routes } from '../../../service/http/route.ts';
import { GRAPHS, WIDGETS, type WidgetName } from '../../../store/dashboard.ts';
import { lambdaContext } from '../lambda-runtime.ts';
import type { Metrics } from '../metrics.ts';
import { ENDPOINTS, withButtons } from './forms.ts';
import { drawGraph } from './graph.ts';
import { type Choices, page, panel, queryOf } from './page.ts';

type FunctionName = keyof typeof ENDPOINTS;
type Fields = Readonly<Record<string, string | undefined>>;

const NAMES = Object.keys(WIDGETS) as WidgetName[];

const HEADERS = {
  'content-type': 'text/html; charset=utf-8',
  // No script runs, and no other page can frame the Stop button.
  'content-security-policy':
    "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
};

/** A pressed button, from the fields of its form. */
interface Press {
  readonly widget: WidgetName;
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly form: Fields;
}

function pressOf({ widget, call, theme: _theme, refresh: _refresh, ...form }: Fields): Press | undefined {
  try {
    const parameters: unknown = JSON.parse(call ?? '');
    if (typeof parameters !== 'object' || parameters === null) return undefined;
    return { widget: NAMES.find((name) => name === widget) ?? 'alerts', parameters: { ...parameters }, form };
  } catch {
    return undefined;
  }
}

function choicesOf({ theme, refresh }: Fields): Choices {
  return { theme: theme === 'dark' ? theme : 'light', refresh: refresh === 'on' };
}

const reply = (statusCode: number, { markup }: Markup): Answer => ({
  statusCode,
  headers: HEADERS,
  text: markup,
});

function wrongRequest(choices: Choices): Answer {
  const words = html`<p>The field “call” must be a JSON object, as the dashboard's buttons send it.</p>`;
  return reply(400, page([panel('Not understood', 24, words)], choices));
}

export function consoleRoutes(
  functions: Readonly<Record<FunctionName, WidgetHandler>>,
  metrics: Metrics,
  now: () => number,
): Routes {
  async function invoke(name: FunctionName, { widget, parameters, form }: Press, choices: Choices): Promise<Markup> {
    const widgetContext = { theme: choices.theme, forms: { all: form }, params: { view: widget } };
    const context = { ...lambdaContext(), invokedFunctionArn: ENDPOINTS[name] };
    const shown = await functions[name]({ ...parameters, describe: false, widgetContext }, context);
    const carried = Object.entries({ ...queryOf(choices), widget }).map(
      ([field, value]) => html`<input type="hidden" name="${field}" value="${value}">`,
    );
    return html`<form action="${ENDPOINTS.console}">${carried}${withButtons(shown)}</form>`;
  }

  async function overview(choices: Choices): Promise<Markup> {
    const widgets = NAMES.map(async (widget) => {
      const { title, width } = WIDGETS[widget];
      return panel(title, width, await invoke('console', { widget, parameters: { view: widget }, form: {} }, choices));
    });
    const graphs = GRAPHS.map((graph) =>
      panel(graph.title, WIDGETS.network.width, drawGraph(graph, metrics, choices.theme, now())),
    );
    return page([...(await Promise.all(widgets)), ...graphs], choices, {});
  }

  const alone = (content: Markup): Markup[] => [html`<section style="grid-column:span 24">${content}</section>`];

  return {
    async [`GET ${ENDPOINTS.console}`]({ query: fields }: Call) {
      const [choices, press] = [choicesOf(fields), pressOf(fields)];
      if (fields.call === undefined) return reply(200, await overview(choices));
      if (!press) return wrongRequest(choices);
      const { go } = press.parameters;
      if (go === 'home' || isDeepStrictEqual(go, { view: 'alerts' })) return reply(200, await overview(choices));
      const here = { ...press.form, widget: press.widget, call: fields.call };
      return reply(200, page(alone(await invoke('console', press, choices)), choices, here));
    },

    async [`POST ${ENDPOINTS.stop}`](call: Call) {
      const fields = Object.fromEntries(new URLSearchParams(new TextDecoder().decode(await bodyOf(call))));
      const [choices, press] = [choicesOf(fields), pressOf(fields)];
      if (!press) return wrongRequest(choices);
      return reply(200, page(alone(await invoke('stop', press, choices)), choices));
    },
  };
}
