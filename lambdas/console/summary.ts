// The parts of an alert that are shown both when it is read and before it is stopped.

import { html, type Markup } from '../../core/html.ts';
import { ADVICE, type Alarm } from '../../core/status/alarm.ts';
import { levelName, timeLeft } from '../../core/status/figures.ts';
import { listingOf } from '../../core/status/listing.ts';
import { awaitsEvidence, meaningOf, STATES, standingFaults } from '../../core/status/states.ts';
import type { AlertStatus, BroadcastStatus } from '../../core/status/status.ts';
import { counted, listed as inWords } from '../../core/words.ts';
import { isolated, notice, sentence } from './parts.ts';
import { confirmedShare } from './states.ts';
import { ago, clock } from './times.ts';
import type { Look } from './widget.ts';

const FAULTS_SHOWN = 5;

export function facts(status: AlertStatus, look: Look): Markup {
  const listed = listingOf(status, look.now);
  const { sender, receivedAt, revisedAt, revision, id } = status;
  const fact = (name: string, value: Markup | string): Markup => html`<div><dt>${name}</dt><dd>${value}</dd></div>`;
  return html`<dl class="facts">${[
    fact(listed.live ? 'Cells confirmed' : 'Cells that had confirmed', confirmedShare(listed)),
    listed.live && fact('Time left', timeLeft(listed, look.now)),
    status.areaNames && fact('Area', isolated(inWords(status.areaNames, 8))),
    fact('Sender', isolated(sender)),
    fact('Received', clock(receivedAt, look)),
    revision > 1 && fact(`Revision ${revision}`, clock(revisedAt, look)),
    fact('Id', id),
  ]}</dl>`;
}

/** What its state means, and for each fault what to do. */
export function verdict(status: AlertStatus, look: Look, refusal?: Alarm): Markup {
  const { tone } = STATES[status.state];
  const standing = standingFaults(status);
  const items = standing.slice(0, FAULTS_SHOWN).map(
    ({ kind, message, pool, since }) => html`<li>${isolated(sentence(message))}
<div class="faint">Pool ${pool}, ${ago(since, look)}. ${ADVICE[kind].action}</div></li>`,
  );
  const left = standing.length - items.length;
  const more = left > 0 && html`<li>And ${counted(left, 'more fault')}.</li>`;
  const isDoubtful = (tone === 'good' && (items.length > 0 || refusal)) || awaitsEvidence(status);
  const refused = refusal && notice('bad', isolated(sentence(refusal.message)), ADVICE[refusal.kind].action);
  return html`${refused}${notice(isDoubtful ? 'warn' : tone, meaningOf(status), html`<ul>${items}${more}</ul>`)}`;
}

export function phone({ level, language, text, messageId, serial, pages, period }: BroadcastStatus): Markup {
  return html`<div class="phone"><div class="row"><b>${levelName(level)}</b><span class="faint">${isolated(language)}</span></div>
<div class="words" dir="auto" lang="${language}">${text}</div>
<div class="faint">${counted(pages, 'page')}, every ${period} s<br>Identifier ${messageId}, serial number ${serial}</div></div>`;
}
