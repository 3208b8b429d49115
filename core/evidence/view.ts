// The evidence as callers get it. A time of the network's is when the CBC stored its word.
import type { Alert } from '../alert/alert.ts';
import type { Generation } from '../cells/generations.ts';
import type { State } from '../status/status.ts';

interface TextView {
  readonly messageId: number;
  readonly serial: number;
  readonly language: string;
  readonly level: string;
  readonly text: string;
  readonly period: number;
}

/** A stretch of time in which one text fared alike in one cell. */
export interface Spell extends TextView {
  readonly generation: Generation['name'];
  readonly evidence: 'confirmed' | 'unconfirmed' | 'failed';
  /** Why it failed. */
  readonly reason?: string;
  /** `confirmedAt`, or else when it was asked for or failed. */
  readonly from: string;
  /** When the cell's MME, AMF, BSC or RNC took the request. */
  readonly acceptedAt: string | null;
  readonly confirmedAt: string | null;
  /** When the CBC no longer wanted it there. */
  readonly withdrawnAt: string | null;
  /** Null while it may be on air. */
  readonly until: string | null;
  /** `expired` is by the count that the cell was given, and `unconfirmed` is a Stop that it has not confirmed. */
  readonly end: 'stopped' | 'restarted' | 'failed' | 'expired' | 'unconfirmed' | null;
  /** As the cell counted them. It says so only when it stops, and need not. */
  readonly broadcasts: number | null;
}

export interface CellEvidence extends Pick<Alert, 'sender' | 'identifier' | 'status'> {
  readonly alertId: string;
  readonly cell: string;
  /** `confirmed`, if any spell is; `failed`, if each text failed in the end. */
  readonly answer: Spell['evidence'] | 'not-requested';
  readonly summary: string;
  readonly spells: readonly Spell[];
}

export interface CellHistory {
  readonly cell: string;
  /** The newest first. A page can be empty, and still have a next one. */
  readonly alerts: readonly CellEvidence[];
  readonly next: string | null;
}

/** Over a text's whole life. The middle three add up to the first. */
export interface Figures {
  readonly requested: number;
  readonly confirmed: number;
  readonly unconfirmed: number;
  readonly failed: number;
  /** Those of the confirmed that restarted or failed while it was wanted. */
  readonly interrupted: number;
}

export interface Part {
  readonly name: string;
  /** A named area's geocode. */
  readonly code?: string;
  readonly cells: Figures;
}

export interface TextReport extends TextView {
  readonly wholeNetwork: boolean;
  /** Null if it has not been due. */
  readonly requestedAt: string | null;
  readonly acceptedAt: string | null;
  /** When the first cell confirmed it. */
  readonly startedAt: string | null;
  /** When the CBC no longer wanted it anywhere. */
  readonly withdrawnAt: string | null;
  /** When the last cell went off air. Null while any may be on air. */
  readonly endedAt: string | null;
  /** The cells in which it is no longer wanted, and that have not confirmed their Stop. */
  readonly stopsUnconfirmed: number;
  readonly cells: Figures;
  readonly byGeneration: readonly Part[];
  readonly byPlmn: readonly Part[];
  /** A cell on a border counts on both sides. */
  readonly byArea: readonly Part[];
}

export interface Report extends Pick<Alert, 'id' | 'sender' | 'identifier' | 'status'> {
  readonly state: State;
  readonly receivedAt: string;
  readonly madeAt: string;
  readonly texts: readonly TextReport[];
}
