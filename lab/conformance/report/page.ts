// The report as one HTML page, with no script and nothing to fetch.

import { html, type Markup } from '../../../core/html.ts';
import { counted, isoTime } from '../../../core/words.ts';
import type { Iteration } from '../bench.ts';
import type { CheckResult } from '../checks.ts';
import { GENERATION_NAMES } from '../generations.ts';
import { byCase, type CaseResult, checkCount, iterationCount } from '../result.ts';
import { diagram } from './diagram.ts';
import { arrowsOf, shownIteration } from './story.ts';
import { STYLE } from './style.ts';

export interface PageOptions {
  readonly version: string;
  readonly at: number;
  readonly sample: boolean;
  /** The name of the folder of pcap files, which lies beside the page. */
  readonly captureFolder: string;
}

const MAX_MESSAGES = 8;

/** As `STOP-9`, which is on 4G, or `STOP-9-5G`. */
const anchorOf = ({ case: { id }, generation }: CaseResult): string =>
  generation === '4G' ? id : `${id}-${generation}`;

export const captureName = (result: CaseResult): string => `${anchorOf(result)}.pcap`;

const verdict = (passed: boolean): Markup =>
  passed ? html`<span class="passed">passed</span>` : html`<span class="failed">failed</span>`;
const hasPassed = ({ checks }: Iteration): boolean => checks.every(({ passed }) => passed);

export function reportPage(results: readonly CaseResult[], options: PageOptions): string {
  const cases = byCase(results);
  const passed = cases.filter((runs) => runs.every((result) => result.passed)).length;
  const checks = results.reduce((sum, result) => sum + checkCount(result), 0);
  return html`<!doctype html>
<html lang="en-GB">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>CBC conformance report</title>
${STYLE}
<h1>CBC conformance report</h1>
<p><span class="${passed === cases.length ? 'passed' : 'failed'}">${passed} of ${counted(cases.length, 'case')} passed</span>,
with ${counted(checks, 'check')} over ${options.sample ? 'a sample of the' : 'all'} iterations.
<span class="quiet">cap-cbc-bridge ${options.version}, ${isoTime(options.at).slice(0, 16).replace('T', ' ')} UTC.</span></p>
<p class="notice"><strong>The MMEs are simulated</strong>, and so are the AMFs, BSCs and RNCs, the cells and the phones. The CBC's own
code ran on one machine, over emulated AWS services or a store in memory. This report says nothing of how a real network behaves.</p>
<p>The cases are the LTE cases of the CBC Test Specification, in our own words. Those named EXTRA are ours.
On the other generations a sample of their iterations runs, and the words stay those of LTE: an MME stands for the peer, and an
eNB for a gNB, or on 2G and 3G for the three cells of a mast.
In the diagrams, 4371/16384 is a message identifier and a serial number, and 30 × 90 s is a count and a period.</p>
<table>
<tr><th>Case</th><th>Title</th><th class="number">Iterations</th><th class="number">Checks</th>${GENERATION_NAMES.map((name) => html`<th>${name}</th>`)}</tr>
${cases.map(row)}</table>
${results.map((result) => section(result, options))}</html>
`.markup;
}

function row(runs: readonly [CaseResult, ...CaseResult[]]): Markup {
  const { id, title } = runs[0].case;
  const total = (of: (result: CaseResult) => number): string =>
    runs.reduce((sum, run) => sum + of(run), 0).toLocaleString('en-GB');
  const results = GENERATION_NAMES.map((name) => runs.find(({ generation }) => generation === name));
  return html`<tr><td>${id}</td><td>${prose(title)}</td><td class="number">${total(iterationCount)}</td>
<td class="number">${total(checkCount)}</td>${results.map((one) => html`<td>${one && html`<a href="#${anchorOf(one)}">${verdict(one.passed)}</a>`}</td>`)}</tr>
`;
}

function section(result: CaseResult, { captureFolder }: PageOptions): Markup {
  const { id, title, given, expected, notOn } = result.case;
  const left = notOn ? [`It does not run on ${notOn.generations.join(' or ')}. ${notOn.because}`] : [];
  const notes = [...(result.case.notes ?? []), ...left];
  const shown = shownIteration(result);
  const capture = [captureFolder, captureName(result)].map(encodeURIComponent).join('/');
  const others = result.iterations.filter((one) => one !== shown && one.checks.length > 0);
  const passing = others.filter(hasPassed);
  return html`<section id="${anchorOf(result)}">
<h2>${id} on ${result.generation}: ${prose(title)}</h2>
<dl><dt>Result</dt><dd>${verdict(result.passed)} <span class="quiet">in ${result.seconds} s</span></dd>
<dt>Given</dt><dd>${prose(given)}</dd>
<dt>Expected</dt><dd>${prose(expected)}</dd>
${notes.length > 0 && html`<dt>Notes</dt>${notes.map((note) => html`<dd>${prose(note)}</dd>`)}`}
${result.pcap.length > 0 && html`<dt>Capture</dt><dd><a href="${capture}">${captureName(result)}</a> <span class="quiet">has the messages of every iteration</span></dd>`}</dl>
${shown && messages(result, shown)}
<h3>Checks</h3>
${[...(shown ? [shown] : []), ...others.filter((one) => !hasPassed(one))].map(checklist)}
${passing.length > 0 && html`<details><summary>All the other checks: ${verdict(true)}</summary>${passing.map(checklist)}</details>`}
</section>
`;
}

function messages(result: CaseResult, iteration: Iteration): Markup {
  const { label, posts } = iteration;
  const sent = posts
    .slice(0, MAX_MESSAGES)
    .map(
      ({ message, httpStatus, xml }) =>
        html`<details><summary>CAP ${message.msgType ?? 'Alert'}, answered ${httpStatus}</summary><pre>${xml}</pre></details>`,
    );
  const left = posts.length - sent.length;
  return html`<h3>Messages that passed${label && html` <span class="quiet">for ${label}</span>`}</h3>
${diagram(arrowsOf(result, iteration))}
<h3>What was sent</h3>
${sent}${left > 0 && html`<p class="quiet">Not shown: ${counted(left, 'later message')}.</p>`}`;
}

function checklist(iteration: Iteration): Markup {
  const { label, checks } = iteration;
  const passed = hasPassed(iteration);
  return html`<details${!passed && html` open`}><summary>${label || 'The case as a whole'}: ${counted(checks.length, 'check')}, ${verdict(passed)}</summary>
<ul>${checks.map(item)}</ul></details>
`;
}

function item({ description, passed, detail }: CheckResult): Markup {
  return passed
    ? html`<li>${description}</li>`
    : html`<li class="failed">Failed: ${description}<div>${detail}</div></li>`;
}

/** Words between backticks become code. */
function prose(text: string): Markup {
  return html`${text.split('`').map((part, i) => (i % 2 ? html`<code>${part}</code>` : part))}`;
}
