// A draft as CAP 1.2, in the order of the OASIS schema.
import { CAP_1_2 } from '../../core/cap/envelope.ts';
import { HOLE } from '../../core/cap/holes.ts';
import type { CapArea, NamedValue } from '../../core/cap/message.ts';
import { branch, decimal, leaf, pointText } from '../../core/cap/reply.ts';
import { formatCapTime } from '../../core/cap/time.ts';
import type { Level } from '../../core/cbs/levels.ts';
import type { Ring } from '../../core/geo/shape.ts';
import type { Rules } from '../api/types.ts';
import { type Draft, type Grade, gapsOf, isCancel, type Place, type Text } from './draft.ts';

const GRAVEST: Grade = { urgency: 'Immediate', severity: 'Extreme', certainty: 'Observed' };
const MILDEST: Grade = { urgency: 'Expected', severity: 'Minor', certainty: 'Likely' };
const ALL_CLEAR: Grade = { urgency: 'Past', severity: 'Minor', certainty: 'Observed' };
const UNKNOWN: Grade = { urgency: 'Unknown', severity: 'Unknown', certainty: 'Unknown' };

/** `cbc:level` decides the level. These say the same to other readers of the message. */
const GRADES: Partial<Record<Level, Grade>> = {
  'level-1': GRAVEST,
  'level-2': GRAVEST,
  'level-3': { ...GRAVEST, severity: 'Severe' },
  'level-4': { ...MILDEST, severity: 'Moderate' },
  amber: { urgency: 'Immediate', severity: 'Severe', certainty: 'Likely' },
  'etws-earthquake': GRAVEST,
  'etws-tsunami': GRAVEST,
  'etws-earthquake-tsunami': GRAVEST,
  'etws-other': GRAVEST,
};

const ringText = (ring: Ring): string => ring.map(pointText).join(' ');

/** A hole is cut from every polygon of its `area`, so a polygon with holes has an `area` to itself. */
export function areasOf({ name: areaDesc, shapes, geocodes }: Place): CapArea[] {
  const polygons = shapes.filter((shape) => shape.kind === 'polygon');
  const whole = polygons.filter(({ holes }) => holes.length === 0).map(({ outer }) => ringText(outer));
  const circles = shapes
    .filter((shape) => shape.kind === 'circle')
    .map(({ centre, radiusMetres }) => `${pointText(centre)} ${decimal(radiusMetres / 1000)}`);
  const holed = polygons
    .filter(({ holes }) => holes.length > 0)
    .map(({ outer, holes }) => ({
      areaDesc,
      polygons: [ringText(outer)],
      circles: [],
      geocodes: holes.map((hole) => ({ valueName: HOLE, value: ringText(hole) })),
    }));
  const isAllHoled = holed.length > 0 && holed.length === shapes.length;
  return isAllHoled ? holed : [{ areaDesc, polygons: whole, circles, geocodes }, ...holed];
}

const optional = (name: string, text: string | false | undefined): string[] => (text ? [leaf(name, text)] : []);

const pair = (name: string, { valueName, value }: NamedValue): string[] =>
  branch(name, [leaf('valueName', valueName), leaf('value', value)]);

function areaLines({ reach, places }: Draft): string[] {
  return (reach === 'places' ? places : [])
    .flatMap(areasOf)
    .flatMap(({ areaDesc, polygons, circles, geocodes }) =>
      branch('area', [
        leaf('areaDesc', areaDesc),
        ...polygons.map((polygon) => leaf('polygon', polygon)),
        ...circles.map((circle) => leaf('circle', circle)),
        ...geocodes.flatMap((geocode) => pair('geocode', geocode)),
      ]),
    );
}

const gradeLines = ({ urgency, severity, certainty }: Grade): string[] => [
  leaf('urgency', urgency),
  leaf('severity', severity),
  leaf('certainty', certainty),
];

function timeLines({ start, end }: Draft, now: number): string[] {
  const from = typeof start === 'number' ? Math.max(start, now) : now;
  const until = end === 'never' ? null : 'at' in end ? end.at : from + end.minutes * 60_000;
  return [
    ...optional('effective', from > now && formatCapTime(from)),
    ...optional('expires', until !== null && formatCapTime(until)),
  ];
}

function infoLines(draft: Draft, { language, text }: Text, rules: Rules, now: number): string[] {
  const { level = 'info', period } = draft;
  const ends = draft.isEnding;
  const { textSource } = rules;
  const isParameter = textSource.includes(':');
  const parameters: NamedValue[] = [
    ...(ends ? [] : [{ valueName: 'cbc:level', value: level }]),
    ...(period ? [{ valueName: 'cbc:repetitionPeriod', value: String(period) }] : []),
    ...(isParameter ? [{ valueName: textSource.replace(/^parameter:/, ''), value: text }] : []),
    ...rules.parameters,
  ];
  return branch('info', [
    leaf('language', language),
    leaf('category', 'Safety'),
    leaf('event', textSource === 'event' ? text : draft.event.trim() || 'Public warning'),
    ...optional('responseType', ends && 'AllClear'),
    ...gradeLines(ends ? ALL_CLEAR : (draft.grade ?? GRADES[level] ?? MILDEST)),
    ...(ends ? [] : timeLines(draft, now)),
    ...optional(textSource, !isParameter && textSource !== 'event' && text),
    ...parameters.flatMap((parameter) => pair('parameter', parameter)),
    ...areaLines(draft),
  ]);
}

function partLines(draft: Draft): string[] {
  return branch('info', [
    leaf('category', 'Safety'),
    leaf('event', 'Partial cancellation'),
    ...gradeLines(UNKNOWN),
    ...draft.stopLanguages.flatMap((value) => pair('parameter', { valueName: 'cbc:cancelLanguage', value })),
    ...areaLines(draft),
  ]);
}

export function capOf(draft: Draft, rules: Rules, now: number): string {
  // CAP reads a missing area as everywhere, so a draft with a gap must never become a message.
  const [gap] = gapsOf(draft);
  if (gap || !draft.mode) throw new Error(`the draft lacks its ${gap ?? 'mode'}`);
  const references = draft.target?.references;
  const lines = [
    leaf('identifier', draft.identifier),
    leaf('sender', draft.sender),
    leaf('sent', formatCapTime(now)),
    leaf('status', draft.mode),
    leaf('msgType', isCancel(draft) ? 'Cancel' : references ? 'Update' : 'Alert'),
    leaf('scope', 'Public'),
    ...optional('note', draft.note.trim()),
    ...optional('references', references),
    ...(draft.purpose === 'stop-part' ? partLines(draft) : []),
    ...(isCancel(draft) ? [] : draft.texts.flatMap((text) => infoLines(draft, text, rules, now))),
  ];
  const body = lines.map((line) => `  ${line}\n`).join('');
  return `<?xml version="1.0" encoding="UTF-8"?>\n<alert xmlns="${CAP_1_2}">\n${body}</alert>\n`;
}
