// Which IEs each message has, in the order in which they are sent (TS 29.168 V15.1.0, clauses 4.4.3 and 4.4.4).
import { extension, type MessageTable, mandatory, optional, type Slot } from '../per/protocol.ts';
import { IE } from './ies.ts';
import type { MessageType, SbcapMessage } from './messages.ts';

export const PROCEDURE = {
  writeReplaceWarning: 0,
  stopWarning: 1,
  errorIndication: 2,
  writeReplaceWarningIndication: 3,
  stopWarningIndication: 4,
  pwsRestartIndication: 5,
  pwsFailureIndication: 6,
} as const;

const REFERENCE = { messageId: mandatory(IE.messageId), serial: mandatory(IE.serial) };

const REQUEST = { ...REFERENCE, tais: optional(IE.tais, 'reject'), warningArea: optional(IE.warningArea, 'ignore') };

const RESPONSE = {
  ...REFERENCE,
  cause: mandatory(IE.cause),
  diagnostics: optional(IE.diagnostics, 'ignore'),
  unknownTais: optional(IE.unknownTais, 'ignore'),
  unknownTais5gs: extension(IE.unknownTais5gs),
};

export const MESSAGES: MessageTable<SbcapMessage> = {
  WriteReplaceWarningRequest: {
    name: 'Write-Replace Warning Request',
    kind: 'initiating',
    procedure: PROCEDURE.writeReplaceWarning,
    criticality: 'reject',
    slots: {
      ...REQUEST,
      repetitionPeriod: mandatory(IE.repetitionPeriod),
      extendedRepetitionPeriod: optional(IE.extendedRepetitionPeriod, 'reject'),
      numberOfBroadcasts: mandatory(IE.numberOfBroadcasts),
      warningType: optional(IE.warningType, 'ignore'),
      securityInformation: optional(IE.securityInformation, 'ignore'),
      dcs: optional(IE.dcs, 'ignore'),
      content: optional(IE.content, 'ignore'),
      omcId: optional(IE.omcId, 'ignore'),
      concurrent: optional(IE.concurrent, 'reject'),
      sendIndication: optional(IE.sendWriteIndication, 'ignore'),
      enb: optional(IE.enb, 'ignore'),
      coordinates: optional(IE.coordinates, 'ignore'),
      tais5gs: extension(IE.tais5gs),
      warningArea5gs: extension(IE.warningArea5gs),
      ranNode: extension(IE.ranNode),
      ratSelector5gs: extension(IE.ratSelector5gs),
    },
  },
  WriteReplaceWarningResponse: {
    name: 'Write-Replace Warning Response',
    kind: 'successful',
    procedure: PROCEDURE.writeReplaceWarning,
    criticality: 'reject',
    slots: RESPONSE,
  },
  StopWarningRequest: {
    name: 'Stop Warning Request',
    kind: 'initiating',
    procedure: PROCEDURE.stopWarning,
    criticality: 'reject',
    slots: {
      ...REQUEST,
      omcId: optional(IE.omcId, 'ignore'),
      sendIndication: optional(IE.sendStopIndication, 'ignore'),
      stopAll: optional(IE.stopAll, 'reject'),
      tais5gs: extension(IE.tais5gs),
      warningArea5gs: extension(IE.warningArea5gs),
      ratSelector5gs: extension(IE.ratSelector5gs),
    },
  },
  StopWarningResponse: {
    name: 'Stop Warning Response',
    kind: 'successful',
    procedure: PROCEDURE.stopWarning,
    criticality: 'reject',
    slots: RESPONSE,
  },
  ErrorIndication: {
    name: 'Error Indication',
    kind: 'initiating',
    procedure: PROCEDURE.errorIndication,
    criticality: 'ignore',
    slots: { cause: optional(IE.cause, 'ignore'), diagnostics: optional(IE.diagnostics, 'ignore') },
  },
  WriteReplaceWarningIndication: {
    name: 'Write-Replace Warning Indication',
    kind: 'initiating',
    procedure: PROCEDURE.writeReplaceWarningIndication,
    criticality: 'ignore',
    slots: {
      ...REFERENCE,
      scheduled: optional(IE.scheduled, 'reject'),
      scheduled5gs: extension(IE.scheduled5gs),
      // V15 has no such IE here and V19 has it as an extension, so an MME might use either container.
      emptyEnbs: { ...extension(IE.emptyEnbs), containers: ['extensions', 'ies'] },
    },
  },
  StopWarningIndication: {
    name: 'Stop Warning Indication',
    kind: 'initiating',
    procedure: PROCEDURE.stopWarningIndication,
    criticality: 'ignore',
    slots: {
      ...REFERENCE,
      cancelled: optional(IE.cancelled, 'reject'),
      emptyEnbs: { ...optional(IE.emptyEnbs, 'ignore'), containers: ['ies', 'extensions'] },
      cancelled5gs: extension(IE.cancelled5gs),
      emptyRanNodes: extension(IE.emptyRanNodes),
    },
  },
  PwsRestartIndication: {
    name: 'PWS Restart Indication',
    kind: 'initiating',
    procedure: PROCEDURE.pwsRestartIndication,
    criticality: 'ignore',
    slots: {
      cells: mandatory(IE.restartedCells),
      enb: mandatory(IE.enb),
      tais: mandatory(IE.restartTais),
      emergencyAreas: optional(IE.restartEmergencyAreas, 'reject'),
      nrCells: extension(IE.restartedNrCells),
      tais5gs: extension(IE.restartTais5gs),
      gnb: extension(IE.gnb),
    },
  },
  PwsFailureIndication: {
    name: 'PWS Failure Indication',
    kind: 'initiating',
    procedure: PROCEDURE.pwsFailureIndication,
    criticality: 'ignore',
    slots: {
      cells: mandatory(IE.failedCells),
      enb: mandatory(IE.enb),
      nrCells: extension(IE.failedNrCells),
      gnb: extension(IE.gnb),
    },
  },
};

export function slotsOf(type: MessageType): [field: string, slot: Slot][] {
  return Object.entries<Slot>(MESSAGES[type].slots);
}
