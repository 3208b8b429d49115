// SABP's information elements (TS 25.419, 9.3.4).
import { areaCellParts, formatCell, makeAreaCell } from '../../core/cells/ids.ts';
import { MAX_DIAGNOSED_IES, TRIGGERING_MESSAGE } from '../per/diagnostics.ts';
import { PLMN } from '../per/identities.ts';
import { CRITICALITY, ie, MAX_LIST } from '../per/protocol.ts';
import { DecodeError, readAligned, readOctets, readWhole } from '../per/reader.ts';
import {
  bits,
  enumerated,
  extensibleEnumerated,
  field,
  integer,
  list,
  octetString,
  optional,
  type PerType,
  sequence,
} from '../per/types.ts';
import { writeAligned, writeOctets, writeWhole } from '../per/writer.ts';

/** A SEQUENCE with no extensions of either kind: PLMN, LAC and SAC. */
const SERVICE_AREA: PerType<bigint> = {
  write(writer, area) {
    const { plmn, lac, code, rat } = areaCellParts(area);
    if (rat !== 'umts') throw new RangeError(`it takes only 3G service areas, and ${formatCell(area)} is not one`);
    PLMN.write(writer, { plmn });
    writeAligned(writer, lac, 16);
    writeAligned(writer, code, 16);
  },
  read: (reader) => makeAreaCell(PLMN.read(reader).plmn, readAligned(reader, 16), readAligned(reader, 16), 'umts'),
};

const MAX_CONTENT_BITS = 9968;

/** A BIT STRING, which holds the same octets as SBc-AP's Warning Message Content. */
const CONTENT: PerType<Uint8Array> = {
  write(writer, content) {
    writeWhole(writer, 8 * content.length, 1, MAX_CONTENT_BITS);
    writeOctets(writer, content);
  },
  read(reader) {
    const size = readWhole(reader, 1, MAX_CONTENT_BITS);
    if (size % 8 !== 0) throw new DecodeError(`its ${size} bits are no whole octets`);
    return new Uint8Array(readOctets(reader, size / 8));
  },
};

const OCTET = integer(0, 255);
const COUNT = integer(0, 65_535);
const AREA = field('area', SERVICE_AREA);

const COMPLETED = sequence(
  AREA,
  field('broadcasts', COUNT),
  optional(field('info', extensibleEnumerated(['overflow', 'unknown']))),
);

const DIAGNOSED_IE = sequence(
  field('criticality', CRITICALITY),
  field('id', COUNT),
  optional(field('repetition', OCTET)),
);

const DIAGNOSTICS = sequence(
  optional(field('procedureCode', OCTET)),
  optional(field('triggeringMessage', TRIGGERING_MESSAGE)),
  optional(field('procedureCriticality', CRITICALITY)),
  optional(field('ies', list(MAX_DIAGNOSED_IES, DIAGNOSED_IE))),
);

const CATEGORIES = ['high', 'background', 'normal', 'default'] as const;

export const IE = {
  content: ie(0, 'Broadcast Message Content', CONTENT),
  category: ie(1, 'Category', extensibleEnumerated(CATEGORIES)),
  cause: ie(2, 'Cause', OCTET),
  diagnostics: ie(3, 'Criticality Diagnostics', DIAGNOSTICS),
  dcs: ie(4, 'Data Coding Scheme', bits(8)),
  failures: ie(5, 'Failure List', list(MAX_LIST, sequence(AREA, field('cause', OCTET)))),
  messageId: ie(6, 'Message Identifier', bits(16)),
  serial: ie(7, 'New Serial Number', bits(16)),
  completed: ie(8, 'Number of Broadcasts Completed List', list(MAX_LIST, COMPLETED)),
  count: ie(9, 'Number of Broadcasts Requested', COUNT),
  oldSerial: ie(10, 'Old Serial Number', bits(16)),
  recovery: ie(12, 'Recovery Indication', enumerated(['data-lost', 'data-available'])),
  period: ie(13, 'Repetition Period', integer(1, 4096)),
  anySerial: ie(14, 'Serial Number', bits(16)),
  areas: ie(15, 'Service Areas List', list(MAX_LIST, SERVICE_AREA)),
  paging: ie(18, 'Paging ETWS Indicator', extensibleEnumerated(['paging'])),
  warningType: ie(19, 'Warning Type', bits(16)),
  security: ie(20, 'Warning Security Information', octetString(50, 50)),
} as const;
