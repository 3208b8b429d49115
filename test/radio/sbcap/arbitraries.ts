// Any sound message of each type.
import * as fc from 'fast-check';
import { ENB_BITS, makeCell, makeTai, parsePlmn } from '../../../core/cells/ids.ts';

const uint = (bits) => fc.bigInt(0n, 2n ** BigInt(bits) - 1n).map(Number);
const some = (item) => fc.array(item, { minLength: 1, maxLength: 4 });
const octets = (minLength, maxLength) => fc.uint8Array({ minLength, maxLength, size: 'medium' });
const record = (required, optional = {}) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required) });
const oneKeyOf = (options) => fc.oneof(...Object.entries(options).map(([key, value]) => record({ [key]: value })));
const merged = (...parts) => fc.tuple(...parts).map((values) => Object.assign({}, ...values));
const flag = fc.constant(true);

const plmn = fc.constantFrom('293-41', '310-410', '001-01', '999-999', '000-000').map(parsePlmn);
const tai = (rat) => fc.tuple(plmn, uint(rat === 'nr' ? 24 : 16)).map((parts) => makeTai(...parts, rat));
const cell = (rat) => fc.tuple(plmn, uint(rat === 'nr' ? 36 : 28)).map((parts) => makeCell(...parts, rat));
const cells = (rat) => some(cell(rat)).map((list) => BigInt64Array.from(list));
const enb = fc.oneof(
  ...Object.entries(ENB_BITS).map(([kind, bits]) => record({ plmn, kind: fc.constant(kind), id: uint(bits) })),
);
const gnb = fc.integer({ min: 22, max: 32 }).chain((bits) => record({ plmn, id: uint(bits), bits: fc.constant(bits) }));
const ranNode = oneKeyOf({ gnb, ngEnb: enb });
const emergencyAreas = some(uint(24));

const scheduled = (rat) => record({ cells: cells(rat) });
const cancelled = (rat) =>
  some(fc.tuple(cell(rat), uint(16))).map((list) => ({
    cells: BigInt64Array.from(list, ([each]) => each),
    broadcasts: Uint16Array.from(list, ([, count]) => count),
  }));
const areas = (listed, rat) =>
  merged(
    fc.option(listed(rat)),
    record(
      {},
      {
        tais: some(merged(record({ tai: tai(rat) }), listed(rat))),
        emergencyAreas: some(merged(record({ id: uint(24) }), listed('lte'))),
      },
    ),
  );

const criticality = fc.constantFrom('reject', 'ignore', 'notify');
const diagnostics = record(
  {},
  {
    procedureCode: uint(8),
    triggeringMessage: fc.constantFrom('initiating-message', 'successful-outcome', 'unsuccessful-outcome', 'outcome'),
    procedureCriticality: criticality,
    ies: some(record({ criticality, id: uint(16), typeOfError: fc.constantFrom('not-understood', 'missing') })),
  },
);

const reference = { messageId: uint(16), serial: uint(16) };
const request = {
  tais: some(tai('lte')),
  warningArea: oneKeyOf({ cells: cells('lte'), tais: some(tai('lte')), emergencyAreas }),
  omcId: octets(1, 20),
  sendIndication: flag,
  tais5gs: some(tai('nr')),
  warningArea5gs: oneKeyOf({ cells: cells('lte'), nrCells: cells('nr'), tai: tai('nr'), emergencyAreas }),
  ratSelector5gs: flag,
};
const response = record(
  { ...reference, cause: uint(8) },
  { diagnostics, unknownTais: some(tai('lte')), unknownTais5gs: some(tai('nr')) },
);

export const MESSAGES = Object.entries({
  WriteReplaceWarningRequest: record(
    { ...reference, repetitionPeriod: fc.nat(4096), numberOfBroadcasts: uint(16) },
    {
      ...request,
      extendedRepetitionPeriod: fc.integer({ min: 4096, max: 131071 }),
      warningType: uint(16),
      securityInformation: octets(50, 50),
      dcs: uint(8),
      content: octets(1, 9600),
      concurrent: flag,
      enb,
      coordinates: octets(1, 1024),
      ranNode,
    },
  ),
  WriteReplaceWarningResponse: response,
  StopWarningRequest: record(reference, { ...request, stopAll: flag }),
  StopWarningResponse: response,
  WriteReplaceWarningIndication: record(reference, {
    scheduled: areas(scheduled, 'lte'),
    emptyEnbs: some(enb),
    scheduled5gs: areas(scheduled, 'nr'),
  }),
  StopWarningIndication: record(reference, {
    cancelled: areas(cancelled, 'lte'),
    emptyEnbs: some(enb),
    cancelled5gs: areas(cancelled, 'nr'),
    emptyRanNodes: some(ranNode),
  }),
  PwsRestartIndication: record(
    { cells: cells('lte'), enb, tais: some(tai('lte')) },
    { emergencyAreas, nrCells: cells('nr'), tais5gs: some(tai('nr')), gnb },
  ),
  PwsFailureIndication: record({ cells: cells('lte'), enb }, { nrCells: cells('nr'), gnb }),
  ErrorIndication: record({}, { cause: uint(8), diagnostics }),
}).map(([type, fields]) => ({ type, messages: fields.map((each) => ({ type, ...each })) }));
