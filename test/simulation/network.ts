// The simulator's peers and cells, behind associations that keep their order, but for N50's, and promise nothing else.
import { makeModel } from '../../lab/simulator/model.ts';
import { checkedValue } from '../support/world.ts';
import { leave, step } from './calls.ts';
import { shortly, TIMEOUT_MS, trackingAreaOf } from './country.ts';
import { httpOver, isController, ownName, PASSING_CAUSES, readerOf, withPlainNames } from './protocols.ts';

export const idOf = ({ messageId, serial }) => `${messageId}/${serial}`;

/** By then a connector has asked an idle AMF for its subscriptions, and made them again. */
const AMF_ASKED_MS = 135_000;

function describe(message) {
  const { kind, cause, cells, tais, write } = message;
  const isRequest = kind === 'write' || kind === 'stop';
  return [
    kind,
    message.serial !== undefined && idOf(message),
    write?.replaces !== undefined && `in place of ${write.replaces}`,
    cells ? `in ${shortly(cells)}` : isRequest && 'everywhere',
    write?.period && `every ${write.period} s`,
    cause && `cause ${cause}`,
    kind.endsWith('response') && tais && `with ${tais.length} unknown tracking areas`,
  ]
    .filter(Boolean)
    .join(' ');
}

export function startNetwork(world, { config, cells }) {
  const { clock, dice } = world;
  const model = makeModel({ config, cells, now: () => clock.now });
  const blindPool = world.spareDice.chance(10)
    ? world.spareDice.pick(config.pools.filter(({ protocol }) => protocol === 'sbcap'))
    : undefined;
  const areaBlindMmes = blindPool?.mmes.map(({ name }) => name) ?? [];
  const standing = { replacingEnbs: config.settings.textUpdate === 'replace', unknownTrackingAreas: [], areaBlindMmes };
  const associations = [];
  const cutUntil = new Map();
  const refusedBefore = new Set();
  const protocolAt = (mme) => config.pools.find(({ mmes }) => mmes.some(({ name }) => name === mme)).protocol;
  const protocolOf = (cell) =>
    config.pools.find(({ trackingAreas }) => trackingAreas.includes(trackingAreaOf(cell))).protocol;
  const nameOf = (cell) => ownName(protocolOf(cell), cell);
  /** An MME keeps a habit after the storm, too. */
  const withHabit = (habit) =>
    world.strikes(habit) ? dice.pick(config.pools.flatMap(({ mmes }) => mmes)).name : undefined;
  const [singleLinked, neverIndicating] = ['MME takes one association', 'MME sends no indications'].map(withHabit);
  const network = {
    pools: Object.fromEntries(config.pools.map(({ name, mmes }) => [name, mmes.map((mme) => mme.name)])),
    protocolOf,
    isBlindTo: (cell) => blindPool?.trackingAreas.includes(trackingAreaOf(cell)) ?? false,
    air: () => model.air().map(withPlainNames),
    shown: (cell) => model.shown(nameOf(cell)),
    standing,
    isFenced: config.settings.geofencing,
    transportsOf,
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
      for (const node of isController(protocolOf(own[0])) ? own.map(nameOf) : [enb])
        announce(checkedValue(model.restart(node)));
    },
    fail(cell) {
      const told = network.down.get(cell) ?? [];
      network.down.set(cell, told);
      announce(checkedValue(model.fail([nameOf(cell)])), (process) => told.push(process));
    },
    makeForget(amf) {
      if (protocolAt(amf) !== 'n50') return;
      world.note(() => `${amf} forgets its subscriptions and tokens`);
      model.setFaults({ ...standing, forgetfulAmfs: [amf] });
      model.setFaults(standing);
      network.busyAt = Math.max(network.busyAt, clock.now + AMF_ASKED_MS);
    },
    forget(trackingArea) {
      standing.unknownTrackingAreas.push(trackingArea);
      model.setFaults(standing);
    },
  };
  model.setFaults(standing);

  const remember = (map, id, items) => map.set(id, new Set([...(map.get(id) ?? []), ...items]));

  function announce(envelopes, onHeard = undefined) {
    for (const { mme, association: id, bytes } of envelopes) {
      for (const one of associations) if (one.mme === mme && (id ?? one.id) === one.id) answer(one, bytes, onHeard);
    }
  }

  function answer(association, bytes, onHeard = undefined) {
    const { mme, process, events, read } = association;
    if (!association.isOpen) return;
    const ms = world.strikes('answer slow', mme) ? dice.between(20, dice.pick([500, 15_000])) : dice.between(1, 8);
    association.answeredAt = Math.max(association.answeredAt, clock.now + ms);
    network.busyAt = Math.max(network.busyAt, association.answeredAt);
    const arrive = () => {
      if (!association.isOpen) return;
      world.note(() => `${process.name} hears from ${mme}: ${describe(read('from-mme', bytes))}`);
      onHeard?.(process);
      events.message(bytes);
    };
    clock.at(association.answeredAt, arrive, process);
  }

  function refusalOf(isWrite, mme) {
    if (world.strikes('request refused', mme)) return dice.pick(PASSING_CAUSES[protocolAt(mme)]);
    return isWrite && world.strikes('write refused for good', mme) ? 1 : undefined;
  }

  function carryOut(association, bytes, message, sentAt) {
    const { mme, process, protocol, read } = association;
    const id = idOf(message);
    const procedure = message.kind;
    const isWrite = procedure === 'write';
    // A cell that is out of service is asked again for as long as its alert lasts, which is no sign of unfinished work.
    const isFutile = isWrite && isController(protocol) && message.cells?.every((cell) => network.down.has(cell));
    const { busyAt } = network;
    network.busyAt = Math.max(network.busyAt, clock.now);
    // A request that an AMF turns away for its token is sent again by the driver, and is one request to the trail.
    const isRepeat = protocol === 'n50' && association.refusedTokens.delete(`${Buffer.from(message.bytes)}`);
    if (!isRepeat) network.requests.push({ id, procedure, mme, process });
    world.count(`request over ${protocol}`);
    world.note(() => `${mme} gets from ${process.name}: ${describe(message)}`);
    if (world.strikes('request dropped', mme)) return;
    if (message.cells?.length > 3 && world.strikes('large request dropped', mme)) return;
    if (clock.now - sentAt + 2 * world.maxSkew >= TIMEOUT_MS) network.late.add(id);
    if (message.enbs) world.count('eNB reloaded');
    if (message.cells && !message.tais && !isWrite && !isController(protocol))
      world.count('Stop names no tracking area');
    if (message.write?.replaces !== undefined) world.count('text replaced in place');
    if (!association.isOpen) world.count('request outlives its association');

    const cause = refusalOf(isWrite, mme);
    if (cause === 1) network.refusedForGood.add(id);
    if (cause) model.setFaults({ ...standing, refusals: [{ procedure, cause }] });
    const onAir = () => network.air().find((airing) => idOf(airing) === id);
    const before = isWrite ? onAir() : undefined;
    const answers = model
      .receive({ mme, association: association.id, bytes })
      .slice(0, mme === neverIndicating ? 1 : undefined);
    if (cause) model.setFaults(standing);
    const after = isWrite ? onAir() : undefined;
    const begun = after?.cells.filter((cell) => !before?.cells.includes(cell)) ?? [];
    if (begun.length > 0) network.onBegun({ ...after, cells: begun }, message.write);

    if (answers.length > 1 && world.strikes('indications come first', mme)) answers.push(answers.shift());
    for (const envelope of answers) {
      const said = read('from-mme', envelope.bytes);
      if (said.cause === 401) association.refusedTokens.add(`${Buffer.from(message.bytes)}`);
      if (isWrite && (said.cause === 0 || (said.kind === 'write-response' && said.cells)))
        remember(network.acceptedBy, id, [mme]);
      if (isWrite && said.cells) remember(network.scheduled, id, said.cells);
      if (!world.strikes('answer dropped', mme)) answer(association, envelope.bytes);
    }
    if (isFutile && refusedBefore.has(id)) network.busyAt = busyAt;
    if (isFutile) refusedBefore.add(id);
  }

  function delayOf(mme) {
    if (world.strikes('request very slow', mme)) return dice.between(TIMEOUT_MS, dice.pick([15_000, 90_000]));
    return world.strikes('request slow', mme) ? dice.between(20, dice.pick([300, 4000])) : dice.between(1, 8);
  }

  /** Keep-alives, tokens and subscriptions are answered at once, and are no sign of work. */
  function keepUp(association, bytes) {
    const { id, mme, process, events } = association;
    leave(world, process, 1, () => {
      for (const reply of association.isOpen ? model.receive({ mme, association: id, bytes }) : []) {
        clock.after(1, () => association.isOpen && events.message(reply.bytes), process);
      }
    });
  }

  function send(association, bytes) {
    const { mme, process } = association;
    if (association.isEnded) throw new Error('the association has ended');
    const message = association.read('to-mme', bytes);
    if (!message) return keepUp(association, bytes);
    const sentAt = clock.now;
    world.note(() => `${process.name} sends to ${mme}: ${describe(message)}`);
    // After every check that the connector can make, and before the kernel has the message.
    step(world, process, `${process.name} to ${mme}`, 'send');
    leave(world, process, 0, () => {
      if (!association.isOpen) return;
      const earliest = association.protocol === 'n50' ? 0 : association.carriedOutAt;
      association.carriedOutAt = Math.max(earliest, clock.now + delayOf(mme));
      network.inFlight++;
      clock.at(association.carriedOutAt, () => {
        network.inFlight--;
        if (association.isOpen || dice.chance(50)) carryOut(association, bytes, message, sentAt);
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

  function transportsOf(process) {
    process.onDeath.push(() => associations.filter((one) => one.process === process).forEach((one) => void end(one)));
    const connect = ({ name: mme, isNrf = false }, events) =>
      new Promise((resolve, reject) => {
        const settle = () => {
          if (clock.now < cutUntil.get(`${process.name} ${mme}`)) return reject(new Error('no answer'));
          const protocol = protocolAt(mme);
          const takesOne = (protocol === 'cbsp' || mme === singleLinked) && !isNrf;
          const isSecond = takesOne && associations.some((one) => one.mme === mme && one.isOpen && !one.isNrf);
          const association = {
            ...{ id: associations.length, process, mme, protocol, isNrf, events, read: readerOf(protocol) },
            ...{ isOpen: true, carriedOutAt: 0, answeredAt: 0, refusedTokens: new Set() },
          };
          associations.push(association);
          if (isSecond) end(association, dice.between(1, 10));
          else if (!isNrf) network.busyAt = Math.max(network.busyAt, clock.now);
          world.note(() => `${process.name} is associated with ${isNrf ? 'the NRF' : mme}`);
          const close = () => {
            association.isEnded = true;
            end(association);
          };
          resolve({ send: (bytes) => send(association, bytes), close });
          if (!isSecond) announce(model.greet(mme, association.id));
        };
        clock.after(dice.between(2, 20), settle, process);
      });
    return { sctp: { connect }, cbsp: { connect }, sabp: { connect }, http: httpOver({ connect }) };
  }

  return network;
}
