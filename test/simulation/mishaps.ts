// The faults that come at a time of their own, whatever the product is doing.
import { cellsOf, ENBS } from '../support/world.ts';
import { pause } from './calls.ts';
import { LISTED_CELLS, shortly, trackingAreaOf } from './country.ts';
import { SWEEP_MS, skewOf } from './parts.ts';

export function planMishaps(world, parts, network, moments) {
  const { clock, dice } = world;
  const connector = () => dice.pick(parts.connectors);
  const span = () => dice.between(1, dice.pick([1000, 20_000]));
  const mishaps = {
    'connector killed': () => {
      for (const process of dice.chance(25) ? parts.connectors : [connector()]) clock.kill(process);
    },
    'connector paused': () => pause(world, connector()),
    'connector redeployed': (process = connector()) => clock.after(0, () => process.close?.(), process),
    'clock skewed': () => Object.assign(connector(), { skew: skewOf(world) }),
    'store down': () => Object.assign(world, { storeDownUntil: clock.now + span() }),
    'region cut off from the tables': () => Object.assign(connector().region, { cutOffUntil: clock.now + span() }),
    'link down': () => network.cut(connector(), dice.pick(Object.values(network.pools).flat()), span()),
    'pool cut off': (mmes = dice.pick(Object.values(network.pools))) => {
      for (const process of dice.chance(50) ? parts.connectors : [connector()]) {
        for (const mme of mmes) network.cut(process, mme, span());
      }
    },
    'eNB restarts': (enb = dice.pick(ENBS)) => {
      world.note(() => `eNB ${enb} restarts`);
      network.restart(`293-41-${enb}`, cellsOf(enb));
    },
    // More reports than a pool's log holds.
    'eNB restarts without end': (enb = dice.pick(ENBS)) => {
      for (let i = 0; i < 70; i++) network.restart(`293-41-${enb}`, cellsOf(enb));
    },
    'cell fails': (cell = dice.pick(LISTED_CELLS)) => {
      world.note(() => `cell ${shortly([cell])} fails`);
      network.fail(cell);
    },
    'cell list imported': async ({ version, listed } = dice.pick(world.imports)) => {
      if (!(await (await parts.direct.store.networks.standing()).advance(version))) return;
      world.note(() => `the cell list now has ${shortly(listed)}`);
      world.listed = listed;
      world.lists.push(listed);
      world.postedAt = clock.now + SWEEP_MS;
    },
    'AMF forgets': (amf = dice.pick(Object.values(network.pools).flat())) => network.makeForget(amf),
    'tracking area unknown': (area = trackingAreaOf(dice.pick(LISTED_CELLS))) => {
      world.note(() => `the MMEs forget the tracking area ${area}`);
      network.forget(area);
    },
  };
  for (const [fault, happen] of Object.entries(mishaps)) {
    for (let times = world.faults.has(fault) ? dice.between(1, 2) : 0; times > 0; times--) {
      // Mostly just after a message, when there is work in flight.
      const at = dice.pick(moments) + dice.between(0, dice.pick([120, 120, 8000]));
      clock.at(at, () => world.strikes(fault) && happen());
    }
  }
}
