// Writes CAP 1.2 as an authority would, for the demo and for testing. Times are milliseconds since 1970.
import { escapeUTF8 } from 'entities';
import type { Certainty, MessageType, Scope, Severity, Status, Urgency } from '../core/cap/message.ts';
import { formatCapTime } from '../core/cap/time.ts';

export interface AreaInput {
  readonly areaDesc?: string;
  readonly polygons?: readonly string[];
  readonly circles?: readonly string[];
  readonly geocodes?: readonly (readonly [valueName: string, value: string])[];
}

export interface InfoInput {
  readonly language?: string;
  readonly event?: string;
  readonly responseType?: string;
  readonly urgency?: Urgency;
  readonly severity?: Severity;
  readonly certainty?: Certainty;
  readonly effective?: number;
  readonly onset?: number;
  readonly expires?: number;
  readonly headline?: string;
  readonly description?: string;
  readonly instruction?: string;
  readonly parameters?: Readonly<Record<string, string | undefined>>;
  readonly areas?: readonly AreaInput[];
}

export interface MessageInput {
  readonly identifier: string;
  readonly sender: string;
  readonly sent: number;
  readonly status?: Status;
  readonly msgType?: MessageType;
  readonly scope?: Scope;
  readonly references?: string;
  readonly infos?: readonly InfoInput[];
}

const leaf = (name: string, text: string | undefined): string[] =>
  text === undefined ? [] : [`<${name}>${escapeUTF8(text)}</${name}>`];
const time = (name: string, at: number | undefined): string[] => leaf(name, at === undefined ? at : formatCapTime(at));
const branch = (name: string, ...children: string[][]): string[] => [
  `<${name}>`,
  ...indent(children.flat()),
  `</${name}>`,
];
const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);
const pair = (name: string, valueName: string, value: string | undefined): string[] =>
  value === undefined ? [] : branch(name, leaf('valueName', valueName), leaf('value', value));

export function writeCap(message: MessageInput): string {
  const {
    identifier,
    sender,
    sent,
    status = 'Actual',
    msgType = 'Alert',
    scope = 'Public',
    references,
    infos = [],
  } = message;
  const children = [
    ...[leaf('identifier', identifier), leaf('sender', sender), time('sent', sent)],
    ...[leaf('status', status), leaf('msgType', msgType), leaf('scope', scope), leaf('references', references)],
    ...infos.map(infoLines),
  ];
  const head = ['<?xml version="1.0" encoding="UTF-8"?>', '<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">'];
  return [...head, ...indent(children.flat()), '</alert>', ''].join('\n');
}

function infoLines(info: InfoInput): string[] {
  const {
    event = 'Flood',
    urgency = 'Immediate',
    severity = 'Extreme',
    certainty = 'Observed',
    parameters = {},
    areas = [],
  } = info;
  return branch(
    'info',
    ...[leaf('language', info.language), leaf('category', 'Safety'), leaf('event', event)],
    leaf('responseType', info.responseType),
    ...[leaf('urgency', urgency), leaf('severity', severity), leaf('certainty', certainty)],
    ...[time('effective', info.effective), time('onset', info.onset), time('expires', info.expires)],
    ...[leaf('headline', info.headline), leaf('description', info.description), leaf('instruction', info.instruction)],
    ...Object.entries(parameters).map(([name, value]) => pair('parameter', name, value)),
    ...areas.map(areaLines),
  );
}

function areaLines({ areaDesc = 'The area', polygons = [], circles = [], geocodes = [] }: AreaInput): string[] {
  return branch(
    'area',
    leaf('areaDesc', areaDesc),
    ...polygons.map((polygon) => leaf('polygon', polygon)),
    ...circles.map((circle) => leaf('circle', circle)),
    ...geocodes.map(([valueName, value]) => pair('geocode', valueName, value)),
  );
}
