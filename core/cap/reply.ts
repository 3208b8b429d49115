import type { Point, Shape } from '../geo/shape.ts';
import { CAP_1_2 } from './envelope.ts';
import type { CapMessage } from './message.ts';
import { formatCapTime } from './time.ts';

export interface ReplyArea {
  readonly areaDesc: string;
  readonly shapes: readonly Shape[];
}

export interface Reply {
  readonly identifier: string;
  readonly sender: string;
  /** Epoch milliseconds. */
  readonly sent: number;
  readonly msgType: 'Ack' | 'Error';
  /** Absent when the message could not be read. */
  readonly about?: Pick<CapMessage, 'sender' | 'identifier' | 'sent' | 'status'>;
  readonly note: string;
  readonly codes?: readonly string[];
  readonly incidents?: string;
  /** Where a broadcast failed. */
  readonly areas?: readonly ReplyArea[];
}

/** A CAP 1.2 Ack or Error that is valid against the OASIS schema, whatever the strings hold. */
export function writeReply(reply: Reply): string {
  const { about, codes = [], incidents, areas = [] } = reply;
  const children = [
    leaf('identifier', asName(reply.identifier)),
    leaf('sender', asName(reply.sender)),
    leaf('sent', formatCapTime(reply.sent)),
    leaf('status', about?.status ?? 'System'),
    leaf('msgType', reply.msgType),
    // Never Public: a reply that strays into a feed must not be shown to anyone as a warning.
    leaf('scope', 'Restricted'),
    leaf('restriction', 'For the sender of the message that this answers'),
    ...codes.map((code) => leaf('code', code)),
    leaf('note', reply.note),
    ...(about ? [leaf('references', `${about.sender},${about.identifier},${about.sent}`)] : []),
    ...(incidents ? [leaf('incidents', incidents)] : []),
    ...(areas.length > 0 ? infoLines(areas) : []),
  ];
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<alert xmlns="${CAP_1_2}">`,
    ...indent(children),
    '</alert>',
    '',
  ].join('\n');
}

function infoLines(areas: readonly ReplyArea[]): string[] {
  return branch('info', [
    leaf('category', 'Infra'),
    leaf('event', 'Cell broadcast report'),
    leaf('urgency', 'Unknown'),
    leaf('severity', 'Unknown'),
    leaf('certainty', 'Observed'),
    ...areas.flatMap(areaLines),
  ]);
}

/** The schema wants polygons before circles. CAP cannot write a hole, so a polygon is its outer ring. */
function areaLines({ areaDesc, shapes }: ReplyArea): string[] {
  const polygons = shapes.filter((shape) => shape.kind === 'polygon');
  const circles = shapes.filter((shape) => shape.kind === 'circle');
  return branch('area', [
    leaf('areaDesc', areaDesc),
    ...polygons.map(({ outer }) => leaf('polygon', outer.map(pointText).join(' '))),
    ...circles.map(({ centre, radiusMetres }) =>
      leaf('circle', `${pointText(centre)} ${decimal(radiusMetres / 1000)}`),
    ),
  ]);
}

export const pointText = ({ lat, lon }: Point): string => `${decimal(lat)},${decimal(lon)}`;

/** Six places are a tenth of a metre, and too few for JavaScript to write an exponent. */
export const decimal = (value: number): string => String(Number(value.toFixed(6)));

/** CAP 1.2, 3.2.1: no spaces, commas, "<" or "&". */
const asName = (name: string): string => name.replace(/[\s,<&]/g, '_');

const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
export const branch = (name: string, lines: readonly string[]): string[] => [
  `<${name}>`,
  ...indent(lines),
  `</${name}>`,
];
export const leaf = (name: string, text: string): string => `<${name}>${escapeText(text)}</${name}>`;

/** What XML cannot hold becomes U+FFFD. Controls that it can hold become references, which no terminal obeys. */
export function escapeText(text: string): string {
  return text
    .replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, '\ufffd')
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replace(/[\r\u007f-\u009f\u2028-\u202e\u2066-\u2069]/g, (control) => `&#${control.charCodeAt(0)};`);
}
