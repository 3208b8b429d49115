// The ways in which the simulated network can be made to misbehave: the body of `PUT /lab/faults`.
//
// A fault acts on later requests, and takes nothing off air. "MME" stands for any peer, and "eNB" for any base station.
// A 2G or 3G cell is its own base station, under a name such as `gsm:293-41-2100-7`. A rule with no `mme` holds for every
// peer, and one with no `times` never ends.
import * as z from 'zod';
import { parseTai } from '../../core/cells/ids.ts';
import { allOf, type Checked, passed, quote, refused, within } from '../../core/problem.ts';
import { corruptionSchema } from './sbcap/corrupt.ts';
import { cellNamed, nodeNamed, type Topology, trackingAreasNamed } from './topology.ts';

const MAX_PROBLEMS = 20;

/** The kinds of message that a peer sends about broadcasts and cells. */
export const SAYINGS = [
  'write-response',
  'stop-response',
  'write-indication',
  'stop-indication',
  'failure',
  'restart',
] as const;

const names = z.array(z.string()).default([]);

const refusalSchema = z.strictObject({
  mme: z.string().optional(),
  procedure: z.enum(['write', 'stop']),
  cause: z.int().min(1, 'cause 0 accepts; give 1 to 255').max(255),
  ie: z.int().min(0).max(65_535).optional(),
  times: z.int().min(1).optional(),
});

const garblingSchema = z.strictObject({
  mme: z.string().optional(),
  message: z.enum(SAYINGS),
  /** Only its list of cells, or only an AMF's list of unknown areas or empty gNBs. Otherwise all of it. */
  part: z.enum(['cells', 'side-list']).optional(),
  times: z.int().min(1).optional(),
});

const faultsSchema = z.strictObject({
  /** They keep their links, but neither act nor send. Requests are lost for good. */
  silentMmes: names,
  /** They queue requests, and act and answer when the fault is lifted. */
  heldMmes: names,
  /** They act at once, but all that they would send waits until the fault is lifted. */
  muteMmes: names,
  /** They abort their links, and refuse new ones. */
  unreachableMmes: names,
  /** They forget their subscriptions and tokens, once. */
  forgetfulAmfs: names,
  /** They keep their oldest link, and close any other. */
  singleLinkMmes: names,
  /** They ignore a request's area, and send it to every cell. */
  areaBlindMmes: names,
  /** A longer request is dropped without a word. */
  maxMessageBytes: z.int().min(1).optional(),
  /** MCC-MNC-TAC. Unknown when a request lists them; one with no List of TAIs still reaches their cells. */
  unknownTrackingAreas: names,
  /** Of any network. They are added to the Unknown Tracking Area List of each acceptance. */
  strayTrackingAreas: z
    .array(z.string().refine((name) => parseTai(name, 'nr') !== undefined, 'write a tracking area as MCC-MNC-TAC'))
    .max(256)
    .default([]),
  /** MCC-MNC-ID. They begin no broadcast, and are named in the Broadcast Empty Area List. */
  emptyEnbs: names,
  /** MCC-MNC-ECI. They begin no broadcast, and are left out of the indications. */
  missingCells: names,
  /** They miss the first Stop of each broadcast, and are left out of its indications. */
  stubbornCells: names,
  /** A new update number replaces the old one of the same identifier, scope and code. */
  replacingEnbs: z.boolean().default(false),
  /** Indications come before the response. */
  indicationsFirst: z.boolean().default(false),
  /** Write and Stop indications are never sent. */
  lostIndications: z.boolean().default(false),
  /** The peer answers with this cause, in its own protocol's numbers, and does not act. Its diagnostics name the `ie`. */
  refusals: z.array(refusalSchema).default([]),
  /** The peer acts, and spoils one IE of an SBc-AP message: makes it undecodable, leaves it out, or adds an unknown one. */
  corrupt: z.array(corruptionSchema).default([]),
  /** The peer acts, and spoils a message of any protocol. */
  garbled: z.array(garblingSchema).default([]),
});

export type Faults = z.output<typeof faultsSchema>;
export type FaultsInput = z.input<typeof faultsSchema>;
export type GarbledPart = z.output<typeof garblingSchema>['part'];
export type Refusal = z.output<typeof refusalSchema>;

/** Faults with their names looked up, and with what they remember. */
export interface ActiveFaults {
  readonly given: Faults;
  readonly unknownTais: ReadonlySet<number>;
  readonly emptyNodes: ReadonlySet<number>;
  readonly missingCells: ReadonlySet<number>;
  /** For each stubborn cell, the broadcasts of which it has missed a Stop. */
  readonly missedStops: ReadonlyMap<number, Set<string>>;
  /** How often each refusal and corruption has struck. */
  readonly uses: Map<object, number>;
}

export const NO_FAULTS: ActiveFaults = {
  given: faultsSchema.parse({}),
  unknownTais: new Set(),
  emptyNodes: new Set(),
  missingCells: new Set(),
  missedStops: new Map(),
  uses: new Map(),
};

function found<T>(value: T | undefined, kind: string, name: string, remedy: string): Checked<T> {
  if (value !== undefined) return passed(value);
  const code = `unknown-${kind.toLowerCase().replace(' ', '-')}`;
  return refused(code, `the simulated network has no ${kind} ${quote(name)}; ${remedy}`);
}

function lookUpMme({ pools }: Topology, name: string): Checked<string> {
  const mme = pools.flatMap((pool) => pool.mmes).find((candidate) => candidate.name === name);
  return found(mme?.name, 'MME', name, 'give a name from network.json');
}

export function lookUpEnb(topology: Topology, name: string): Checked<number> {
  return found(
    nodeNamed(topology, name),
    'eNB',
    name,
    "write MCC-MNC-ID, where ID is a cell's ECI divided by 256, or name a 2G or 3G cell",
  );
}

export function lookUpCell(topology: Topology, name: string): Checked<number> {
  return found(cellNamed(topology, name), 'cell', name, 'write one from cells.csv as MCC-MNC-ECI');
}

function lookUpTrackingArea(topology: Topology, name: string): Checked<number[]> {
  const tais = trackingAreasNamed(topology, name);
  return found(tais.length > 0 ? tais : undefined, 'tracking area', name, 'give one from network.json');
}

/** Keeps the reply to a long list of wrong names short. */
export function firstProblems<T>(checked: Checked<T>): Checked<T> {
  return checked.ok ? checked : { ...checked, problems: checked.problems.slice(0, MAX_PROBLEMS) };
}

function describe(issue: z.core.$ZodIssue): Checked<never> {
  const place = issue.path.join('.') || 'faults';
  if (issue.code !== 'unrecognized_keys') return refused('faults-invalid', `${place}: ${issue.message}`);
  const known = issue.path.length === 0 ? `; the faults are ${Object.keys(faultsSchema.shape).join(', ')}` : '';
  return refused('faults-invalid', `${place}: ${quote(issue.keys[0] ?? '')} is not a known key${known}`);
}

export function checkFaults(topology: Topology, input: unknown): Checked<ActiveFaults> {
  const parsed = faultsSchema.safeParse(input);
  if (!parsed.success) return firstProblems(allOf(parsed.error.issues.map(describe)) as Checked<never>);
  const given = parsed.data;

  const checks: Checked<unknown>[] = [];
  function lookUp<T>(key: string, list: string[], one: (topology: Topology, name: string) => Checked<T>): T[] {
    const checked = within(key, allOf(list.map((name) => one(topology, name))));
    checks.push(checked);
    return checked.ok ? checked.value : [];
  }
  for (const key of [
    'silentMmes',
    'heldMmes',
    'muteMmes',
    'unreachableMmes',
    'forgetfulAmfs',
    'singleLinkMmes',
    'areaBlindMmes',
  ] as const)
    lookUp(key, given[key], lookUpMme);
  for (const key of ['refusals', 'corrupt', 'garbled'] as const) {
    const mmes = given[key].flatMap((rule) => rule.mme ?? []);
    lookUp(key, mmes, lookUpMme);
  }
  const active: ActiveFaults = {
    given,
    unknownTais: new Set(lookUp('unknownTrackingAreas', given.unknownTrackingAreas, lookUpTrackingArea).flat()),
    emptyNodes: new Set(lookUp('emptyEnbs', given.emptyEnbs, lookUpEnb)),
    missingCells: new Set(lookUp('missingCells', given.missingCells, lookUpCell)),
    missedStops: new Map(lookUp('stubbornCells', given.stubbornCells, lookUpCell).map((cell) => [cell, new Set()])),
    uses: new Map(),
  };
  const all = firstProblems(allOf(checks));
  return all.ok ? passed(active) : all;
}

/** Whether a rule applies to this MME once more. If so, that uses up one of its `times`. */
export function strikes(faults: ActiveFaults, rule: { mme?: string; times?: number }, mme: string): boolean {
  const uses = faults.uses.get(rule) ?? 0;
  if ((rule.mme ?? mme) !== mme || uses === rule.times) return false;
  faults.uses.set(rule, uses + 1);
  return true;
}
