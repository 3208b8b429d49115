// A message that passed a peer, in terms that all four protocols have.
import type { Ie } from '../../../radio/per/pdu.ts';
import type { Exchange } from '../../simulator/simulator.ts';

export type Kind =
  `${'write' | 'stop'}${'' | '-response' | '-indication'}` | 'restart' | 'failure' | 'error-indication' | 'unreadable';

export interface Reading {
  readonly kind: Kind;
  /** None in CBSP. */
  readonly ies: readonly Ie[];
  /** Without what differs from one connection to the next. */
  readonly bytes?: Uint8Array;
  readonly messageId?: number;
  readonly serial?: number;
  /** 0 accepts. Otherwise an AMF's is its HTTP status, and a BSC's or an RNC's that of its first failed cell. */
  readonly cause?: number;
  /** Those that are asked for, or the scheduled, cancelled, restarted or failed cells. */
  readonly cells?: readonly string[];
  /** The tracking areas that are asked for, unknown or restarted. */
  readonly tais?: readonly string[];
  /** The base stations that are empty, or the one that the message is about. */
  readonly enbs?: readonly string[];
  readonly asksForIndications?: boolean;
  /** Of a write. The period is in seconds, and the content has the form of TS 23.041, 9.4.2.2.5. */
  readonly write?: {
    readonly period?: number;
    readonly count?: number;
    readonly dcs?: number;
    readonly content?: Uint8Array;
    readonly replaces?: number;
  };
}

export interface Seen extends Exchange, Omit<Reading, 'bytes'> {
  /** Its place among all the messages of the case. */
  readonly index: number;
}

/** It is given a case's messages in order, and gives nothing for one that only keeps a link up. */
export type Reader = (exchange: Exchange) => Reading | undefined;

export const UNREADABLE: Reading = { kind: 'unreadable', ies: [] };

export const has = ({ ies }: Pick<Seen, 'ies'>, id: number): boolean => ies.some((ie) => ie.id === id);

/** Of the type that the protocol's ies.ts gives; `undefined` when the IE is absent or cannot be decoded. */
export function ieValue<T = number>({ ies }: Pick<Seen, 'ies'>, ...ids: readonly number[]): T | undefined {
  return ies.find((ie) => ids.includes(ie.id))?.value as T | undefined;
}
