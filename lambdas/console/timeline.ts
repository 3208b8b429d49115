// What happened to an alert, and the CAP messages as they came.
import type { Alert } from '../../core/alert/alert.ts';
import { decodeXml } from '../../core/cap/encoding.ts';
import { type BroadcastId, sameBroadcast } from '../../core/cbs/serial.ts';
import { type Content, html, type Markup } from '../../core/html.ts';
import { MESSAGE_OUTCOMES, phrasesOf, type ToldEvent } from '../../core/status/audit-wording.ts';
import { counted } from '../../core/words.ts';
import type { Services } from '../../store/store.ts';
import { isolated, number, toned } from './parts.ts';
import { clock } from './times.ts';
import type { Message, Trail } from './trail.ts';
import type { Look } from './widget.ts';

const EVENTS_SHOWN = 200;
const MESSAGES_SHOWN = 8;
const CHARACTERS_SHOWN = 40_000;

function whatHappened(event: ToldEvent): Content {
  return phrasesOf(event).map(({ text, isFault }, i) => [
    i > 0 && '; ',
    isFault ? toned('bad', isolated(text)) : isolated(text),
  ]);
}

export function timeline({ id, broadcasts }: Alert, { events, isWhole }: Trail, look: Look): Markup {
  const languageOf = (named: BroadcastId): Content =>
    isolated(broadcasts.find((one) => sameBroadcast(one, named))?.language ?? `${named.messageId}/${named.serial}`);
  const rows = events
    .slice(-EVENTS_SHOWN)
    .reverse()
    .map(
      (event) => html`<tr><td class="faint tight">${clock(event.at, look, 'milliseconds')}</td>
<td class="tight">${'mme' in event ? event.mme : 'pool' in event && event.pool}</td><td class="faint tight">${'serial' in event && languageOf(event)}</td><td style="width:100%">${whatHappened(event)}</td></tr>`,
    );
  const isCut = !isWhole || events.length > EVENTS_SHOWN;
  return html`<div class="scroll"><table class="compact" aria-label="Timeline"><tbody>${rows}</tbody></table></div>
${isCut && html`<p class="faint">This is part of a longer trail. All of it is at GET /alerts/${id}/events.</p>`}`;
}

async function capOf(id: string, message: Message, look: Look, { store }: Services): Promise<Markup> {
  const { msgType, outcome, identifier, at, cap } = message;
  const bytes = await store.blobs.get(cap);
  const decoded = decodeXml(bytes);
  const text = (decoded.ok ? decoded.value : Buffer.from(bytes).toString()).replaceAll('\r\n', '\n');
  const rest = html`<p class="faint">Cut short. All of it is at GET /alerts/${id}/messages/${cap.digest}.</p>`;
  return html`<details><summary><b>${msgType}</b> ${isolated(identifier)} <span class="faint">${MESSAGE_OUTCOMES[outcome]} ${clock(at, look)}, ${number(cap.size)} bytes</span></summary>
<pre>${text.slice(0, CHARACTERS_SHOWN)}</pre>${text.length > CHARACTERS_SHOWN && rest}</details>`;
}

/** The newest first. Of many, the first is kept too. */
export async function capMessages(
  { id }: Alert,
  { messages }: Trail,
  look: Look,
  services: Services,
): Promise<Content> {
  const distinct = messages.filter(
    ({ cap }, i) => messages.findIndex((other) => other.cap.digest === cap.digest) === i,
  );
  const shown = distinct.toSpliced(1, Math.max(0, distinct.length - MESSAGES_SHOWN)).reverse();
  const left = distinct.length - shown.length;
  return [
    await Promise.all(shown.map((message) => capOf(id, message, look, services))),
    left > 0 && html`<p class="faint">Left out: ${counted(left, 'message')} in between.</p>`,
    shown.length === 0 && html`<p class="faint">The audit trail holds no message yet.</p>`,
  ];
}
