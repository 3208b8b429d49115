// The messages of SBc-AP (TS 29.168) as plain values. Cell lists are CellIds in wire order, and no list is ever empty:
// an optional one is left out instead. A flag that is false is the same as one that is absent.
import type { Enb, Tai } from '../../core/cells/ids.ts';
import type { Gnb } from '../../core/cells/stations.ts';

/** What a receiver does with a procedure or an IE that it cannot understand. */
export type Criticality = 'reject' | 'ignore' | 'notify';

export type PduKind = 'initiating' | 'successful' | 'unsuccessful';

/** The three octets of an Emergency Area ID as one number. */
export type EmergencyAreaId = number;

export type { Gnb };

export type RanNode = { readonly gnb: Gnb } | { readonly ngEnb: Enb };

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

export interface ScheduledCells {
  readonly cells: BigInt64Array;
}

export interface CancelledCells {
  readonly cells: BigInt64Array;
  /** How often each of `cells` had broadcast the message. */
  readonly broadcasts: Uint16Array;
}

/** Cells as an indication reports them: listed plainly, by tracking area, by emergency area, or in several ways. */
export type ReportedAreas<Cells> = Partial<Cells> & {
  readonly tais?: readonly (Cells & { readonly tai: Tai })[];
  readonly emergencyAreas?: readonly (Cells & { readonly id: EmergencyAreaId })[];
};

export type ScheduledAreas = ReportedAreas<ScheduledCells>;
export type CancelledAreas = ReportedAreas<CancelledCells>;

export interface IeDiagnostic {
  readonly criticality: Criticality;
  readonly id: number;
  /** `other` is any value that a later release adds. It cannot be sent. */
  readonly typeOfError: 'not-understood' | 'missing' | 'other';
}

/** Criticality Diagnostics: which message, and which of its IEs, the sender of this could not use. */
export interface Diagnostics {
  readonly procedureCode?: number;
  readonly triggeringMessage?: 'initiating-message' | 'successful-outcome' | 'unsuccessful-outcome' | 'outcome';
  readonly procedureCriticality?: Criticality;
  readonly ies?: readonly IeDiagnostic[];
}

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

export interface Fault {
  /** The IE at fault. Absent when it is the message as a whole. */
  readonly ie?: number;
  readonly criticality: Criticality;
  readonly kind: 'unknown' | 'undecodable' | 'missing' | 'repeated';
  /** In plain words, for an operator. */
  readonly text: string;
}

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
