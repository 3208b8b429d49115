// The four generations, as the cases need to know them. The facts are written out here, and not taken from
// core/policy/capabilities.ts, so that a slip there fails a case.
import type { Rat } from '../../core/cells/generations.ts';
import type { Protocol } from '../../core/policy/protocols.ts';

export const GENERATION_NAMES = ['4G', '5G', '3G', '2G'] as const;

export type GenerationName = (typeof GENERATION_NAMES)[number];

export interface Generation {
  readonly name: GenerationName;
  readonly rat: Rat;
  readonly protocol: Protocol;
  readonly peer: string;
  /** A BSC or an RNC has no pool and no base stations to name, answers for each cell, and replaces a text in place. */
  readonly isController: boolean;
}

export const GENERATIONS: Readonly<Record<GenerationName, Generation>> = {
  '4G': { name: '4G', rat: 'lte', protocol: 'sbcap', peer: 'MME', isController: false },
  '5G': { name: '5G', rat: 'nr', protocol: 'n50', peer: 'AMF', isController: false },
  '3G': { name: '3G', rat: 'umts', protocol: 'sabp', peer: 'RNC', isController: true },
  '2G': { name: '2G', rat: 'gsm', protocol: 'cbsp', peer: 'BSC', isController: true },
};

export const CONTROLLERS = ['3G', '2G'] as const;

/** A 2G cell sends a page in this time (TS 48.049, 8.2.8). */
export const CBSP_UNIT_SECONDS = 1.883;

/** In seconds. `pages` are those of all the alert's languages. */
export function periodOn({ name }: Generation, period: number, pages: number): number {
  if (name !== '2G') return period;
  return Math.round(1000 * CBSP_UNIT_SECONDS * Math.max(Math.round(period / CBSP_UNIT_SECONDS), pages)) / 1000;
}
