// The page round the widgets, in the place of the CloudWatch console.
import { type Content, html, type Markup, trusted } from '../../../core/html.ts';
import { FONT, PALETTES, type Theme } from '../../../core/map/look.ts';
import { GRAPHS } from '../../../store/dashboard.ts';
import { ENDPOINTS } from './forms.ts';

const REFRESH_SECONDS = 10;

/** What the viewer has chosen. Every link and form carries it on. */
export interface Choices {
  readonly theme: Theme;
  readonly refresh: boolean;
}

export function queryOf({ theme, refresh }: Choices): Record<string, string> {
  return { ...(theme === 'dark' && { theme }), ...(refresh && { refresh: 'on' }) };
}

function style(theme: Theme): Markup {
  const { paper, ground, grid, ink, faint } = PALETTES[theme];
  return trusted(`<style>
html{color-scheme:${theme}}
body{margin:0;font:14px/1.45 ${FONT};background:${ground};color:${ink}}
header{display:flex;flex-wrap:wrap;gap:4px 20px;align-items:baseline;padding:9px 18px;background:#1b2531;color:#aab6c4}
header a{color:#fff}
h1{margin:0;font-size:16px}
h1 a{text-decoration:none}
header span{flex:1}
main{display:grid;grid-template-columns:repeat(24,minmax(0,1fr));gap:12px;max-width:1800px;margin:auto;padding:12px}
section{padding:10px 14px 14px;border:1px solid ${grid};border-radius:10px;background:${paper}}
section>h2{margin:0 0 6px;font-size:12px;letter-spacing:.05em;text-transform:uppercase;color:${faint}}
section>svg{display:block;width:100%;max-width:560px}
.overview>section:first-child>form{max-height:500px;overflow-y:auto}
.overview>section:nth-child(2){grid-row:span ${GRAPHS.length + 1}}
@media(max-width:1000px){main{display:block}section{margin-bottom:12px}}
</style>`);
}

export function panel(title: string, width: number, content: Content): Markup {
  return html`<section aria-label="${title}" style="grid-column:span ${width}"><h2>${title}</h2>${content}</section>`;
}

/** `here` is the query that shows this page again; nothing for the answer to a POST. */
export function page(panels: readonly Markup[], choices: Choices, here?: Readonly<Record<string, string>>): Markup {
  const { theme, refresh } = choices;
  // A reload would erase what is being typed.
  const isAsking = panels.some(({ markup }) => markup.includes('<textarea'));
  const address = (query: object): string => `${ENDPOINTS.console}?${new URLSearchParams({ ...query })}`;
  const link = (label: string, change: Partial<Choices>): Markup =>
    html`<a href="${address({ ...here, ...queryOf({ ...choices, ...change }) })}">${label}</a>`;
  return html`<!doctype html><html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
${refresh && here && !isAsking && html`<meta http-equiv="refresh" content="${REFRESH_SECONDS}">`}<title>Cell Broadcast Centre</title>${style(theme)}</head>
<body><header><h1><a href="${address(queryOf(choices))}">Cell Broadcast Centre</a></h1><span>Local stack</span>
${link(refresh ? 'Stop refreshing' : `Refresh every ${REFRESH_SECONDS} s`, { refresh: !refresh })}
${theme === 'dark' ? link('Light', { theme: 'light' }) : link('Dark', { theme: 'dark' })}</header>
<main class="${panels.length > 1 && 'overview'}">${panels}</main></body></html>`;
}
