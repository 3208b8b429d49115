import { type Checked, quote, refused } from '../problem.ts';
import { decodeXml } from './encoding.ts';
import { contradictionOfActual, type Envelope, findAlert } from './envelope.ts';
import { checkExtent } from './extent.ts';
import { choice, compact, field, fields, required, time } from './fields.ts';
import { collectFindings } from './findings.ts';
import { readInfo } from './info.ts';
import { LIMITS } from './limits.ts';
import {
  type CapInfo,
  type CapMessage,
  type CapTime,
  MESSAGE_TYPES,
  type MessageType,
  type Reference,
  SCOPES,
  type Scope,
  STATUSES,
} from './message.ts';
import { isTooLong, parseReferences } from './references.ts';
import { type Block, openBlock } from './structure.ts';
import { withoutWireHeading } from './wire.ts';
import { parseXml } from './xml.ts';

/**
 * Reads one CAP 1.0, 1.1 or 1.2 message, and never throws. A file that breaks the schema but can mean only one thing
 * passes with a warning; one that can mean two, or none, is refused.
 */
export function readCap(bytes: Uint8Array): Checked<CapMessage> {
  if (bytes.length > LIMITS.bytes) {
    return refused(
      'too-large',
      `the file is over ${LIMITS.bytes / 2 ** 20} MB; leave out embedded resources, or simplify the polygons`,
    );
  }
  return readCapOfAnySize(bytes);
}

/** For the canonical form of a file that was within the limit, which may itself be longer. */
export function readCapOfAnySize(bytes: Uint8Array): Checked<CapMessage> {
  const wire = withoutWireHeading(bytes);
  const text = decodeXml(wire.value.bytes);
  if (!text.ok) return text;
  const root = parseXml(text.value, wire.value.lines);
  if (!root.ok) return root;
  const envelope = findAlert(root.value);
  if (!envelope.ok) return envelope;

  const { report, conclude } = collectFindings([wire, text, root, envelope].flatMap(({ warnings }) => warnings));
  const alert = openBlock(envelope.value.alert, 'alert', report);
  const { message, ends } = readAlert(alert, envelope.value);
  return conclude(message, ends);
}

function readAlert(alert: Block, envelope: Envelope): { message?: CapMessage; ends: boolean } {
  const { version } = envelope;
  const identifier = readName(alert, 'identifier');
  const sender = readName(alert, 'sender');
  const sent = time(alert, required(alert, 'sent', 'problem'), 'problem');
  const status = choice(alert, 'status', STATUSES, 'problem');
  const contradiction = status === 'Actual' && contradictionOfActual(envelope);
  if (contradiction) alert.report('problem', 'conflicting-elements', alert.element, contradiction);
  const msgType = choice(alert, 'msgType', MESSAGE_TYPES, 'problem');
  const scope = readScope(alert, version === '1.0', msgType);
  const codes = fields(alert, 'code', 'warning').map(({ text }) => text);
  const rest = {
    code: codes.length > 0 ? codes : undefined,
    note: field(alert, 'note', 'warning')?.text,
    references: readReferences(alert, sender ?? '', msgType),
    incidents: field(alert, 'incidents', 'warning')?.text,
    infos: readInfos(alert, version === '1.0'),
  };

  const ends = msgType === 'Cancel' || (msgType === 'Update' && sent !== undefined && haveExpired(rest.infos, sent));
  if (!identifier || !sender || !sent || !status || !msgType || !scope) return { ends };
  return { message: compact({ version, identifier, sender, sent, status, msgType, scope, ...rest }), ends };
}

function haveExpired(infos: readonly CapInfo[], sent: CapTime): boolean {
  return (
    infos.every(({ expires }) => expires !== undefined && Date.parse(expires) <= Date.parse(sent)) && infos.length > 0
  );
}

/** CAP forbids spaces and commas in these. A comma is fatal: no Cancel could name the alert. */
function readName(alert: Block, name: 'identifier' | 'sender'): string | undefined {
  const found = required(alert, name, 'problem');
  if (!found) return undefined;
  const text = found.text.replace(/\s+/g, ' ');
  const subject = `<${name}> ${quote(text)}`;
  if (isTooLong(text)) {
    alert.report('problem', 'bad-name', found.element, `${subject} is over ${LIMITS.nameBytes} bytes long; shorten it`);
  } else if (/[,\p{Cc}\p{Cf}]/u.test(text)) {
    const message = `${subject} holds a comma or an invisible character, so no Cancel could name it; remove that`;
    alert.report('problem', 'bad-name', found.element, message);
  } else if (/[ <&]/.test(text)) {
    alert.report(
      'warning',
      'bad-name',
      found.element,
      `${subject} holds a space, "<" or "&", which CAP forbids; remove it`,
    );
  }
  return text;
}

/** CAP 1.0 may leave the scope out, and a Cancel shows nobody anything. Elsewhere its absence may hide a private alert. */
function readScope(alert: Block, isCap10: boolean, msgType: MessageType | undefined): Scope | undefined {
  const has = (name: string): boolean => fields(alert, name, 'warning').length > 0;
  const mayAssume = (isCap10 || msgType === 'Cancel') && !has('scope') && !has('restriction') && !has('addresses');
  if (!mayAssume) return choice(alert, 'scope', SCOPES, 'problem');
  if (!isCap10)
    alert.report('warning', 'missing-element', alert.element, '<scope> is missing, and was taken as Public; add it');
  return 'Public';
}

/** Only an Update or a Cancel acts on its references, so no other message is refused for them. */
function readReferences(alert: Block, sender: string, msgType: MessageType | undefined): Reference[] {
  const weight = msgType === 'Update' || msgType === 'Cancel' ? 'problem' : 'warning';
  const found = fields(alert, 'references', weight);
  const [first, second] = found;
  if (!first) return [];
  if (second)
    alert.report('warning', 'repeated-element', second.element, '<references> is given twice; join them in one');
  const parsed = parseReferences(found.map(({ text }) => text).join(' '), sender);
  for (const { code, message } of parsed.ok ? parsed.warnings : parsed.problems) {
    alert.report(parsed.ok ? 'warning' : weight, code, first.element, message);
  }
  return parsed.ok ? parsed.value : [];
}

function readInfos(alert: Block, isCap10: boolean): CapInfo[] {
  const infos = alert.all('info');
  if (infos.length > LIMITS.infos) {
    const message = `the alert has ${infos.length} <info> blocks, and ${LIMITS.infos} are allowed; split it`;
    alert.report('problem', 'too-many-infos', alert.element, message);
    return [];
  }
  const read = infos.map((info) => readInfo(openBlock(info, 'info', alert.report), isCap10));
  const extent = checkExtent(read);
  if (!extent.ok)
    for (const { code, message } of extent.problems) alert.report('content', code, alert.element, message);
  return read;
}
