// An authority's end: it posts each message of its story, and again until it has a reply.
import { submit } from '../../service/intake/submit.ts';
import { shortly } from './country.ts';

const CALLER = { credential: { kind: 'operator', name: 'simulation' }, sourceIp: '127.0.0.1' };

function describe({ identifier, kind, content, area, flaw }) {
  if (!content) return `${identifier}, ${kind} ${area ? shortly(area.cells) : (flaw ?? '')}`;
  const { texts, level, period, effective, expires, indications } = content;
  const where = content.area?.cells ? shortly(content.area.cells) : (content.area ?? 'the same area');
  const time = (word, at) => (at ? ` ${word} ${new Date(at).toISOString().slice(8, 19)}` : '');
  const names = Object.values(texts).map((text) => text.split(' ')[0]);
  const timing = `every ${period} s${time('from', effective)}${time('until', expires)}`;
  return `${identifier}, ${kind} ${names} ${level} in ${where} ${timing}${indications ? '' : ', no indications'}`;
}

function replyOf({ kind, alerts = [], problems = [], warnings }) {
  const codesOf = (some) => some.map(({ code }) => code);
  return { kind, alerts, codes: codesOf(problems), warnings: codesOf(warnings) };
}

export function post(world, parts, message, next = () => undefined) {
  const { clock, dice } = world;
  const { story } = message;
  // Whether it was stored is then open, and the oracle allows for both. A story stays one chain.
  const isLink = story.naming === 'previous' && message !== story.messages.at(-1);
  const mayGiveUp = !isLink && dice.chance(20);

  function attempt(done) {
    message.tries++;
    message.firstPostedAt ??= clock.now;
    message.lists.add(world.listed);
    world.note(() => `the sender posts ${describe(message)}`);
    const work = (services) => submit({ bytes: message.bytes, ...CALLER }, services);
    parts.invoke('submit', work, (outcome) => {
      message.lists.add(world.listed);
      message.lastEndedAt = clock.now;
      const reply = outcome && replyOf(outcome);
      const told = reply && `${reply.kind} ${reply.codes}${reply.alerts.map((a) => `${a.id} r${a.revision}`)}`;
      world.note(() => `the sender of ${message.identifier} is told: ${told ?? 'try again'}`);
      if (reply) message.replies.push(reply);
      for (const code of reply?.codes ?? []) world.count(`refused as ${code}`);
      if (reply?.kind === 'repeat') world.count('message found to be a repeat');
      if (!reply && mayGiveUp) world.count('sender gives up');
      if (reply || mayGiveUp) done();
      else clock.after(dice.between(1, 3000), () => attempt(done));
    });
  }

  function start(ms, done) {
    world.posting++;
    clock.after(ms, () =>
      attempt(() => {
        done();
        world.posting--;
        world.postedAt = clock.now;
      }),
    );
  }
  const late = () => dice.between(1, dice.pick([40, 3000, 15_000]));
  const wait = Math.max(0, message.at - clock.now);
  start(wait + (world.strikes('message delayed', message.identifier) ? late() : 0), next);
  if (world.strikes('message repeated', message.identifier)) start(wait + late(), () => undefined);
}

export function tell(world, parts, story) {
  world.note(() => `story ${story.name}: ${story.status}, naming ${story.naming}${story.isPatient ? ', patient' : ''}`);
  const inTurn = ([message, ...rest]) => message && post(world, parts, message, () => inTurn(rest));
  if (story.isPatient) inTurn(story.messages);
  else for (const message of story.messages) post(world, parts, message);
}
