// What a message would change, by the steps of intake up to the commit. Nothing is written.
import { isOver, standingBroadcasts } from '../../core/alert/alert.ts';
import { allClearId, type Carrier, carriersFor } from '../../core/alert/carriers.ts';
import { stands } from '../../core/alert/chain.ts';
import { type Change, effectsOf, type Transition } from '../../core/alert/change.ts';
import { pauseWarnings } from '../../core/alert/succession.ts';
import { type Candidate, consider } from './consider.ts';
import { namesOf, readHistory } from './history.ts';
import { type Context, rosterOf } from './places.ts';
import { broadcastsOf } from './revise.ts';

export async function foresee(candidate: Candidate, given: Context): Promise<Change> {
  const context = { ...given, isPreview: true };
  const { store, network } = context;
  const history = await readHistory(namesOf(candidate.heading), store);
  const { kind, message, verdict, outlook } = await consider(candidate, history, context);
  // Only now: a text with no effective time starts when it was considered, and must not seem to lie ahead.
  const now = context.now();

  async function transitionOf({ alert, chain, successor }: Carrier): Promise<Transition> {
    const after = chain && stands(chain) && !successor ? await broadcastsOf(chain, context) : [];
    return { before: alert ? standingBroadcasts(alert, now) : [], after };
  }
  const own = carriersFor(message, outlook.folded, outlook.carriers);
  // A late message can end an alert that it does not name.
  const ended = outlook.carriers.filter(({ alert, chain }) => alert && !isOver(alert, now) && !stands(chain));
  const touched = kind === 'unfit' ? [] : [...new Set([...own, ...ended])];
  // An all-clear replaces nothing: the alert stops, and it starts.
  const groups = Map.groupBy(touched, ({ id }) => id === allClearId(message)).values();
  const transitions = await Promise.all(Array.from(groups, (group) => Promise.all(group.map(transitionOf))));
  const effects = transitions.map((some) => effectsOf(some, (area) => rosterOf(area, store), network, now));
  const pauses = transitions.flat().flatMap(({ before, after }) => pauseWarnings(before, after, now));
  return {
    outcome: verdict.ok ? verdict.value : 'refused',
    problems: verdict.ok ? [] : verdict.problems,
    warnings: kind === 'new' && verdict.ok ? [...message.warnings, ...verdict.warnings, ...pauses] : [],
    alerts: touched.flatMap(({ alert }) => alert?.id ?? []),
    effects: (await Promise.all(effects)).flat(),
  };
}
