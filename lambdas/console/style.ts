// CloudWatch may put all widgets in one page, so every rule is for what is inside `.cbc`.
import { type Markup, trusted } from '../../core/html.ts';
import { FONT, PALETTES, type Theme } from '../../core/map/look.ts';

function colours(theme: Theme): string {
  const { failed, unconfirmed, confirmed, planned, stopping, off, ...plain } = PALETTES[theme];
  const named = { ...plain, bad: failed, warn: unconfirmed, good: confirmed, link: planned };
  const values = Object.entries({ ...named, ending: stopping, over: off }).map(([name, value]) => `--${name}:${value}`);
  return `.cbc-${theme}{color-scheme:${theme};${values.join(';')}}`;
}

const RULES = `
*{box-sizing:border-box}
:is(h2,h3,p,ul,dl,dd,pre,form){margin:0;padding:0}
h2{font-size:18px;line-height:1.3;font-weight:700;color:inherit}
h3{font-size:14px;font-weight:700;margin:18px 0 6px;color:inherit}
cwdb-action{display:none}
ul{list-style:none}
bdi{overflow-wrap:anywhere}
svg{display:block;max-width:100%}
.good{--tone:var(--good)}
.warn{--tone:var(--warn)}
.bad{--tone:var(--bad)}
.ending{--tone:var(--ending)}
.waiting{--tone:var(--link)}
.over{--tone:var(--over)}
.faint{color:var(--faint);font-size:12.5px;font-weight:400}
.toned{color:var(--tone);font-weight:700}
.tight{white-space:nowrap}
.row{display:flex;flex-wrap:wrap;align-items:center;gap:8px 10px}
.grow{flex:1 1 260px;min-width:0}
.stack>*+*{margin-top:10px}
.wide{overflow-x:auto}
.badge,.tag{display:inline-block;padding:1px 9px;border-radius:11px;font-size:12.5px;font-weight:700;white-space:nowrap}
.badge{color:var(--tone);background:color-mix(in srgb,var(--tone) 11%,var(--paper))}
.badge.bad{color:var(--paper);background:var(--tone)}
.tag{border:1px solid var(--other);border-radius:4px;padding:0 7px;font-weight:400}
.tag.loud{border-color:var(--ink);font-weight:700}
.notice{padding:8px 12px;border-left:4px solid var(--tone);border-radius:4px;background:color-mix(in srgb,var(--tone) 9%,var(--paper))}
.notice li{margin-top:5px}
.empty{padding:36px 12px;text-align:center;color:var(--faint);border:1px dashed var(--other);border-radius:6px}
.empty b{display:block;font-size:16px;color:var(--ink)}
.act{display:inline-block;margin:0;padding:3px 14px;border:1.5px solid var(--link);border-radius:16px;background:none;color:var(--link);font:inherit;font-weight:700;white-space:nowrap;text-decoration:none;cursor:pointer}
.act:hover{background:color-mix(in srgb,var(--link) 12%,var(--paper))}
.act.danger{--link:var(--bad)}
.act.small{padding:0 10px;font-size:12.5px}
.alarms{max-height:330px;overflow-y:auto}
.alarms li{padding:7px 0;border-top:1px solid var(--grid)}
.alarms .row{margin-bottom:3px;column-gap:8px}
.act.solid{background:var(--link);color:var(--paper)}
input,textarea{width:230px;max-width:100%;padding:4px 10px;border:1px solid var(--faint);border-radius:6px;background:var(--paper);color:inherit;font:inherit}
::placeholder{color:var(--faint)}
textarea{width:520px;resize:none}
table{width:100%;border-collapse:collapse;font:inherit;color:inherit}
:is(th,td){padding:7px 14px 7px 0;border-bottom:1px solid var(--grid);text-align:left;vertical-align:top}
:is(th,td):last-child{padding-right:0}
thead th{padding-top:2px;font-size:12.5px;font-weight:700;color:var(--faint);white-space:nowrap}
.compact :is(th,td){padding-top:4px;padding-bottom:4px}
.number{text-align:right;font-variant-numeric:tabular-nums;white-space:nowrap}
.list{table-layout:fixed;min-width:860px}
.list tbody{border-bottom:1px solid var(--grid)}
.list td{border:0}
.list .why td{padding-top:0}
.list tr:has(+.why) td{padding-bottom:1px}
.list .tag{white-space:normal}
.clamp{display:-webkit-box;-webkit-box-orient:vertical;-webkit-line-clamp:2;overflow:hidden;overflow-wrap:anywhere}
.bar{display:flex;width:132px;height:7px;margin-top:3px;border-radius:4px;overflow:hidden;background:var(--grid)}
.bar i{background:var(--tone)}
.bar .bad{min-width:5px;margin-left:auto;background:repeating-linear-gradient(135deg,var(--tone) 0 3px,var(--paper) 3px 4px)}
.facts{display:flex;flex-wrap:wrap;gap:6px 28px}
.facts dt{font-size:12.5px;color:var(--faint)}
.split{display:flex;flex-wrap:wrap;gap:14px 18px;align-items:flex-start}
.map{flex:5 1 440px;min-width:0;max-width:900px}
.phones{flex:2 1 230px;min-width:0;max-height:520px;overflow-y:auto}
.phone{max-width:420px;border:1px solid var(--other);border-radius:14px;background:var(--ground);overflow:hidden}
.phone>*{padding:7px 13px}
.phone .row{justify-content:space-between;border-bottom:1px solid var(--grid)}
.words{text-align:start;white-space:pre-wrap;overflow-wrap:anywhere;unicode-bidi:plaintext;overflow:hidden}
.phone .faint:last-child{padding-top:0}
.scroll{max-height:282px;padding-right:4px;overflow-y:auto}
details{border-bottom:1px solid var(--grid);padding:5px 0}
summary{cursor:pointer}
pre{margin-top:6px;padding:10px;max-height:420px;overflow:auto;border:0;border-radius:6px;background:var(--ground);color:inherit;font:12px/1.5 ui-monospace,Menlo,Consolas,monospace;white-space:pre-wrap;overflow-wrap:anywhere}
`;

const ROOT = `.cbc{padding:2px;font:14px/1.45 ${FONT};color:var(--ink);background:var(--paper);text-align:left}`;

const scoped = RULES.trim().replace(/^/gm, '.cbc ');

export const STYLE: Markup = trusted(`<style>${colours('light')}${colours('dark')}${ROOT}${scoped}</style>`);
