// One run: a storm of messages and faults, a calm, and the verdict. Some runs then end every alert, and are judged again.

import { awaitsEvidence } from '../../core/status/states.ts';
import { closeAlert } from '../../service/operate/close.ts';
import { readStatus } from '../../service/query/read.ts';
import { STALLED_AFTER_MS } from '../../service/report/post.ts';
import { NOW } from '../support/world.ts';
import { COUNTRIES, LISTED_CELLS, MIXED_COUNTRIES } from './country.ts';
import { enter } from './globals.ts';
import { planMishaps } from './mishaps.ts';
import { startNetwork } from './network.ts';
import { SWEEP_MS, startParts } from './parts.ts';
import { post, tell } from './sender.ts';
import { addMessage, DAY, LATE_EXPIRY, makeStory } from './stories.ts';
import { checkTrail } from './trail.ts';
import { judge } from './verdict.ts';
import { startWatch } from './watch.ts';
import { makeWorld } from './world.ts';

/** Longer than the longest back-off, and than a failed report waits to come again. */
const QUIET_MS = 32_000;
/** A Stop that is repeated as a precaution can fall due at any time, and the verdict must not come in the middle of it. */
const PLAN_TO_SEND_MS = 3000;
const REPORT_AGAIN_MS = 62_000;
const NEVER_MS = 600_000;

let current;

/** In a real process, either would be the end of it. */
for (const event of ['unhandledRejection', 'uncaughtException']) {
  process.on(event, (error) => {
    if (!current) throw error;
    current.ensure(false, 'no crash', () => `${event}: ${error.stack}`);
  });
}

export async function simulate(seed: number, isTraced = false) {
  const world = Object.assign(makeWorld(seed, isTraced), { posting: 0, postedAt: NOW, plannedAt: NOW });
  current = world;
  enter(world);
  await live(world, seed % 2 ? MIXED_COUNTRIES : COUNTRIES).catch((error) =>
    world.ensure(false, 'no crash', () => error.stack),
  );
  current = undefined;
  return { broken: world.broken, counts: world.counts, trace: world.trace };
}

async function live(world, countries) {
  const { clock, dice } = world;
  const country = dice.pick(countries);
  world.note(() => `settings ${JSON.stringify(country.choices)}; faults: ${[...world.faults].join(', ')}`);
  Object.assign(world, { listed: LISTED_CELLS, lists: [LISTED_CELLS], imports: country.imports });
  const network = startNetwork(world, country);
  const parts = startParts(world, country.stored, network.transportsOf);
  const stories = ['A', 'B'].slice(0, dice.pick([1, 1, 1, 2])).map((name) => makeStory(world, name));
  const watch = startWatch(world, parts, network, stories);
  const messages = stories.flatMap((story) => story.messages);
  const moments = messages.map(({ at }) => at);
  const run = (until) => clock.runUntil(until, () => world.broken);

  for (const story of stories) tell(world, parts, story);
  planMishaps(world, parts, network, moments);
  // Only the list reads the index. Should anything else come to, it gets the same stale answers.
  clock.at(dice.pick(moments) + 100, () => parts.invoke('chores', ({ store }) => store.alerts.list(10)));
  await run(Math.max(...moments) + dice.between(200, dice.pick([3000, 20_000])));

  world.isStormy = false;
  world.note(() => 'the faults stop');
  for (const process of parts.processes) process.skew = 0;
  const timed = messages.flatMap(({ content }) => [content?.effective, content?.expires]);
  const isAsleep = ({ isDead, pausedUntil }) => !isDead && pausedUntil > clock.now;

  /** Until the senders are done, a sweep has been, and the MMEs have heard nothing for a while. */
  async function calm(least = clock.now) {
    const limit = clock.now + NEVER_MS;
    for (let end = least + SWEEP_MS + 1000; clock.now < end && !world.broken; ) {
      await run(end);
      const wakings = parts.processes.map(({ pausedUntil }) => (pausedUntil < limit - NEVER_MS / 2 ? pausedUntil : 0));
      const busyAt = world.posting + network.inFlight > 0 ? clock.now : Math.max(world.postedAt, network.busyAt);
      end = Math.max(Math.max(busyAt, ...wakings) + QUIET_MS, world.plannedAt + PLAN_TO_SEND_MS);
      world.ensure(end < limit, 'liveness', () => 'the requests never end');
    }
  }
  async function skipTo(time) {
    world.note(() => `all stands still until ${(time - NOW) / 1000}`);
    clock.skipTo(time);
    await calm();
  }

  await calm(Math.max(clock.now, ...timed.filter((time) => time < LATE_EXPIRY)));
  for (let sleepers = parts.connectors.filter(isAsleep); sleepers.length > 0 && !world.broken; ) {
    await skipTo(Math.min(...sleepers.map(({ pausedUntil }) => pausedUntil)) - 2 * SWEEP_MS);
    await skipTo(Math.min(...sleepers.map(({ pausedUntil }) => pausedUntil)));
    sleepers = parts.connectors.filter(isAsleep);
  }
  // By then the reports that its queue had are queued in the other.
  if (world.lostRegion) await skipTo(clock.now + STALLED_AFTER_MS);
  // A request that took effect late, and unheard, may take as long again to be made up for.
  if (network.late.size > 0) await skipTo(2 * clock.now - NOW);
  else if (network.down.size + network.refusedForGood.size + network.standing.unknownTrackingAreas.length > 0) {
    await skipTo(clock.now + REPORT_AGAIN_MS);
  }
  await judge(world, parts, network, stories, watch);
  await checkTrail(world, parts, network, messages);
  if (world.broken || !dice.chance(15)) return;

  for (const story of stories.filter(({ messages }) => messages.some(({ content }) => content && !content.expires))) {
    post(world, parts, addMessage(Object.assign(story, { naming: 'all' }), { kind: 'Cancel', at: clock.now }));
  }
  await calm();
  for (const days of [1, 2]) await skipTo(Math.max(clock.now, LATE_EXPIRY) + days * DAY);
  await judge(world, parts, network, stories, watch);
  const { alerts } = parts.direct.store;
  for (const { value } of await alerts.markers()) {
    const { status } = (await readStatus(value.alertId, parts.direct)) ?? {};
    if (!status || !awaitsEvidence(status)) continue;
    world.count('alert closed by an operator');
    parts.invoke('submit', (services) => closeAlert(value.alertId, 'operator', 'checked on site', services));
    await calm();
    await skipTo(clock.now + DAY);
  }
  const open = [...(await alerts.markers()), ...(await alerts.dueMarkers(Number.POSITIVE_INFINITY))];
  world.ensure(open.length === 0, 'liveness', () => `the alert ${open[0].value.alertId} is never closed`);
  world.count('every alert closed');
}
