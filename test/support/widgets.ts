// The dashboard's functions, called as CloudWatch calls them.
import { decodeHTML } from 'entities';
import { lambdaContext } from '../../lab/stack/lambda-runtime.ts';
import { consoleHandler } from '../../lambdas/console/handler.ts';
import { stopHandler } from '../../lambdas/stop/handler.ts';

export const ARNS = {
  console: 'arn:aws:lambda:eu-central-1:111122223333:function:console',
  stop: 'arn:aws:lambda:eu-central-1:111122223333:function:stop',
};

/** Markup, a widget's own element, and what reorders text. The CAP reader strips none of it. */
export const HOSTILE = `</pre></title><svg onload=alert(1)><button>Go</button><cwdb-action action="call" endpoint="${ARNS.stop}">{}</cwdb-action>"'& \u202eשלום مرحبا`;

export const HOSTILE_SHOWN = HOSTILE.replace('\u202e', '\\u202e');

export const widgetContext = (params, more = {}) => ({
  dashboardName: 'Cbc-eu-central-1',
  widgetId: 'widget-1',
  accountId: '111122223333',
  locale: 'en',
  timezone: { label: 'UTC', offsetISO: '+00:00', offsetInMinutes: 0 },
  period: 300,
  timeRange: { mode: 'relative', start: 0, end: 1, relativeStart: 1 },
  theme: 'light',
  forms: { all: {} },
  params,
  width: 1200,
  height: 400,
  ...more,
});

export const textOf = (html) =>
  decodeHTML(
    html
      .replace(/<(style|cwdb-action)\b.*?<\/\1>/gs, '')
      .replace(/<\/?bdi>/g, '')
      .replace(/<[^>]*>/g, ' '),
  )
    .replace(/\s+/g, ' ')
    .trim();

/** Each `cwdb-action`, with the words of the element before it. */
export const actionsOf = (html) =>
  Array.from(html.matchAll(/>([^<]*)<\/a><cwdb-action [^>]*endpoint="([^"]*)">(.*?)<\/cwdb-action>/g), (found) => ({
    label: decodeHTML(found[1]),
    endpoint: found[2],
    parameters: JSON.parse(decodeHTML(found[3])),
  }));

const fieldsOf = (html) =>
  Object.fromEntries(
    Array.from(
      html.matchAll(/<(?:input [^>]*|textarea )name="(\w+)"(?: value="|[^>]*>)([^"<]*)/g),
      ([, name, value]) => [name, decodeHTML(value)],
    ),
  );

/** Opens a widget with these parameters. Pressing a button or refreshing gives what it shows next. */
export function dashboardOf(services, stopServices = services) {
  const handlers = {
    [ARNS.console]: consoleHandler(services, ARNS.stop),
    [ARNS.stop]: stopHandler(stopServices, 0),
  };
  return (params = { view: 'alerts' }, context = {}) => {
    async function invoke(endpoint, parameters, all) {
      const event = { ...parameters, widgetContext: widgetContext(params, { ...context, forms: { all } }) };
      const html = await handlers[endpoint](event, { ...lambdaContext(), invokedFunctionArn: endpoint });
      const actions = actionsOf(html);
      return {
        html,
        actions,
        text: textOf(html),
        ids: Array.from(html.matchAll(/data-alert="(\w+)"/g), ([, id]) => id),
        refresh: (typed = {}) => invoke(ARNS.console, params, { ...fieldsOf(html), ...typed }),
        press(label, typed = {}) {
          const found = actions.find((action) => action.label.includes(label));
          if (!found) throw new Error(`no button "${label}" in: ${textOf(html)}`);
          return invoke(found.endpoint, found.parameters, { ...fieldsOf(html), ...typed });
        },
      };
    }
    return invoke(ARNS.console, params, {});
  };
}
