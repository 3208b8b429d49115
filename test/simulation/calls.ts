// A call from a process to AWS, and all that can happen to it and to its caller on the way.
import { loseRegion } from './regions.ts';

const MINUTE = 60_000;

export function pause(world, process) {
  const { dice, clock } = world;
  const isLong = process.isConnector && dice.chance(15);
  const ms = isLong ? dice.between(10 * MINUTE, 600 * MINUTE) : dice.between(1, dice.pick([500, 6000, 15_000, 40_000]));
  process.pausedUntil = clock.timeOf(process) + ms;
  world.note(() => `${process.name} is paused for ${ms / 1000} s`);
  if (isLong) world.count('pause of hours');
  // It has time to send what it was about to, and not always to store what comes of it.
  if (world.strikes('crash on waking', process.name)) {
    clock.at(process.pausedUntil + dice.between(1, 30), () => clock.kill(process));
  }
}

export function step(world, process, what, kind = 'step') {
  if (process.isDead) return;
  if (!world.lostRegion && world.strikes(`region lost at a ${kind}`, what)) loseRegion(world, process.region);
  else if (world.strikes(`crash at a ${kind}`, what)) world.clock.kill(process);
  else if (world.strikes(`pause at a ${kind}`, what)) pause(world, process);
}

/** Runs `arrive` after `ms`, unless the process dies before it has sent anything. */
export function leave({ clock }, process, ms, arrive) {
  if (process.isDead) return;
  const leftAt = clock.timeOf(process);
  clock.at(leftAt + ms, () => process.diedAt >= leftAt && arrive());
}

function latency(world, what) {
  const { dice } = world;
  return world.strikes('call slow', what) ? dice.between(20, dice.pick([300, 4000])) : dice.between(1, 6);
}

/** `serve(reply)` is what the service does when the call reaches it. */
export function call(world, process, name, serve) {
  const { clock, dice } = world;
  const what = `${process.name} ${name}`;
  return new Promise((resolve, reject) => {
    const answer = (settle) => {
      const arrive = () => {
        step(world, process, `after ${what}`);
        if (!process.isDead) clock.after(0, settle, process);
      };
      clock.after(latency(world, what), world.isStormy ? arrive : settle, process);
    };
    const fail = (why) =>
      answer(() => {
        clock.hasRejected = true;
        reject(new Error(why));
      });
    const reply = (value) => {
      if (value instanceof Error) fail(value.message);
      else if (world.strikes('reply lost', what)) fail('the reply was lost');
      else answer(() => resolve(value));
    };

    if (world.isStormy) step(world, process, `before ${what}`);
    leave(world, process, latency(world, what), () => {
      if (world.isStormy && (clock.now < world.storeDownUntil || clock.now < process.region.cutOffUntil))
        fail('the service is unavailable');
      else if (world.strikes('call throttled', what)) fail('the rate was exceeded');
      else if (world.strikes('write lands after its error', what)) {
        fail('the call timed out');
        clock.after(dice.between(1, 10_000), () => serve(() => undefined));
      } else serve(reply);
    });
  });
}
