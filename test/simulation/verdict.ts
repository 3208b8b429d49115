// What must hold once the faults have stopped.
import { readStatus } from '../../service/query/read.ts';
import { ALL_CELLS, shortly, trackingAreaOf } from './country.ts';
import { idOf } from './network.ts';
import { isAccepted, outcomesOf, sourcesOf } from './oracle.ts';
import { DAY, LATE_EXPIRY } from './stories.ts';
import { hasEnded } from './watch.ts';

const nameOf = (text) => text.split(' ')[0];

export async function judge(world, parts, network, stories, watch) {
  const air = network.air();
  const shown = ALL_CELLS.map((cell) => [cell, network.shown(cell)]);
  world.note(
    () => `on air: ${air.map((one) => `${idOf(one)} ${nameOf(one.text)} in ${shortly(one.cells)}`).join('; ')}`,
  );
  const { ids } = await parts.direct.store.alerts.list(100);
  const found = await Promise.all(ids.map((id) => readStatus(id, parts.direct)));

  const live = found.flatMap(({ status }) => (hasEnded(status) ? [] : status.broadcasts.map(idOf)));
  for (const named of air.flatMap(({ triggers = [] }) => triggers.map(idOf))) {
    world.count('geo-fencing trigger on air');
    world.ensure(live.includes(named), 'promise 2', () => `a trigger for ${named} is still on air`);
  }

  for (const story of stories) {
    const statuses = found.map(({ status }) => status).filter(({ identifier }) => identifier.startsWith(story.name));
    for (const { id, state, broadcasts, faults } of statuses) {
      world.note(
        () => `${id} is ${state}: ${JSON.stringify([broadcasts.map((b) => b.cells), faults.map((f) => f.kind)])}`,
      );
      for (const { kind } of faults) world.count(`fault ${kind}`);
    }
    const scene = { world, parts, network, watch, story, statuses, shown };
    const own = air.filter(({ text }) => text.startsWith(story.name));
    const verdicts = outcomesOf(story, world.clock.now, world.listed).map(
      (wanted) => complaintsOf(wanted, own, scene).next().value,
    );
    const complaint = verdicts.includes(undefined) ? messageComplaints(scene).next().value : verdicts[0];
    world.ensure(!complaint, complaint?.[0], () => complaint[1]);
  }
}

function* complaintsOf(wanted, air, scene) {
  const { world, story, statuses } = scene;
  const wasWhole = story.messages.some(({ content }) => content?.area === 'whole');
  for (const airing of air) {
    const wish = wanted.find(({ text }) => text === airing.text);
    // A write to the whole network also reaches cells that the list lacked. There it lasts until it ends everywhere.
    const extra = airing.cells.filter(
      (cell) =>
        !wish ||
        (!wish.cells.includes(cell) &&
          !scene.network.isBlindTo(cell) &&
          (world.lists.every((list) => list.includes(cell)) || !wasWhole)),
    );
    if (extra.length > 0) yield ['promise 2', `${nameOf(airing.text)} is still on air in ${shortly(extra)}`];
    if (air.some((other) => other !== airing && other.text === airing.text)) {
      yield ['promise 5', `${nameOf(airing.text)} is on air under two serial numbers`];
    }
    if (wish) yield* timingComplaints(wish, airing, scene);
  }
  for (const wish of wanted) {
    const cells = air.find(({ text }) => text === wish.text)?.cells ?? [];
    yield* reachComplaints(wish, cells, scene);
  }
  const live = statuses.filter((status) => !hasEnded(status));
  if (live.length !== Math.min(1, wanted.length)) {
    yield [
      'promise 7',
      `story ${story.name} has ${wanted.length} broadcasts, and ${statuses.map(({ state }) => state)}`,
    ];
  }
}

function* timingComplaints({ period, expires }, airing, { watch, network }) {
  for (const cell of airing.cells) {
    const write = watch.running.get(`${idOf(airing)} ${cell}`);
    // 2G counts in units of 1.883 s, and has no count for "until stopped" that can be trusted.
    const [slack, endless] = network.protocolOf(cell) === 'cbsp' ? [1.883, 65_535] : [0, 0];
    const endsAt = write.count === endless ? Number.POSITIVE_INFINITY : write.at + write.count * write.period * 1000;
    // A count is worked out by a clock that may be 30 s ahead.
    if (Math.abs(write.period - period) > slack || endsAt < (expires ?? Number.POSITIVE_INFINITY) - 30_000) {
      yield ['promise 1', `${nameOf(airing.text)} has the period or count of another revision in ${shortly([cell])}`];
    }
  }
}

function* reachComplaints(wish, onAir, { world, parts, network, statuses, shown }) {
  const name = nameOf(wish.text);
  const status = statuses.find((one) => !hasEnded(one) && one.broadcasts.some(({ text }) => text === wish.text));
  const broadcast = status?.broadcasts.find(({ text }) => text === wish.text);
  if (!broadcast) return yield ['promise 1', `${name} was accepted, and no live alert has it`];
  if (!['active', 'partial', 'failed'].includes(status.state)) yield ['promise 7', `${name} stays ${status.state}`];

  for (const [cell, messages] of shown) {
    const hasRung = messages.some(({ text }) => text === wish.text);
    if (onAir.includes(cell) && !hasRung) yield ['promise 5', `the phone in ${shortly([cell])} hides ${name}`];
  }

  const isForgotten = (cell) => network.standing.unknownTrackingAreas.includes(trackingAreaOf(cell));
  const isRefused = network.refusedForGood.has(idOf(broadcast));
  // An RNC reaches only the service areas that it is given by name.
  const canReach = (cell) => world.listed.includes(cell) || network.protocolOf(cell) !== 'sabp';
  // What a Stop has done at a peer that ignores its area, only an indication can tell.
  const isHidden = (cell) =>
    network.isBlindTo(cell) && (broadcast.cells.stopUnconfirmed > 0 || 'answer dropped' in world.counts);
  const missing = wish.cells.filter((cell) => canReach(cell) && !isHidden(cell) && !onAir.includes(cell));
  const lost = missing.filter((cell) => !network.down.has(cell) && !isForgotten(cell) && !isRefused);
  if (lost.length > 0) yield ['promise 1', `${name} is not on air in ${shortly(lost)}`];

  // Nobody can report a failure of which no connector lived to hear.
  const isKnown = (cell) => network.down.get(cell)?.some((connector) => !connector.isDead) ?? true;
  const owed = missing.filter((cell) => world.listed.includes(cell) && isKnown(cell));
  const { requested, confirmed, failed } = broadcast.cells;
  const listed = wish.cells.filter((cell) => world.listed.includes(cell)).length;
  if (requested !== listed) yield ['promise 7', `${name} is for ${listed} cells, and the status says ${requested}`];
  if (owed.length === 0) return;
  world.count('failure that must be reported');
  if (failed < owed.length || confirmed > requested - owed.length) {
    yield ['promise 7', `${name} is off air in ${shortly(owed)}, with ${confirmed} confirmed and ${failed} failed`];
  }
  if (!parts.alarms.some(({ alertId, severity }) => alertId === status.id && severity === 'critical')) {
    yield ['promise 1', `no alarm says that ${name} is off air in ${shortly(owed)}`];
  }
  if (!parts.reports.some((xml) => xml.includes('<msgType>Error') && xml.includes(status.id))) {
    yield ['promise 1', `no report tells the sender that ${name} is off air in ${shortly(owed)}`];
  }
}

function* messageComplaints({ world, network, story, statuses, shown, watch }) {
  for (const message of story.messages) {
    if (message.flaw && isAccepted(message)) yield ['promises 3, 4 and 6', `a message was taken with ${message.flaw}`];
  }
  // A partial Cancel that has overtaken a wider area takes all of the alert, until that area comes.
  const overtaking = story.messages.filter(
    ({ kind, firstPostedAt }, i) =>
      kind === 'partial Cancel' &&
      story.messages.some(({ content, lastEndedAt }, j) => j < i && content?.area && firstPostedAt < lastEndedAt),
  ).length;
  for (const text of watch.texts) {
    const sources = sourcesOf([story], text).map(({ message }) => message);
    // A try that got no reply may have been stored; and an Update that loses a race has an alert to show for it.
    const isRefused = (message) =>
      !isAccepted(message) &&
      message.tries === message.replies.length &&
      // It goes on air once its alert has come.
      !message.replies.some(({ codes }) => codes.includes('area-missing')) &&
      !(overtaking > 0 && message.replies.some(({ codes }) => codes.includes('already-cancelled'))) &&
      !(message.kind === 'Update' && statuses.some(({ identifier }) => identifier === message.identifier));
    if (sources.length > 0 && sources.every(isRefused))
      yield ['promise 7', `${nameOf(text)} was refused, and went out`];
  }
  // An Update for an alert that is unknown or has expired starts another, and its sender is told so.
  // A geo-fence that grows rings again too, and so does a broadcast that outlasts the phone's memory of a day.
  const days = Math.floor((world.clock.now - story.messages[0].at) / DAY);
  const areas = network.isFenced ? story.messages.filter(({ content }) => content?.area).length : 0;
  // The new start can be in the same alert, if the old text expires while the Update is being stored.
  const lives =
    1 + overtaking + story.messages.slice(0, -1).filter(({ content }) => content?.expires < LATE_EXPIRY).length;
  for (const [cell, messages] of shown) {
    const own = messages.filter(({ text }) => text.startsWith(story.name));
    for (const [text, rings] of Map.groupBy(own, ({ text }) => text)) {
      if (rings.length <= Math.max(statuses.length, areas, lives) + days) continue;
      yield ['promise 5', `the phone in ${shortly([cell])} rang ${rings.length} times for ${nameOf(text)}`];
    }
  }
}
