// How a protocol of 3GPP's common pattern (SBc-AP, NGAP, SABP) is described: its IEs and its messages, as data.
import { enumerated, type PerType } from './types.ts';

/** What a receiver does with a procedure or an IE that it cannot understand. */
export type Criticality = 'reject' | 'ignore' | 'notify';

export type PduKind = 'initiating' | 'successful' | 'unsuccessful';

export type Container = 'ies' | 'extensions';

export interface IeDefinition<T = unknown> {
  readonly id: number;
  readonly name: string;
  readonly type: PerType<T>;
}

/** The place of one IE in one message. */
export interface Slot<T = unknown> {
  readonly ie: IeDefinition<T>;
  readonly criticality: Criticality;
  readonly mandatory: boolean;
  /** It is sent in the first of these, and accepted in any. */
  readonly containers: readonly [Container, ...Container[]];
}

export interface MessageDefinition<Slots = Readonly<Record<string, Slot>>> {
  readonly name: string;
  readonly kind: PduKind;
  readonly procedure: number;
  readonly criticality: Criticality;
  /** By the message's field, in the order in which they are sent. */
  readonly slots: Slots;
}

export interface Typed {
  readonly type: string;
}

type SlotsOf<Message> = { readonly [Key in Exclude<keyof Message, 'type'>]: Slot<NonNullable<Message[Key]>> };

/** The compiler checks that every field of every message has a slot of its type. */
export type MessageTable<Message extends Typed> = {
  readonly [M in Message as M['type']]: MessageDefinition<SlotsOf<M>>;
};

export interface Protocol<Type extends string = string> {
  readonly name: string;
  /** The two that name a broadcast are read even from a damaged message. */
  readonly ies: Readonly<Record<string, IeDefinition>> & Readonly<Record<'messageId' | 'serial', IeDefinition>>;
  readonly messages: Readonly<Record<Type, MessageDefinition>>;
  /** Whether the messages of a procedure end in `protocolExtensions OPTIONAL`. */
  hasExtensions(procedure: number): boolean;
  /** Of one message, in either direction. */
  readonly maxBytes: number;
}

/** The most items that a list can have, unless it says otherwise. */
export const MAX_LIST = 65535;

export const CRITICALITY: PerType<Criticality> = enumerated(['reject', 'ignore', 'notify']);

/** ENUMERATED {true}: the IE says all by being there. */
export const FLAG: PerType<boolean> = enumerated([true]);

export function ie<T>(id: number, name: string, type: PerType<T>): IeDefinition<T> {
  return { id, name, type };
}

export function mandatory<T>(ie: IeDefinition<T>, criticality: Criticality = 'reject'): Slot<T> {
  return { ie, criticality, mandatory: true, containers: ['ies'] };
}

export function optional<T>(ie: IeDefinition<T>, criticality: Criticality): Slot<T> {
  return { ie, criticality, mandatory: false, containers: ['ies'] };
}

export function extension<T>(ie: IeDefinition<T>, criticality: Criticality = 'ignore'): Slot<T> {
  return { ie, criticality, mandatory: false, containers: ['extensions'] };
}

export function ieOf({ ies }: Pick<Protocol, 'ies'>, id: number): IeDefinition | undefined {
  return Object.values(ies).find((each) => each.id === id);
}

/** "Serial Number (IE 11)", or "IE 902" for one that we do not know. */
export function nameOfIe(protocol: Pick<Protocol, 'ies'>, id: number): string {
  const known = ieOf(protocol, id);
  return known ? `${known.name} (IE ${id})` : `IE ${id}`;
}
