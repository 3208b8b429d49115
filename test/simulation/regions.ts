// One region, or two that share strongly consistent global tables and nothing else.
import { despiteConflicts } from '../../store/aws/replication.ts';

const CONFLICT = Symbol('conflict');

/** Its processes die at once. Its queues keep their jobs, for the case that it comes back. The other is never lost. */
export function loseRegion(world, region) {
  const { clock, dice } = world;
  world.lostRegion = region;
  region.lostUntil = dice.chance(60) ? Number.POSITIVE_INFINITY : clock.now + dice.between(1000, 40_000);
  world.count(region.lostUntil < Number.POSITIVE_INFINITY ? 'region comes back' : 'region lost for good');
  world.note(() => `the region ${region.name} is lost for ${(region.lostUntil - clock.now) / 1000} s`);
  for (const process of region.processes) clock.kill(process);
}

/** Every read and write of a global table waits for another region. `serve` takes effect halfway. */
export function acrossRegions({ clock, dice, roundTripMs }, serve) {
  if (!roundTripMs) return serve;
  const leg = (go) => clock.after(dice.between(roundTripMs / 4, roundTripMs), go);
  return (reply) => leg(() => serve((value) => leg(() => reply(value))));
}

/**
 * A write fails while the other region's write of that item is on its way, whether or not that one's condition held.
 * The product's own code sends it again. `send` makes one call, with what the service does.
 */
export function writeAcrossRegions(world, region, item, serve, send) {
  if (!world.roundTripMs) return send(serve);
  const { clock, lastWrites } = world;
  const unlessBusy = (reply) => {
    const last = lastWrites.get(item);
    const isBusy = last && last.region !== region && clock.now < last.at + world.roundTripMs;
    if (isBusy) world.count('write meets one of the other region');
    if (isBusy || world.strikes('replicated write conflicts', item)) return reply(CONFLICT);
    lastWrites.set(item, { region, at: clock.now });
    serve(reply);
  };
  return despiteConflicts(async () => {
    const result = await send(unlessBusy);
    if (result !== CONFLICT) return result;
    clock.hasRejected = true;
    throw Object.assign(new Error('the item is being changed in another region'), {
      name: 'ReplicatedWriteConflictException',
    });
  });
}
