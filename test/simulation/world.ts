// What one run shares: its dice, its clock, the faults that its seed has chosen, and its trace.
import { NOW } from '../support/world.ts';
import { Clock } from './clock.ts';
import { makeDice } from './dice.ts';

/** Only for the runs that have two regions. */
const REGION_FAULTS = {
  'region lost at a step': 0.5,
  'region lost at a send': 15,
  'replicated write conflicts': 15,
  'region cut off from the tables': 100,
};

/** Each fault, and how often in a hundred it strikes where it can. From `clock skewed` on, they are mishaps. */
export const FAULTS = {
  ...REGION_FAULTS,
  'crash at a step': 1,
  'pause at a step': 1,
  'crash at a send': 10,
  'pause at a send': 25,
  'crash on waking': 60,
  'call throttled': 4,
  'call slow': 5,
  'reply lost': 4,
  'write repeated by the SDK': 5,
  'write lands after its error': 2,
  'query torn': 20,
  'index stale': 60,
  'batch partly unprocessed': 20,
  'job lost': 40,
  'job repeated': 20,
  'job delayed': 20,
  'report not taken': 30,
  'message delayed': 35,
  'message repeated': 25,
  'request dropped': 10,
  'request slow': 20,
  'request very slow': 10,
  'request refused': 12,
  'write refused for good': 6,
  'answer dropped': 8,
  'answer slow': 15,
  'indications come first': 30,
  'link drops at a send': 8,
  'large request dropped': 60,
  'MME takes one association': 100,
  'MME sends no indications': 100,
  'clock skewed': 100,
  'connector killed': 100,
  'connector paused': 100,
  'connector redeployed': 100,
  'store down': 100,
  'link down': 100,
  'pool cut off': 100,
  'eNB restarts': 100,
  'cell fails': 100,
  'eNB restarts without end': 15,
  'tracking area unknown': 100,
  'AMF forgets': 100,
  'cell list imported': 100,
};

export function makeWorld(seed: number, isTraced: boolean) {
  const dice = makeDice(seed);
  const clock = new Clock(NOW);
  // A few faults that strike often find more than all of them at once, which let nothing get far.
  const share = dice.pick([10, 25, 25, 50]);
  const hasTwoRegions = dice.chance(20);
  const chanceOf = (fault) => (fault in REGION_FAULTS ? Number(hasTwoRegions) * 50 : share);
  const faults = new Set(Object.keys(FAULTS).filter((fault) => dice.chance(chanceOf(fault))));
  const world = {
    dice,
    /** For choices that must not move those of `dice`. */
    spareDice: makeDice(~seed),
    clock,
    faults,
    /** Between the two regions, if there are two. */
    roundTripMs: hasTwoRegions ? dice.pick([12, 24, 80]) : 0,
    lastWrites: new Map(),
    lostRegion: undefined,
    isStormy: true,
    /** The furthest that a clock is off, either way. */
    maxSkew: faults.has('clock skewed') ? dice.pick([200, 1000, 30_000]) : 0,
    counts: {},
    trace: [],
    /** The first promise that was broken. */
    broken: undefined,

    /** `line` is a function, as most runs are not traced. */
    note(line) {
      if (!isTraced) return;
      world.trace.push(`${((clock.now - NOW) / 1000).toFixed(3).padStart(10)}  ${line()}`);
    },
    count(name) {
      world.counts[name] = (world.counts[name] ?? 0) + 1;
    },
    strikes(fault, where = '', weight = 1) {
      if (!world.isStormy || !faults.has(fault) || !dice.chance(weight * FAULTS[fault])) return false;
      world.count(fault);
      world.note(() => `! ${fault}${where && `: ${where}`}`);
      return true;
    },
    ensure(holds, promise, complaint) {
      if (holds || world.broken) return;
      world.broken = `${promise}: ${complaint()}`;
      world.note(() => `BROKEN ${world.broken}`);
    },
  };
  return world;
}
