// What an officer is writing. It is plain JSON, so that it outlives a reload.
import type { CapInfo, CapMessage, NamedValue } from '../../core/cap/message.ts';
import { LEVELS, type Level, TEST_LEVELS } from '../../core/cbs/levels.ts';
import type { Shape } from '../../core/geo/shape.ts';

export const MODES = ['Actual', 'Exercise', 'Test'] as const;

/** CAP's `status`. */
export type Mode = (typeof MODES)[number];

export type Purpose = 'alert' | 'update' | 'correct' | 'all-clear' | 'stop-part' | 'stop';

/** Drawn or loaded, with shapes; or named, with a geocode. */
export interface Place {
  readonly name: string;
  readonly shapes: readonly Shape[];
  readonly geocodes: readonly NamedValue[];
}

export interface Text {
  readonly language: string;
  readonly text: string;
}

export type End = { readonly minutes: number } | { readonly at: number | null } | 'never';

export type Grade = Pick<CapInfo, 'severity' | 'urgency' | 'certainty'>;

/** The part of a draft that a template keeps. */
export interface Content {
  readonly mode?: Mode;
  readonly level?: Level;
  /** Of the message that this was taken from. It chooses among a level's identifiers, so an Update must keep it. */
  readonly grade?: Grade;
  readonly event: string;
  readonly texts: readonly Text[];
  /** `kept`: where the alert is already. */
  readonly reach: 'places' | 'everywhere' | 'kept';
  readonly places: readonly Place[];
  readonly end: End;
  readonly period?: number;
}

/** The alert that a draft follows up, as it was when the draft was begun. */
export interface Target {
  readonly id: string;
  readonly revision?: number;
  /** CAP's `references`. Absent when the alert is over, so that the draft is an Alert of its own. */
  readonly references?: string;
  /** Its parts differ in level, time or area, which the form cannot hold. */
  readonly isMixed?: boolean;
}

export interface Monthly {
  readonly id: string;
  readonly version?: number;
  readonly name: string;
  readonly week: 1 | 2 | 3 | 4 | 'last';
  /** Monday is 1. */
  readonly weekday: number;
  readonly time: string;
  readonly timeZone: string;
  readonly minutes: number;
}

export interface Draft extends Content {
  readonly id: string;
  /** Fixed from the start: however often the draft is posted, from whichever tab, the server takes it once. */
  readonly identifier: string;
  readonly purpose: Purpose;
  readonly sender: string;
  /** `null`: later, at a time not yet given. */
  readonly start: 'now' | number | null;
  readonly target?: Target;
  /** An all-clear that ends a standing alert. The server chooses its level, its area and its times. */
  readonly isEnding?: boolean;
  /** For `stop-part`. None means every language. */
  readonly stopLanguages: readonly string[];
  readonly note: string;
  /** The template that it was begun from. */
  readonly template?: { readonly id: string; readonly name: string; readonly version: number };
  readonly templatesMade?: number;
  /** With it, the draft is not sent, but kept by the server as a test for every month. */
  readonly monthly?: Monthly;
  readonly changedAt: number;
  /** The CAP that was posted, while it is not known what became of it. */
  readonly posted?: string;
  /** The page of what it became. A draft that has one can never be sent again. */
  readonly sentTo?: string;
}

export function newDraft(fields: Partial<Draft> & Pick<Draft, 'sender' | 'texts'>): Draft {
  const id = Array.from(crypto.getRandomValues(new Uint8Array(10)), (n) => n.toString(16).padStart(2, '0')).join('');
  return {
    id,
    identifier: `console-${id}`,
    purpose: 'alert',
    event: '',
    reach: 'places',
    places: [],
    start: 'now',
    end: { minutes: 60 },
    stopLanguages: [],
    note: '',
    changedAt: Date.now(),
    ...fields,
  };
}

export function contentOf({ mode, level, grade, event, texts, reach, places, end, period }: Draft): Content {
  const lasting = typeof end === 'object' && 'at' in end ? { minutes: 60 } : end;
  return { mode, level, grade, event, texts, reach, places, end: lasting, period };
}

export const isCancel = ({ purpose }: Draft): boolean => purpose === 'stop' || purpose === 'stop-part';

export function levelsFor(mode: Mode, offered: readonly Level[]): Level[] {
  if (mode === 'Exercise') return offered.filter((level) => level === 'exercise');
  const inOrder = LEVELS.filter((level) => offered.includes(level));
  return inOrder.filter((level) => level !== 'exercise' && TEST_LEVELS.includes(level) === (mode === 'Test'));
}

/** What phones make of a message: one with the status Actual is still a test if its level is. */
export function modeOf(status: CapMessage['status'], level?: string): Mode {
  if (status !== 'Actual') return status === 'Exercise' ? status : 'Test';
  if (!TEST_LEVELS.some((test) => test === level)) return status;
  return level === 'exercise' ? 'Exercise' : 'Test';
}

export type Gap = 'mode' | 'level' | 'place' | 'part' | 'text' | 'blank' | 'start' | 'end';

/** A part of a template that is still to be filled in, as in `{{river}}`. */
const BLANK = /\{\{[^{}]*\}\}/;

/** What must be given before a draft can be checked. */
export function gapsOf(draft: Draft): Gap[] {
  const { purpose, mode, level, reach, places, texts, start, end, stopLanguages } = draft;
  if (purpose === 'stop') return [];
  if (purpose === 'stop-part') return places.length + stopLanguages.length === 0 ? ['part'] : [];
  const gaps: Record<Exclude<Gap, 'part'>, boolean> = {
    mode: !mode,
    level: Boolean(mode) && !level && !draft.isEnding,
    place: reach === 'places' && places.length === 0,
    text: texts.length === 0 || texts.some(({ text }) => text.trim() === ''),
    blank: texts.some(({ text }) => BLANK.test(text)),
    start: start === null,
    end: typeof end === 'object' && 'at' in end && end.at === null,
  };
  return (Object.keys(gaps) as (keyof typeof gaps)[]).filter((gap) => gaps[gap]);
}
