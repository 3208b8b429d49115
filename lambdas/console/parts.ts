// The small things that every widget is made of.
import { type Content, html, type Markup } from '../../core/html.ts';
import type { Tone } from '../../core/status/states.ts';
import { escapeUnit, reasonOf } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import { clock, zoneOf } from './times.ts';
import type { View } from './view.ts';
import type { Look } from './widget.ts';

/** What a view is drawn with. The endpoints are the ARNs of the two functions. */
export interface Page extends Look {
  readonly console: string;
  readonly stop: string;
}

/** Each tone has a sign, so that colour is never the only one. */
const SIGNS: Readonly<Record<Tone, string>> = { good: '✓', warn: '▲', bad: '✕', waiting: '◷', ending: '▼', over: '■' };

function signed(tone: Tone, words: Content): Markup {
  return html`<span aria-hidden="true">${SIGNS[tone]}&nbsp;</span>${words}`;
}

export function badge(tone: Tone, words: string): Markup {
  return html`<span class="badge ${tone}">${signed(tone, words)}</span>`;
}

export function toned(tone: Tone, words: Content): Markup {
  return html`<span class="toned ${tone}">${signed(tone, words)}</span>`;
}

export function notice(tone: Tone, headline: Content, more?: Content): Markup {
  return html`<div class="notice ${tone}">${toned(tone, headline)} ${more}</div>`;
}

export function empty(headline: string, more: Content): Markup {
  return html`<div class="empty"><b>${headline}</b>${more}</div>`;
}

/** Somebody else's text within a line of ours, whose order it must not change. */
export function isolated(text: string): Markup {
  return html`<bdi>${text}</bdi>`;
}

export function number(value: number): string {
  return value.toLocaleString('en-GB');
}

export function sentence(text: string): string {
  return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}

/** CloudWatch makes the element before a `cwdb-action` call the function, and shows the answer in the widget's place. */
export function action(label: string, endpoint: string, parameters: object, kind = ''): Markup {
  // So that it is the same JSON whether CloudWatch reads the element's text or its HTML.
  const json = JSON.stringify(parameters).replace(/[<>&\u00a0]/g, escapeUnit);
  return html`<a class="act ${kind}" role="button" tabindex="0">${label}</a><cwdb-action action="call" display="widget" endpoint="${endpoint}">${json}</cwdb-action>`;
}

export function button(
  label: string,
  go: View | 'search' | 'home',
  page: Pick<Page, 'console'>,
  kind?: string,
): Markup {
  return action(label, page.console, { go }, kind);
}

/** A dashboard that nobody refreshes goes on showing what once was. */
export function asOf(look: Look): Markup {
  return html`<span class="faint tight">As of ${clock(look.now, look)} ${zoneOf(look)}</span>`;
}

const PART_MS = 15_000;

/** A part that fails or hangs says so in its place, and leaves the rest, and above all the Stop button, standing. */
export async function orNotice(what: string, work: Promise<Content>, { log }: Services): Promise<Content> {
  const { promise: late, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => reject(new Error(`no answer in ${PART_MS / 1000} s`)), PART_MS);
  try {
    return await Promise.race([work, late]);
  } catch (error) {
    log.error('a part of a widget failed', { part: what, reason: reasonOf(error) });
    return notice('bad', `${what} could not be read.`, isolated(reasonOf(error)));
  } finally {
    clearTimeout(timer);
  }
}
