// Which IEs each of NGAP's warning messages has, in the order in which they are sent (TS 38.413, 9.4.3 and 9.4.4).
import { codecOf } from '../per/codec.ts';
import { type MessageTable, mandatory, optional } from '../per/protocol.ts';
import { IE } from './ies.ts';
import type { NgapMessage } from './messages.ts';

export const PROCEDURE = { cancel: 32, failure: 33, restart: 34, write: 51 } as const;

/** The longest list of cells, with its counts, has under 800 KB. */
export const MAX_NGAP_BYTES = 4 * 2 ** 20;

const REFERENCE = { messageId: mandatory(IE.messageId), serial: mandatory(IE.serial) };
const REQUEST = { ...REFERENCE, warningArea: optional(IE.warningArea, 'ignore') };
const diagnostics = optional(IE.diagnostics, 'ignore');

export const MESSAGES: MessageTable<NgapMessage> = {
  WriteReplaceWarningRequest: {
    name: 'Write-Replace Warning Request',
    kind: 'initiating',
    procedure: PROCEDURE.write,
    criticality: 'reject',
    slots: {
      ...REQUEST,
      repetitionPeriod: mandatory(IE.repetitionPeriod),
      numberOfBroadcasts: mandatory(IE.numberOfBroadcasts),
      warningType: optional(IE.warningType, 'ignore'),
      securityInformation: optional(IE.securityInformation, 'ignore'),
      dcs: optional(IE.dcs, 'ignore'),
      content: optional(IE.content, 'ignore'),
      concurrent: optional(IE.concurrent, 'reject'),
      coordinates: optional(IE.coordinates, 'ignore'),
    },
  },
  WriteReplaceWarningResponse: {
    name: 'Write-Replace Warning Response',
    kind: 'successful',
    procedure: PROCEDURE.write,
    criticality: 'reject',
    slots: { ...REFERENCE, completed: optional(IE.completed, 'ignore'), diagnostics },
  },
  PwsCancelRequest: {
    name: 'PWS Cancel Request',
    kind: 'initiating',
    procedure: PROCEDURE.cancel,
    criticality: 'reject',
    slots: { ...REQUEST, stopAll: optional(IE.stopAll, 'reject') },
  },
  PwsCancelResponse: {
    name: 'PWS Cancel Response',
    kind: 'successful',
    procedure: PROCEDURE.cancel,
    criticality: 'reject',
    slots: { ...REFERENCE, cancelled: optional(IE.cancelled, 'ignore'), diagnostics },
  },
  PwsRestartIndication: {
    name: 'PWS Restart Indication',
    kind: 'initiating',
    procedure: PROCEDURE.restart,
    criticality: 'ignore',
    slots: {
      cells: mandatory(IE.restartedCells),
      node: mandatory(IE.node),
      tais: mandatory(IE.restartTais),
      emergencyAreas: optional(IE.restartEmergencyAreas, 'reject'),
    },
  },
  PwsFailureIndication: {
    name: 'PWS Failure Indication',
    kind: 'initiating',
    procedure: PROCEDURE.failure,
    criticality: 'ignore',
    slots: { cells: mandatory(IE.failedCells), node: mandatory(IE.node) },
  },
};

export const NGAP = codecOf<NgapMessage>({
  name: 'NGAP',
  ies: IE,
  messages: MESSAGES,
  hasExtensions: () => false,
  maxBytes: MAX_NGAP_BYTES,
});
