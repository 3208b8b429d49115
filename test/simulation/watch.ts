// What must hold at every moment, in the worst of the storm too.
import { readStatus } from '../../service/query/read.ts';
import { shortly } from './country.ts';
import { idOf } from './network.ts';
import { identifierOf, sourcesOf } from './oracle.ts';

export const hasEnded = ({ state }) => state === 'stopped' || state === 'expired';

export function startWatch(world, parts, network, stories) {
  const { clock, dice, ensure } = world;
  const watch = {
    /** By broadcast and cell, the write that the cell is running. A cell ignores another for the same broadcast. */
    running: new Map(),
    /** The texts that have been on air. */
    texts: new Set(),
  };
  /** The broadcasts that a status has called stopped. */
  const stopped = new Set();

  network.onBegun = (airing, { period, count }) => {
    const id = idOf(airing);
    for (const cell of airing.cells) watch.running.set(`${id} ${cell}`, { at: clock.now, period, count });
    if (!airing.triggers) checkStart(airing);
    if (!stopped.has(id)) return;
    world.count('write lands after the status said stopped');
    ensure(network.late.has(id), 'promise 2', () => `${id} came back in ${shortly(airing.cells)} after it had stopped`);
  };

  function checkStart(airing) {
    const { text, messageId, cells } = airing;
    watch.texts.add(text);
    const sources = sourcesOf(stories, text);
    ensure(sources.length > 0, 'promise 4', () => `nobody sent the text ${JSON.stringify(text)}`);
    for (const { story, message, language } of sources) {
      const isRight = identifierOf(story, message.content, language) === messageId;
      ensure(isRight, 'promise 6', () => `${story.status} ${message.identifier} went out under ${messageId}`);
    }
    const due = sources.filter(({ message }) => !(message.content.effective > clock.now + world.maxSkew));
    ensure(due.length > 0, 'promise 1', () => `${idOf(airing)} went out before its effective time`);
    const beyond = cells.filter(
      (cell) => !network.isBlindTo(cell) && !sources.some((source) => source.cells.includes(cell)),
    );
    ensure(beyond.length === 0, 'promise 3', () => `${idOf(airing)} went out in ${shortly(beyond)} too`);
  }

  function checkStatus(status) {
    world.note(() => `the status of ${status.id} is ${status.state} at r${status.revision}`);
    world.count(`status ${status.state}`);
    for (const broadcast of status.broadcasts) {
      const id = idOf(broadcast);
      const said = network.scheduled.get(id)?.size ?? 0;
      const { confirmed } = broadcast.cells;
      ensure(confirmed <= said, 'promise 7', () => `${id} has ${confirmed} cells confirmed, and ${said} said so`);
      for (const { pool, state } of broadcast.pools) {
        const isAccepted = network.pools[pool].some((mme) => network.acceptedBy.get(id)?.has(mme));
        ensure(state !== 'active' || isAccepted, 'promise 7', () => `${id} is active in ${pool}, which never took it`);
      }
      if (!hasEnded(status) || network.late.has(id)) continue;
      const isOnAir = network.air().some((airing) => idOf(airing) === id);
      ensure(!isOnAir, 'promise 7', () => `${id} is on air, and its status is ${status.state}`);
    }
    if (status.state === 'stopped') for (const broadcast of status.broadcasts) stopped.add(idOf(broadcast));
  }

  world.written = (_table, { pk }) => {
    if (!pk.startsWith('delivery#')) return;
    world.plannedAt = clock.now;
    const alertId = pk.slice('delivery#'.length);
    if (!dice.chance(40)) return;
    clock.after(0, () => readStatus(alertId, parts.direct).then(({ status }) => checkStatus(status)));
  };
  return watch;
}
