// One phone in every cell. It listens to every message identifier, and never moves.

import { decodePages } from '../../core/cbs/decode.ts';
import type { BroadcastId } from '../../core/cbs/serial.ts';
import { decodeTrigger, TRIGGER_ID } from '../../core/cbs/trigger.ts';

/** Android's default. */
const MEMORY_MS = 24 * 3600 * 1000;

/** What cells are asked to broadcast, in the terms of S1AP and NGAP. */
export interface Warning extends BroadcastId {
  /** In seconds. With 0 it is broadcast once. */
  readonly repetitionPeriod: number;
  readonly extendedRepetitionPeriod?: number;
  readonly numberOfBroadcasts: number;
  /** Without this, it takes the place of whatever the cells are broadcasting. */
  readonly concurrent?: boolean;
  readonly dcs?: number;
  /** The number of pages, then for each its 82 octets and its length. */
  readonly content?: Uint8Array;
  readonly coordinates?: Uint8Array;
  readonly warningType?: number;
}

export interface Reading {
  readonly text: string;
  readonly language?: string;
  /** Why a phone cannot show the pages. The text is then empty. */
  readonly unreadable?: string;
  /** The alerts that a geo-fencing trigger names. It has no text, and no phone rings for it. */
  readonly triggers?: readonly BroadcastId[];
  /** Warning Area Coordinates, in hexadecimal. */
  readonly coordinates?: string;
  /** Of an ETWS primary notification. */
  readonly warningType?: number;
}

export interface Shown extends BroadcastId {
  readonly text: string;
}

/** One message, and the cells in which it rang at one time. */
export interface Ring extends Shown {
  readonly at: number;
  readonly cells: Uint32Array;
}

export function read(request: Warning): Reading {
  const { coordinates, warningType } = request;
  return {
    ...readPages(request),
    ...(coordinates && { coordinates: Buffer.from(coordinates).toString('hex') }),
    ...(warningType !== undefined && { warningType }),
  };
}

function readPages({ messageId, dcs, content }: Warning): Reading {
  if (dcs === undefined || content === undefined) return { text: '', unreadable: 'the request has no DCS or no pages' };
  try {
    if (messageId === TRIGGER_ID) return { text: '', triggers: decodeTrigger(content) };
    const { text, language } = decodePages(dcs, content);
    return language === undefined ? { text } : { text, language };
  } catch (error) {
    return { text: '', unreadable: (error as Error).message };
  }
}

/** A phone hides a message whose identifier and serial number it showed lately, whatever the text (TS 23.041, 8.2). */
export function hear(rings: Ring[], heard: Ring): void {
  const remembered = rings.filter(
    (ring) => ring.messageId === heard.messageId && ring.serial === heard.serial && heard.at - ring.at < MEMORY_MS,
  );
  const shown = new Uint8Array((heard.cells.at(-1) ?? 0) + 1);
  for (const ring of remembered) {
    for (let i = 0; i < ring.cells.length && (ring.cells[i] as number) < shown.length; i++) {
      shown[ring.cells[i] as number] = 1;
    }
  }
  const cells = heard.cells.filter((cell) => !shown[cell]);
  if (cells.length > 0) rings.push({ ...heard, cells });
}

export function shownIn(rings: readonly Ring[], cell: number): Shown[] {
  return rings
    .filter((ring) => ring.cells.includes(cell))
    .map(({ messageId, serial, text }) => ({ messageId, serial, text }));
}
