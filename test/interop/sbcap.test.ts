// Wireshark's dissector is generated from the standard's ASN.1. Here it reads what the vectors leave out.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { parseCell, parseEnb, parseTai } from '../../core/cells/ids.ts';
import { encodeMessage, encodePdu, receiveMessage, toPdu } from '../../radio/sbcap/codec.ts';
import { EXTENDED_CANCELLED_LIST, hex, lte, nr, plmn, reference, run, tai, toHex } from '../radio/sbcap/support.ts';

const write = { type: 'WriteReplaceWarningRequest', ...reference, repetitionPeriod: 4095, numberOfBroadcasts: 1 };
const stop = { type: 'StopWarningRequest', ...reference };
const written = { type: 'WriteReplaceWarningIndication', ...reference };
const stopped = { type: 'StopWarningIndication', ...reference };
const counted = (cells, ...counts) => ({ cells, broadcasts: Uint16Array.from(counts) });
const withIe = (message, ie) => encodePdu({ ...toPdu(message), ies: [...toPdu(message).ies, ie] });
const enb = (kind, id) => ({ plmn, kind, id });

// Each case is a message and the fields that tshark must find. It shows a BIT STRING in hex, padded on the right.
const CASES = [
  [
    'a three-digit MNC in a tracking area, a cell and an eNB',
    {
      ...write,
      tais: [parseTai('310-410-1')],
      warningArea: { cells: BigInt64Array.of(parseCell('311-123-1'), parseCell('293-41-1')) },
      enb: parseEnb('302-720-1'),
    },
    { 'e212.tai.mnc': [410], 'e212.ecgi.mnc': [123, 41], 'e212.mnc': [720] },
  ],
  [
    'an ETWS warning with security information',
    { ...write, warningType: 0x0380, securityInformation: new Uint8Array(50).fill(0x5a), omcId: hex('01'.repeat(20)) },
    {
      'WarningType.value': [1],
      'WarningType.emergency_user_alert': [1],
      'WarningType.popup': [1],
      Warning_Security_Information: ['5a'.repeat(50)],
      Omc_Id: ['01'.repeat(20)],
    },
  ],
  ...[4096, 4351, 4352, 69631, 69632].map((seconds) => [
    `an extended period of ${seconds} s`,
    { ...write, extendedRepetitionPeriod: seconds },
    { Extended_Repetition_Period: [seconds], Number_of_Broadcasts_Requested: [1] },
  ]),
  [
    'a 5GS write to the LTE cells of an ng-eNB',
    { ...write, warningArea5gs: { cells: lte(0x1234567, 1) }, ranNode: { ngEnb: enb('longMacro', 0x1fffff) } },
    {
      Warning_Area_List_5GS: [0],
      cell_ID: ['12345670', '00000010'],
      Global_RAN_Node_ID: [1],
      long_macroENB_ID: ['fffff8'],
    },
  ],
  [
    'a 5GS write to a tracking area',
    { ...write, warningArea5gs: { tai: tai(0xabcdef, 'nr') }, enb: enb('home', 0xfedcba9) },
    { Warning_Area_List_5GS: [2], tAC_5GS: [0xabcdef], homeENB_ID: ['fedcba90'] },
  ],
  [
    'a 5GS stop in emergency areas',
    { ...stop, tais5gs: [tai(7, 'nr')], warningArea5gs: { emergencyAreas: [1, 0xabcdef] }, ratSelector5gs: true },
    { id: [5, 11, 34, 35, 38], tAC_5GS: [7], Warning_Area_List_5GS: [3], Emergency_Area_ID: ['000001', 'abcdef'] },
  ],
  [
    'a stop by tracking area, with every IE',
    { ...stop, tais: [tai(1)], warningArea: { tais: [tai(2)] }, omcId: hex('aa'), sendIndication: true, stopAll: true },
    { id: [5, 11, 14, 15, 19, 26, 27], criticality: [0, 0, 0, 0, 1, 1, 1, 0], tAC: [1, 2], Omc_Id: ['aa'] },
  ],
  [
    'a refused stop, with every IE',
    {
      type: 'StopWarningResponse',
      ...reference,
      cause: 18,
      diagnostics: {
        triggeringMessage: 'outcome',
        ies: [{ criticality: 'notify', id: 65535, typeOfError: 'missing' }],
      },
      unknownTais: [tai(65535)],
      unknownTais5gs: [tai(65536, 'nr')],
    },
    {
      Cause: [18],
      triggeringMessage: [3],
      iECriticality: [2],
      iE_ID: [65535],
      typeOfError: [1],
      tAC: [65535],
      tAC_5GS: [65536],
    },
  ],
  [
    'scheduled cells in all three forms at once, for LTE and for 5GS',
    {
      ...written,
      scheduled: { cells: lte(1), tais: [{ tai: tai(9), cells: lte(2) }], emergencyAreas: [{ id: 5, cells: lte(3) }] },
      scheduled5gs: {
        cells: nr(0xfedcba987, 1),
        tais: [
          { tai: tai(70000, 'nr'), cells: nr(2, 3) },
          { tai: tai(70001, 'nr'), cells: nr(4) },
        ],
        emergencyAreas: [{ id: 6, cells: lte(4) }],
      },
      emptyEnbs: [enb('shortMacro', 1)],
    },
    {
      cell_ID: ['00000010', '00000020', '00000030', '00000040'],
      nRCellIdentity: ['fedcba9870', '0000000010', '0000000020', '0000000030', '0000000040'],
      tAC: [9],
      tAC_5GS: [70000, 70001],
      emergencyAreaID: ['000005', '000006'],
      // tshark 4.0 follows V15, so it finds IE 29 among the extensions but does not look inside.
      id: [5, 11, 23, 40, 29],
    },
  ],
  [
    'cancelled cells in all three forms at once, for LTE and for 5GS',
    {
      ...stopped,
      cancelled: {
        ...counted(lte(1), 11),
        tais: [{ tai: tai(9), ...counted(lte(2), 12) }],
        emergencyAreas: [{ id: 5, ...counted(lte(3, 4), 13, 14) }],
      },
      cancelled5gs: {
        ...counted(nr(1, 2), 21, 22),
        tais: [{ tai: tai(70000, 'nr'), ...counted(nr(3), 65535) }],
        emergencyAreas: [{ id: 6, ...counted(lte(5), 15) }],
      },
    },
    {
      cell_ID: ['00000010', '00000020', '00000030', '00000040', '00000050'],
      nRCellIdentity: ['0000000010', '0000000020', '0000000030'],
      numberOfBroadcasts: [11, 12, 13, 14, 21, 22, 65535, 15],
      emergencyAreaID: ['000005', '000006'],
    },
  ],
  [
    'empty RAN nodes of each kind',
    {
      ...stopped,
      emptyRanNodes: [
        { gnb: { plmn, id: 0x3fffff, bits: 22 } },
        { ngEnb: enb('macro', 0xabcde) },
        { gnb: { plmn, id: 0xfedcba98, bits: 32 } },
        { ngEnb: enb('shortMacro', 0x3ffff) },
      ],
    },
    {
      Global_RAN_Node_ID: [0, 1, 0, 1],
      gNB_ID: [0, 'fffffc', 0, 'fedcba98'],
      macroENB_ID: ['abcde0'],
      short_macroENB_ID: ['ffffc0'],
    },
  ],
  [
    'a list of NR cells in a message of two fragments',
    { ...written, scheduled5gs: { cells: run(3000, 0x100000000, 'nr') } },
    { nRCellIdentity: Array.from({ length: 3000 }, (_, i) => `${(0x100000000 + i).toString(16)}0`) },
  ],
  [
    'a restart of as many cells as its list can hold',
    { type: 'PwsRestartIndication', cells: run(256, 0), enb: enb('macro', 0), tais: [tai(1)], emergencyAreas: [1, 2] },
    { Restarted_Cell_List: [256], macroENB_ID: ['000000'], tAC: [1], Emergency_Area_ID: ['000001', '000002'] },
  ],
  [
    'our answer to an unreadable indication',
    receiveMessage(withIe(stopped, { id: 25, criticality: 'reject', raw: hex('ff') })).reply,
    { procedureCode: [2, 4], Cause: [2], triggeringMessage: [0], iECriticality: [0], iE_ID: [25], typeOfError: [0] },
  ],
  [
    'the extended list of cells that our decoder is tested with',
    withIe(stopped, { id: 25, criticality: 'reject', raw: EXTENDED_CANCELLED_LIST }),
    {
      cell_ID: ['003e8010', '003e8020', '003e8030'],
      numberOfBroadcasts: [3, 4, 5],
      id: [5, 11, 25, 999, 998, 997, 996],
    },
  ],
].map(([name, message, fields], index) => ({ name, message, fields, index }));

const FIELDS = [...new Set(CASES.flatMap(({ fields }) => Object.keys(fields)))];
const nameOf = (field) => (field.startsWith('e212.') ? field : `sbc-ap.${field}`);
let frames = [];

beforeAll(() => {
  const folder = mkdtempSync(join(tmpdir(), 'sbcap-'));
  const call = (command, ...args) => execFileSync(command, args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  try {
    const packets = CASES.map(({ message }) => (message.type ? encodeMessage(message) : message));
    writeFileSync(join(folder, 'dump'), packets.map((bytes) => `0000${toHex(bytes).replace(/../g, ' $&')}\n`).join(''));
    call('text2pcap', '-S', '29168,29168,24', 'dump', 'capture');
    const wanted = ['_ws.malformed', '_ws.expert.message', ...FIELDS.map(nameOf)];
    const output = call('tshark', '-n', '-r', 'capture', '-T', 'json', ...wanted.flatMap((field) => ['-e', field]));
    frames = JSON.parse(output).map((frame) => frame._source.layers);
  } finally {
    rmSync(folder, { recursive: true });
  }
});

it.each(CASES)('tshark reads $name', ({ message, fields, index }) => {
  const frame = frames[index];
  for (const [field, values] of Object.entries(fields)) {
    // Releases of tshark differ in how they show a flag.
    const found = frame[nameOf(field)]?.map((value) => (value === 'True' ? '1' : value));
    expect(found, field).toEqual(values.map(String));
  }
  expect(frame['_ws.malformed']).toBeUndefined();
  const remarks = frame['_ws.expert.message'] ?? [];
  expect(message.type ? remarks : remarks.filter((remark) => !/unknown sequence extension/.test(remark))).toEqual([]);
});
