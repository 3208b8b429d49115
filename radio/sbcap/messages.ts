// The messages of SBc-AP (TS 29.168) as plain values. Cell lists are CellIds in wire order, and no list is ever empty:
// an optional one is left out instead. A flag that is false is the same as one that is absent.
import type { Enb, Tai } from '../../core/cells/ids.ts';
import type { Gnb } from '../../core/cells/stations.ts';
import type { CancelledCells, ScheduledCells } from '../per/cell-lists.ts';
import type { Diagnostics, IeDiagnostic } from '../per/diagnostics.ts';
import type { Fault } from '../per/faults.ts';
import type { RanNode } from '../per/identities.ts';
import type { Criticality, PduKind } from '../per/protocol.ts';

/** The three octets of an Emergency Area ID as one number. */
export type EmergencyAreaId = number;

export type { CancelledCells, Criticality, Diagnostics, Fault, Gnb, IeDiagnostic, PduKind, RanNode, ScheduledCells };

export type WarningArea =
  | { readonly cells: BigInt64Array }
  | { readonly tais: readonly Tai[] }
  | { readonly emergencyAreas: readonly EmergencyAreaId[] };

/** `cells` are the LTE cells of ng-eNBs. The standard has room for just one tracking area here. */
export type WarningArea5gs =
  | { readonly cells: BigInt64Array }
  | { readonly nrCells: BigInt64Array }
  | { readonly tai: Tai }
  | { readonly emergencyAreas: readonly EmergencyAreaId[] };

/** Cells as an indication reports them: listed plainly, by tracking area, by emergency area, or in several ways. */
export type ReportedAreas<Cells> = Partial<Cells> & {
  readonly tais?: readonly (Cells & { readonly tai: Tai })[];
  readonly emergencyAreas?: readonly (Cells & { readonly id: EmergencyAreaId })[];
};

export type ScheduledAreas = ReportedAreas<ScheduledCells>;
export type CancelledAreas = ReportedAreas<CancelledCells>;

/** What names a broadcast on SBc-AP. */
export interface MessageReference {
  readonly messageId: number;
  readonly serial: number;
}

interface Request extends MessageReference {
  readonly tais?: readonly Tai[];
  readonly warningArea?: WarningArea;
  readonly omcId?: Uint8Array;
  readonly sendIndication?: boolean;
  readonly tais5gs?: readonly Tai[];
  readonly warningArea5gs?: WarningArea5gs;
  /** RAT Selector 5GS: the request is meant for 5G. */
  readonly ratSelector5gs?: boolean;
}

interface Response extends MessageReference {
  readonly cause: number;
  readonly diagnostics?: Diagnostics;
  readonly unknownTais?: readonly Tai[];
  readonly unknownTais5gs?: readonly Tai[];
}

export interface WriteReplaceWarningRequest extends Request {
  readonly type: 'WriteReplaceWarningRequest';
  /** In seconds, up to 4095. */
  readonly repetitionPeriod: number;
  /** In seconds, 4096 to 131071. */
  readonly extendedRepetitionPeriod?: number;
  readonly numberOfBroadcasts: number;
  /** The two octets of an ETWS Warning Type as one number: 0x0180 is an earthquake, with user alert and popup. */
  readonly warningType?: number;
  readonly securityInformation?: Uint8Array;
  readonly dcs?: number;
  readonly content?: Uint8Array;
  readonly concurrent?: boolean;
  readonly enb?: Enb;
  readonly coordinates?: Uint8Array;
  readonly ranNode?: RanNode;
}

export interface WriteReplaceWarningResponse extends Response {
  readonly type: 'WriteReplaceWarningResponse';
}

export interface StopWarningRequest extends Request {
  readonly type: 'StopWarningRequest';
  readonly stopAll?: boolean;
}

export interface StopWarningResponse extends Response {
  readonly type: 'StopWarningResponse';
}

export interface WriteReplaceWarningIndication extends MessageReference {
  readonly type: 'WriteReplaceWarningIndication';
  readonly scheduled?: ScheduledAreas;
  readonly emptyEnbs?: readonly Enb[];
  /** NR cells, except under `emergencyAreas`, where the standard has LTE cells. */
  readonly scheduled5gs?: ScheduledAreas;
}

export interface StopWarningIndication extends MessageReference {
  readonly type: 'StopWarningIndication';
  readonly cancelled?: CancelledAreas;
  readonly emptyEnbs?: readonly Enb[];
  /** NR cells, except under `emergencyAreas`, where the standard has LTE cells. */
  readonly cancelled5gs?: CancelledAreas;
  readonly emptyRanNodes?: readonly RanNode[];
}

export interface PwsRestartIndication {
  readonly type: 'PwsRestartIndication';
  readonly cells: BigInt64Array;
  readonly enb: Enb;
  readonly tais: readonly Tai[];
  readonly emergencyAreas?: readonly EmergencyAreaId[];
  readonly nrCells?: BigInt64Array;
  readonly tais5gs?: readonly Tai[];
  readonly gnb?: Gnb;
}

export interface PwsFailureIndication {
  readonly type: 'PwsFailureIndication';
  readonly cells: BigInt64Array;
  readonly enb: Enb;
  readonly nrCells?: BigInt64Array;
  readonly gnb?: Gnb;
}

export interface ErrorIndication {
  readonly type: 'ErrorIndication';
  readonly cause?: number;
  readonly diagnostics?: Diagnostics;
}

export type SbcapMessage =
  | WriteReplaceWarningRequest
  | WriteReplaceWarningResponse
  | StopWarningRequest
  | StopWarningResponse
  | WriteReplaceWarningIndication
  | StopWarningIndication
  | PwsRestartIndication
  | PwsFailureIndication
  | ErrorIndication;

export type MessageType = SbcapMessage['type'];

/** What came of some bytes from a peer. */
export interface Received {
  /** Present when it may be used, less any IE that was ignored. */
  readonly message?: SbcapMessage;
  readonly type?: MessageType;
  /** This and `serial` are given whenever they can be read, even if the message cannot be used. */
  readonly messageId?: number;
  readonly serial?: number;
  readonly faults: readonly Fault[];
  /** What must be sent back. */
  readonly reply?: ErrorIndication;
}
