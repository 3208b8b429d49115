// The information elements of NGAP's warning messages (TS 38.413, 9.4.5 and 9.4.7): the id, name and type of each.
import { ENB_BITS, type Enb, type EnbKind, type Rat } from '../../core/cells/ids.ts';
import { cancelledCells, cellList, scheduledCells } from '../per/cell-lists.ts';
import { DIAGNOSTICS } from '../per/diagnostics.ts';
import { GNB, PLMN, type RanNode, taiType } from '../per/identities.ts';
import { FLAG, ie, MAX_LIST } from '../per/protocol.ts';
import {
  bits,
  closedChoice,
  field,
  integer,
  list,
  mapped,
  octetString,
  type Part,
  type PerType,
  sequence,
} from '../per/types.ts';
import type { CellList, ReportedAreas, WarningArea } from './messages.ts';

const TAI = taiType('nr', sequence);
const EMERGENCY_AREA = bits(24);

const NG_ENB_KINDS = ['macro', 'shortMacro', 'longMacro'] as const;

const NG_ENB_ID: PerType<Partial<Record<EnbKind, number>>> = closedChoice(
  NG_ENB_KINDS.length + 1,
  ...NG_ENB_KINDS.map((kind) => field(kind, bits(ENB_BITS[kind]))),
);

const NG_ENB: PerType<Enb> = mapped(
  sequence(PLMN, field('ids', NG_ENB_ID)),
  ({ plmn, ids }): Enb => {
    const [kind, id] = Object.entries(ids)[0] as [EnbKind, number];
    return { plmn, kind, id };
  },
  ({ plmn, kind, id }) => ({ plmn, ids: { [kind]: id } }),
);

/** The third alternative is an N3IWF, which has no cells. */
const RAN_NODE: PerType<RanNode> = closedChoice(4, field('gnb', GNB), field('ngEnb', NG_ENB));

const WARNING_AREA: PerType<WarningArea> = closedChoice(
  5,
  field('lteCells', cellList('lte', MAX_LIST)),
  field('nrCells', cellList('nr', MAX_LIST)),
  field('tais', list(MAX_LIST, TAI)),
  field('emergencyAreas', list(MAX_LIST, EMERGENCY_AREA)),
);

const CELLS_OF_NODE: PerType<CellList> = closedChoice(
  3,
  field('lteCells', cellList('lte', 256)),
  field('nrCells', cellList('nr', 16_384)),
);

function reportedAreas<Cells extends object>(
  cells: (rat: Rat, max: number) => Part<Cells>,
): PerType<ReportedAreas<Cells>> {
  const [lte, nr] = [cells('lte', MAX_LIST), cells('nr', MAX_LIST)];
  const [tai, id] = [field('tai', TAI), field('id', EMERGENCY_AREA)];
  return closedChoice(
    7,
    field('lte', lte),
    field('lteByTai', list(MAX_LIST, sequence(tai, lte))),
    field('lteByEmergencyArea', list(MAX_LIST, sequence(id, lte))),
    field('nr', nr),
    field('nrByTai', list(MAX_LIST, sequence(tai, nr))),
    field('nrByEmergencyArea', list(MAX_LIST, sequence(id, nr))),
  );
}

// NGAP's flags are ENUMERATED {true, ...}. The bit for the `...` is 0, so they come to the same octet as SBc-AP's.
export const IE = {
  cancelled: ie(12, 'Broadcast Cancelled Area List', reportedAreas(cancelledCells)),
  completed: ie(13, 'Broadcast Completed Area List', reportedAreas(scheduledCells)),
  stopAll: ie(14, 'Cancel-All Warning Messages Indicator', FLAG),
  restartedCells: ie(16, 'Cell List for Restart', CELLS_OF_NODE),
  concurrent: ie(17, 'Concurrent Warning Message Indicator', FLAG),
  diagnostics: ie(19, 'Criticality Diagnostics', DIAGNOSTICS),
  dcs: ie(20, 'Data Coding Scheme', bits(8)),
  restartEmergencyAreas: ie(23, 'Emergency Area ID List for Restart', list(256, EMERGENCY_AREA)),
  node: ie(27, 'Global RAN Node ID', RAN_NODE),
  messageId: ie(35, 'Message Identifier', bits(16)),
  numberOfBroadcasts: ie(47, 'Number of Broadcasts Requested', integer(0, 65535)),
  failedCells: ie(81, 'PWS Failed Cell List', CELLS_OF_NODE),
  repetitionPeriod: ie(87, 'Repetition Period', integer(0, 131_071)),
  serial: ie(95, 'Serial Number', bits(16)),
  restartTais: ie(104, 'TAI List for Restart', list(2048, TAI)),
  warningArea: ie(122, 'Warning Area List', WARNING_AREA),
  content: ie(123, 'Warning Message Contents', octetString(1, 9600)),
  securityInformation: ie(124, 'Warning Security Information', octetString(50, 50)),
  warningType: ie(125, 'Warning Type', bits(16)),
  coordinates: ie(141, 'Warning Area Coordinates', octetString(1, 1024)),
} as const;
