import { html, type Markup } from '../../../core/html.ts';

export const STYLE: Markup = html`<style>
:root { color-scheme: light dark; --page: #fff; --ink: #1c2128; --quiet: #59636e; --line: #d1d9e0; --tint: #f3f5f7;
  --good: #116b31; --bad: #c21f2b; --odd: #9a4e00; --link: #0a5cc2; }
@media (prefers-color-scheme: dark) {
  :root { --page: #11151b; --ink: #e3e9ef; --quiet: #9aa5b1; --line: #39424d; --tint: #1b212a;
    --good: #5bcf7a; --bad: #ff8179; --odd: #f0b357; --link: #79b8ff; }
}
body { max-width: 64rem; margin: 0 auto; padding: 1rem 1.25rem 4rem; background: var(--page); color: var(--ink);
  font: 15px/1.5 system-ui, sans-serif; }
a { color: var(--link); }
h2 { font-size: 1.2rem; }
h3 { margin: 1.4rem 0 .4rem; font-size: 1rem; }
section { margin-top: 2.5rem; border-top: 1px solid var(--line); }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .2rem .75rem .2rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
td:first-child { white-space: nowrap; }
.number { padding-right: 1.5rem; text-align: right; font-variant-numeric: tabular-nums; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: .3rem 1rem; }
dt { grid-column: 1; color: var(--quiet); }
dd { grid-column: 2; margin: 0; }
code, pre { font: .88em ui-monospace, monospace; }
pre, .notice { padding: .7rem 1rem; border-radius: 6px; background: var(--tint); }
pre { white-space: pre-wrap; overflow-wrap: anywhere; }
.notice { border-left: 4px solid var(--odd); }
summary { cursor: pointer; }
details details { margin-left: 1.2rem; }
.quiet { color: var(--quiet); }
.passed { color: var(--good); font-weight: 600; }
.failed { color: var(--bad); font-weight: 600; }
ul { margin: .3rem 0 .8rem; padding-left: 2.4rem; font-size: .92em; overflow-wrap: anywhere; }
li { list-style-type: '✓  '; }
li::marker { color: var(--good); }
li.failed { list-style-type: '✗  '; }
li.failed::marker { color: var(--bad); }
li div { color: var(--ink); font-weight: 400; }
.diagram { overflow-x: auto; }
svg { font-size: 12.5px; color: var(--ink); }
svg text { fill: currentColor; }
svg rect { fill: var(--tint); stroke: var(--line); }
.life { stroke: var(--line); stroke-width: 1.5; }
.arrow { stroke: currentColor; fill: currentColor; }
.actor { text-anchor: middle; font-weight: 600; }
svg .time, svg .facts { fill: var(--quiet); font-size: 11px; }
.time { text-anchor: end; }
.fault { color: var(--odd); }
</style>`;
