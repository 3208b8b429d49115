// A probe of one peer: what was asked, what the connector saw, and what that means.
import { counted } from '../words.ts';

/** The `local-test` level, which phones show only where their owner has turned tests on. */
export const PROBE_ID = 4398;

/** A probe that no connector has taken by then is not run, as whoever asked has stopped waiting. */
export const PROBE_STARTS_WITHIN_MS = 30_000;
/** Longer than all its steps take at the default time-outs. */
export const PROBE_LASTS_MS = 180_000;

export interface Probe {
  readonly id: string;
  readonly by: string;
  readonly askedAt: number;
  readonly cell: string;
  /** Of two broadcasts, each under a message code of its own. */
  readonly serials: readonly [number, number];
  readonly connector?: string;
  readonly seen?: Seen;
}

export interface Seen {
  /** The pool's `maxCellsPerRequest`, and the most cells of a request that was answered, with room for a text. */
  readonly size: { readonly setting: number; readonly answered: number };
  /** Whether it named a made-up tracking area as unknown. Absent where requests name none. */
  readonly checksTrackingAreas?: boolean;
  /** Of four requests for one broadcast that were sent together. Absent where batches never are. */
  readonly answersTogether?: boolean;
  /** The meaning of its answer to the test broadcast, if that was no acceptance. */
  readonly refusal?: string;
  readonly confirmed: boolean;
  readonly otherCells: number;
  /** For how many of the two broadcasts the cell confirmed the Stop. */
  readonly stopsConfirmed: number;
  readonly stopsAccepted: boolean;
  readonly connectors: { readonly alive: number; readonly linked: number; readonly flapping: boolean };
}

export interface Finding {
  readonly topic: 'size' | 'area' | 'concurrency' | 'indications' | 'broadcast';
  readonly verdict: 'good' | 'bad' | 'unknown';
  readonly message: string;
}

export const NOT_SEEN = [
  'Which base stations the peer passed a request to, and whether it passed the list of cells on. Capture its other side.',
  'Whether a phone showed the test. Have one in that cell, and one in another, with test alerts turned on.',
];

type Verdict = readonly [Finding['verdict'], string];

export function findingsOf(seen: Seen): Finding[] {
  const verdicts: [Finding['topic'], Verdict | false][] = [
    ['size', sizeOf(seen)],
    ['broadcast', seen.refusal !== undefined && ['bad', `the test broadcast was not accepted: ${seen.refusal}`]],
    [
      'broadcast',
      !seen.stopsAccepted && ['bad', 'a Stop was not accepted; the test ends by itself after two broadcasts'],
    ],
    ['area', areaOf(seen)],
    ['indications', indicationsOf(seen)],
    [
      'concurrency',
      seen.answersTogether === false && ['bad', 'it left some of four requests that came together unanswered'],
    ],
    ['concurrency', seen.answersTogether === true && ['good', 'it answered four requests that came together']],
    ['concurrency', sideBySideOf(seen)],
    ['concurrency', linksOf(seen)],
  ];
  return verdicts.flatMap(([topic, found]) => (found ? { topic, verdict: found[0], message: found[1] } : []));
}

function sizeOf({ size: { setting, answered } }: Seen): Verdict {
  if (answered >= setting) return ['good', `it answered a request for ${counted(setting, 'cell')}, the pool's most`];
  const remedy =
    answered > 0 ? `give its pool "maxCellsPerRequest": ${answered}` : 'nor any smaller one that was tried';
  return ['bad', `it did not answer a request for ${counted(setting, 'cell')}; ${remedy}`];
}

function areaOf({ otherCells, checksTrackingAreas, confirmed }: Seen): Verdict {
  if (otherCells > 0)
    return ['bad', `it ignores the area: ${counted(otherCells, 'other cell')} broadcast the test too`];
  if (confirmed) return ['good', 'no other cell reported the test'];
  if (checksTrackingAreas === false) {
    return [
      'bad',
      'it accepted a made-up tracking area without a word, so it may send every alert to every base station',
    ];
  }
  return ['unknown', 'no cell reported the test, so where it went cannot be seen'];
}

function indicationsOf({ confirmed, stopsConfirmed, refusal }: Seen): Verdict {
  if (confirmed && stopsConfirmed > 0) return ['good', 'the cell confirmed the broadcast and its Stop'];
  if (confirmed) return ['bad', 'the cell confirmed the broadcast but not its Stop'];
  if (refusal !== undefined) return ['unknown', 'there was no broadcast to confirm'];
  return ['bad', 'the cell confirmed nothing; if it is in service, give the pool "indications": false'];
}

function sideBySideOf({ stopsConfirmed }: Seen): Verdict {
  if (stopsConfirmed === 2) return ['good', 'the cell ran two broadcasts side by side'];
  if (stopsConfirmed === 1)
    return ['bad', 'the cell had only one of two broadcasts, so a second alert may end the first'];
  return ['unknown', 'whether a cell runs two broadcasts side by side cannot be seen without its confirmations'];
}

function linksOf({ connectors: { alive, linked, flapping } }: Seen): Verdict {
  if (flapping) return ['bad', 'it closes a second link; give its pool "singleConnector": true'];
  if (linked > 1) return ['good', `it holds links with ${linked} connectors at once`];
  return ['unknown', `${linked} of ${counted(alive, 'connector')} is linked with it, so a second link was not tried`];
}
