// The simulator's MMEs and cells, behind associations that keep their order and promise nothing else.
import { formatCell } from '../../core/cells/ids.ts';
import { makeModel } from '../../lab/simulator/model.ts';
import { receiveMessage } from '../../radio/sbcap/codec.ts';
import { checkedValue } from '../support/world.ts';
import { leave, step } from './calls.ts';
import { POOLS, shortly, TIMEOUT_MS } from './country.ts';

export const idOf = ({ messageId, serial }) => `${messageId}/${serial}`;

const cellsIn = ({ cells = [] } = {}) => Array.from(cells, formatCell);

function describe(message) {
  const { type, cause, unknownTais, warningArea, scheduled, cancelled, repetitionPeriod, tais } = message;
  const cells = shortly(cellsIn(warningArea ?? scheduled ?? cancelled ?? message));
  return [
    type.replace(/Replace|Warning/g, ''),
    message.serial !== undefined && idOf(message),
    cells ? `in ${cells}` : type.endsWith('Request') && 'everywhere',
    warningArea && !tais && 'with no tracking areas',
    repetitionPeriod && `every ${repetitionPeriod} s`,
    cause && `cause ${cause}`,
    unknownTais && `with ${unknownTais.length} unknown tracking areas`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function startNetwork(world, { config, cells }) {
  const { clock, dice } = world;
  const model = makeModel({ config, cells, now: () => clock.now });
  const standing = { replacingEnbs: config.settings.textUpdate === 'replace', unknownTrackingAreas: [] };
  const associations = [];
  const cutUntil = new Map();
  /** An MME keeps a habit after the storm, too. */
  const withHabit = (habit) => (world.strikes(habit) ? dice.pick(Object.values(POOLS).flat()) : undefined);
  const [singleLinked, neverIndicating] = ['MME takes one association', 'MME sends no indications'].map(withHabit);
  const network = {
    model,
    standing,
    isFenced: config.settings.geofencing,
    transportOf,
    cut,
    /** What reached an MME, each with the connector that sent it. */
    requests: [],
    /** By broadcast: the MMEs that accepted a write, and the cells that an indication named as scheduled. */
    acceptedBy: new Map(),
    scheduled: new Map(),
    refusedForGood: new Set(),
    /** Broadcasts of which a request took effect later than its sender could reckon with. */
    late: new Set(),
    /** The cells that have failed, each with the connectors that were told. */
    down: new Map(),
    inFlight: 0,
    busyAt: clock.now,
    /** Called whenever a write has put a broadcast on air in cells that did not have it. */
    onBegun: (_airing, _request) => undefined,

    restart(enb, own) {
      for (const cell of own) network.down.delete(cell);
      announce(checkedValue(model.restart(enb)));
    },
    fail(cell) {
      const told = network.down.get(cell) ?? [];
      network.down.set(cell, told);
      announce(checkedValue(model.fail([cell])), (process) => told.push(process));
    },
    forget(trackingArea) {
      standing.unknownTrackingAreas.push(trackingArea);
      model.setFaults(standing);
    },
  };
  model.setFaults(standing);

  const remember = (map, id, items) => map.set(id, new Set([...(map.get(id) ?? []), ...items]));

  function announce(envelopes, onHeard = undefined) {
    for (const { mme, bytes } of envelopes) {
      for (const association of associations) if (association.mme === mme) answer(association, bytes, onHeard);
    }
  }

  function answer(association, bytes, onHeard = undefined) {
    const { mme, process, events } = association;
    if (!association.isOpen) return;
    const ms = world.strikes('answer slow', mme) ? dice.between(20, dice.pick([500, 15_000])) : dice.between(1, 8);
    association.answeredAt = Math.max(association.answeredAt, clock.now + ms);
    network.busyAt = Math.max(network.busyAt, association.answeredAt);
    const arrive = () => {
      if (!association.isOpen) return;
      world.note(() => `${process.name} hears from ${mme}: ${describe(receiveMessage(bytes).message)}`);
      onHeard?.(process);
      events.message(bytes);
    };
    clock.at(association.answeredAt, arrive, process);
  }

  function refusalOf(isWrite, mme) {
    if (world.strikes('request refused', mme)) return dice.pick([7, 8, 10, 12]);
    return isWrite && world.strikes('write refused for good', mme) ? 1 : undefined;
  }

  function carryOut(association, bytes, sentAt) {
    const { mme, process } = association;
    const { message } = receiveMessage(bytes);
    const id = idOf(message);
    const isWrite = message.type === 'WriteReplaceWarningRequest';
    const procedure = isWrite ? 'write' : 'stop';
    network.busyAt = Math.max(network.busyAt, clock.now);
    network.requests.push({ id, procedure, mme, process });
    world.note(() => `${mme} gets from ${process.name}: ${describe(message)}`);
    if (world.strikes('request dropped', mme)) return;
    if (message.warningArea?.cells.length > 3 && world.strikes('large request dropped', mme)) return;
    if (clock.now - sentAt + 2 * world.maxSkew >= TIMEOUT_MS) network.late.add(id);
    if (message.enb) world.count('eNB reloaded');
    if (message.warningArea && !message.tais) world.count('Stop names no tracking area');
    if (!association.isOpen) world.count('request outlives its association');

    const cause = refusalOf(isWrite, mme);
    if (cause === 1) network.refusedForGood.add(id);
    if (cause) model.setFaults({ ...standing, refusals: [{ procedure, cause }] });
    const onAir = () => model.air().find((airing) => idOf(airing) === id);
    const before = isWrite ? onAir() : undefined;
    const answers = model.receive({ mme, bytes }).slice(0, mme === neverIndicating ? 1 : undefined);
    if (cause) model.setFaults(standing);
    const after = isWrite ? onAir() : undefined;
    const begun = after?.cells.filter((cell) => !before?.cells.includes(cell)) ?? [];
    if (begun.length > 0) network.onBegun({ ...after, cells: begun }, message);

    if (answers.length > 1 && world.strikes('indications come first', mme)) answers.push(answers.shift());
    for (const envelope of answers) {
      const said = isWrite ? receiveMessage(envelope.bytes).message : {};
      if (said.cause === 0) remember(network.acceptedBy, id, [mme]);
      if (said.scheduled) remember(network.scheduled, id, cellsIn(said.scheduled));
      if (!world.strikes('answer dropped', mme)) answer(association, envelope.bytes);
    }
  }

  function delayOf(mme) {
    if (world.strikes('request very slow', mme)) return dice.between(TIMEOUT_MS, dice.pick([15_000, 90_000]));
    return world.strikes('request slow', mme) ? dice.between(20, dice.pick([300, 4000])) : dice.between(1, 8);
  }

  function send(association, bytes) {
    const { mme, process } = association;
    if (association.isEnded) throw new Error('the association has ended');
    const sentAt = clock.now;
    world.note(() => `${process.name} sends to ${mme}: ${describe(receiveMessage(bytes).message)}`);
    // After every check that the connector can make, and before the kernel has the message.
    step(world, process, `${process.name} to ${mme}`, 'send');
    leave(world, process, 0, () => {
      if (!association.isOpen) return;
      association.carriedOutAt = Math.max(association.carriedOutAt, clock.now + delayOf(mme));
      network.inFlight++;
      clock.at(association.carriedOutAt, () => {
        network.inFlight--;
        if (association.isOpen || dice.chance(50)) carryOut(association, bytes, sentAt);
      });
      if (world.strikes('link drops at a send', mme)) clock.after(dice.between(0, 12), () => end(association));
      else if (world.strikes('crash at a send', process.name))
        clock.after(dice.between(0, 20), () => clock.kill(process));
    });
  }

  function end(association, toldAfter = undefined) {
    if (!association.isOpen) return;
    association.isOpen = false;
    world.note(() => `the association of ${association.process.name} with ${association.mme} ends`);
    const tell = () => {
      if (!association.isEnded) association.events.closed('the association was aborted');
      association.isEnded = true;
    };
    clock.after(toldAfter ?? dice.between(1, dice.pick([10, 10, 3000])), tell, association.process);
  }

  function cut(process, mme, ms) {
    cutUntil.set(`${process.name} ${mme}`, clock.now + ms);
    for (const one of associations) if (one.process === process && one.mme === mme) end(one);
  }

  function transportOf(process) {
    process.onDeath.push(() => associations.filter((one) => one.process === process).forEach((one) => void end(one)));
    const connect = ({ name: mme }, events) =>
      new Promise((resolve, reject) => {
        const settle = () => {
          if (clock.now < cutUntil.get(`${process.name} ${mme}`)) return reject(new Error('no answer'));
          const association = { process, mme, events, isOpen: true, carriedOutAt: 0, answeredAt: 0 };
          const isOneTooMany = mme === singleLinked && associations.some((one) => one.mme === mme && one.isOpen);
          associations.push(association);
          if (isOneTooMany) end(association, dice.between(1, 10));
          else network.busyAt = Math.max(network.busyAt, clock.now);
          world.note(() => `${process.name} is associated with ${mme}`);
          const close = () => {
            association.isEnded = true;
            end(association);
          };
          resolve({ send: (bytes) => send(association, bytes), close });
        };
        clock.after(dice.between(2, 20), settle, process);
      });
    return { connect };
  }

  return network;
}
