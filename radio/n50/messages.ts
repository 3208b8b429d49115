// NGAP's warning messages (TS 38.413, 9.2.8) as plain values. Lists are in wire order, and none is ever empty.
import type { BroadcastId } from '../../core/cbs/serial.ts';
import type { Tai } from '../../core/cells/ids.ts';
import type { CancelledCells, ScheduledCells } from '../per/cell-lists.ts';
import type { Diagnostics } from '../per/diagnostics.ts';
import type { RanNode } from '../per/identities.ts';

/** The LTE cells of ng-eNBs, or the NR cells of gNBs. */
export type CellList = { readonly lteCells: BigInt64Array } | { readonly nrCells: BigInt64Array };

export type WarningArea = CellList | { readonly tais: readonly Tai[] } | { readonly emergencyAreas: readonly number[] };

type ByTai<Cells> = readonly (Cells & { readonly tai: Tai })[];
type ByEmergencyArea<Cells> = readonly (Cells & { readonly id: number })[];

/** Cells as a response reports them: of one radio, and plainly, by tracking area or by emergency area. */
export type ReportedAreas<Cells> =
  | { readonly lte: Cells }
  | { readonly lteByTai: ByTai<Cells> }
  | { readonly lteByEmergencyArea: ByEmergencyArea<Cells> }
  | { readonly nr: Cells }
  | { readonly nrByTai: ByTai<Cells> }
  | { readonly nrByEmergencyArea: ByEmergencyArea<Cells> };

export interface WriteReplaceWarningRequest extends BroadcastId {
  readonly type: 'WriteReplaceWarningRequest';
  readonly warningArea?: WarningArea;
  /** In seconds, up to 131071. */
  readonly repetitionPeriod: number;
  readonly numberOfBroadcasts: number;
  readonly warningType?: number;
  readonly securityInformation?: Uint8Array;
  readonly dcs?: number;
  readonly content?: Uint8Array;
  readonly concurrent?: boolean;
  readonly coordinates?: Uint8Array;
}

export interface WriteReplaceWarningResponse extends BroadcastId {
  readonly type: 'WriteReplaceWarningResponse';
  readonly completed?: ReportedAreas<ScheduledCells>;
  readonly diagnostics?: Diagnostics;
}

export interface PwsCancelRequest extends BroadcastId {
  readonly type: 'PwsCancelRequest';
  readonly warningArea?: WarningArea;
  readonly stopAll?: boolean;
}

export interface PwsCancelResponse extends BroadcastId {
  readonly type: 'PwsCancelResponse';
  readonly cancelled?: ReportedAreas<CancelledCells>;
  readonly diagnostics?: Diagnostics;
}

export interface PwsRestartIndication {
  readonly type: 'PwsRestartIndication';
  readonly cells: CellList;
  readonly node: RanNode;
  readonly tais: readonly Tai[];
  readonly emergencyAreas?: readonly number[];
}

export interface PwsFailureIndication {
  readonly type: 'PwsFailureIndication';
  readonly cells: CellList;
  readonly node: RanNode;
}

export type NgapRequest = WriteReplaceWarningRequest | PwsCancelRequest;

export type NgapMessage =
  NgapRequest | WriteReplaceWarningResponse | PwsCancelResponse | PwsRestartIndication | PwsFailureIndication;
