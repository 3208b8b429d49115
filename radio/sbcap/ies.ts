// The information elements of TS 29.168 V15.1.0, clauses 4.4.5 and 4.4.7: the id, name and type of each.
import type { Rat } from '../../core/cells/ids.ts';
import { cancelledCells, cellList, scheduledCells } from '../per/cell-lists.ts';
import { DIAGNOSTICS } from '../per/diagnostics.ts';
import { ENB, GNB, RAN_NODE, TAI, TAI_5GS } from '../per/identities.ts';
import { FLAG, ie, MAX_LIST, nameOfIe } from '../per/protocol.ts';
import {
  bits,
  choice,
  field,
  integer,
  list,
  octetString,
  optional,
  type Part,
  type PerType,
  sequence,
} from '../per/types.ts';
import type { ReportedAreas, WarningArea, WarningArea5gs } from './messages.ts';

const MAX_5GS_TAIS = 2048;
const MAX_GNB_CELLS = 16384;
const MAX_5GS_CELLS = 16776960;

const EMERGENCY_AREA = bits(24);

const WARNING_AREA: PerType<WarningArea> = choice(
  field('cells', cellList('lte', MAX_LIST)),
  field('tais', list(MAX_LIST, TAI)),
  field('emergencyAreas', list(MAX_LIST, EMERGENCY_AREA)),
);

const WARNING_AREA_5GS: PerType<WarningArea5gs> = choice(
  field('cells', cellList('lte', MAX_LIST)),
  field('nrCells', cellList('nr', MAX_GNB_CELLS)),
  field('tai', TAI_5GS),
  field('emergencyAreas', list(MAX_LIST, EMERGENCY_AREA)),
);

function reportedAreas<Cells extends object>(
  rat: Rat,
  cells: (rat: Rat, max: number) => Part<Cells>,
): PerType<ReportedAreas<Cells>> {
  const [maxCells, maxTais, tai] = rat === 'nr' ? [MAX_5GS_CELLS, MAX_5GS_TAIS, TAI_5GS] : [MAX_LIST, MAX_LIST, TAI];
  return sequence(
    optional(cells(rat, maxCells)),
    optional(field('tais', list(maxTais, sequence(field('tai', tai), cells(rat, MAX_LIST))))),
    optional(field('emergencyAreas', list(MAX_LIST, sequence(field('id', EMERGENCY_AREA), cells('lte', MAX_LIST))))),
  );
}

export const IE = {
  cause: ie(1, 'Cause', integer(0, 255)),
  diagnostics: ie(2, 'Criticality Diagnostics', DIAGNOSTICS),
  dcs: ie(3, 'Data Coding Scheme', bits(8)),
  messageId: ie(5, 'Message Identifier', bits(16)),
  numberOfBroadcasts: ie(7, 'Number of Broadcasts Requested', integer(0, 65535)),
  repetitionPeriod: ie(10, 'Repetition Period', integer(0, 4096)),
  serial: ie(11, 'Serial Number', bits(16)),
  tais: ie(14, 'List of TAIs', list(MAX_LIST, TAI)),
  warningArea: ie(15, 'Warning Area List', WARNING_AREA),
  content: ie(16, 'Warning Message Content', octetString(1, 9600)),
  securityInformation: ie(17, 'Warning Security Information', octetString(50, 50)),
  warningType: ie(18, 'Warning Type', bits(16)),
  omcId: ie(19, 'OMC ID', octetString(1, 20)),
  concurrent: ie(20, 'Concurrent Warning Message Indicator', FLAG),
  extendedRepetitionPeriod: ie(21, 'Extended Repetition Period', integer(4096, 131071)),
  unknownTais: ie(22, 'Unknown Tracking Area List', list(MAX_LIST, TAI)),
  scheduled: ie(23, 'Broadcast Scheduled Area List', reportedAreas('lte', scheduledCells)),
  sendWriteIndication: ie(24, 'Send Write-Replace Warning Indication', FLAG),
  cancelled: ie(25, 'Broadcast Cancelled Area List', reportedAreas('lte', cancelledCells)),
  sendStopIndication: ie(26, 'Send Stop Warning Indication', FLAG),
  stopAll: ie(27, 'Stop-All Indicator', FLAG),
  enb: ie(28, 'Global eNB ID', ENB),
  emptyEnbs: ie(29, 'Broadcast Empty Area List', list(256, ENB)),
  restartedCells: ie(30, 'Restarted Cell List', cellList('lte', 256)),
  restartTais: ie(31, 'List of TAIs for Restart', list(2048, TAI)),
  restartEmergencyAreas: ie(32, 'List of Emergency Area IDs for Restart', list(256, EMERGENCY_AREA)),
  failedCells: ie(33, 'Failed Cell List', cellList('lte', 256)),
  tais5gs: ie(34, 'List of 5GS TAIs', list(MAX_5GS_TAIS, TAI_5GS)),
  warningArea5gs: ie(35, 'Warning Area List 5GS', WARNING_AREA_5GS),
  ranNode: ie(36, 'Global RAN Node ID', RAN_NODE),
  gnb: ie(37, 'Global gNB ID', GNB),
  ratSelector5gs: ie(38, 'RAT Selector 5GS', FLAG),
  unknownTais5gs: ie(39, 'Unknown 5GS Tracking Area List', list(MAX_5GS_TAIS, TAI_5GS)),
  scheduled5gs: ie(40, 'Broadcast Scheduled Area List 5GS', reportedAreas('nr', scheduledCells)),
  cancelled5gs: ie(41, 'Broadcast Cancelled Area List 5GS', reportedAreas('nr', cancelledCells)),
  emptyRanNodes: ie(42, 'Broadcast Empty Area List 5GS', list(MAX_LIST, RAN_NODE)),
  restartedNrCells: ie(43, 'Restarted Cell List NR', cellList('nr', MAX_GNB_CELLS)),
  failedNrCells: ie(44, 'Failed Cell List NR', cellList('nr', MAX_GNB_CELLS)),
  restartTais5gs: ie(45, 'List of 5GS TAIs for Restart', list(MAX_5GS_TAIS, TAI_5GS)),
  coordinates: ie(46, 'Warning Area Coordinates', octetString(1, 1024)),
} as const;

export const ieName = (id: number): string => nameOfIe({ ies: IE }, id);
