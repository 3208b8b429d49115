// What authorities send. A story is one emergency: an Alert, and the Updates and Cancels that follow it.
import { writeCap } from '../../lab/cap-writer.ts';
import { areaOf, cellsOf, ENBS, NOW } from '../support/world.ts';
import { LISTED_ENBS, SENDER } from './country.ts';

export const DAY = 86_400_000;
export const LATE_EXPIRY = NOW + 4 * DAY;

const wholeSecond = (time) => Math.ceil(time / 1000) * 1000;
const WORDS = ['Poplava.', 'Leave now {€}.', 'Zapustite območje, čim prej!', 'Go to high ground. '.repeat(6).trim()];

/** Each of these must be refused. Its text must then never be heard of again. */
const FLAWS = {
  'text too long': (text) => ({ info: { instruction: `${text} ${'ž'.repeat(700)}` } }),
  'broken polygon': () => ({ info: { areas: [{ polygons: ['46,14 46,15'], geocodes: [['REGION', '01']] }] } }),
  'unknown geocode': () => ({ info: { areas: [areaOf(1), { geocodes: [['REGION', '99']] }] } }),
  'area in words only': () => ({ info: { areas: [{ areaDesc: 'The valley' }] } }),
  'test at a live level': () => ({ status: 'Test', info: { parameters: { 'cbc:level': 'level-1' } } }),
};

function makeArea(dice) {
  const first = dice.pick(LISTED_ENBS);
  const last = Math.min(first + dice.pick([0, 1, 1, 2, 4]), 8);
  return spanOf(first, last);
}

function spanOf(first, last) {
  const enbs = ENBS.filter((enb) => enb >= first && enb <= last);
  return { cap: areaOf(first, last), cells: cellsOf(...enbs) };
}

export function makeStory(world, name) {
  const { dice } = world;
  const status = dice.pick(['Actual', 'Actual', 'Actual', 'Actual', 'Test', 'Exercise']);
  /** Which earlier messages its `references` name. Senders differ. */
  const naming = dice.pick(['all', 'first', 'previous']);
  /** Whether the sender waits for each reply before it sends the next message. */
  const isPatient = dice.chance(40);
  const isBrief = dice.chance(25);
  const pace = dice.pick([60, 1500, 12_000]);
  let at = NOW + dice.between(0, 2000);
  let texts = 0;

  const newText = () => `${name}${++texts} ${dice.pick(WORDS)}`;
  const newArea = () => (dice.chance(15) ? 'whole' : makeArea(dice));
  const newWords = () => ({
    level: dice.pick(['level-2', 'level-2', 'level-2', 'level-1']),
    texts: { sl: newText(), ...(dice.chance(20) && { en: newText() }) },
  });
  const newTiming = () => {
    const effective = dice.chance(15) ? wholeSecond(at + dice.between(1, 25_000)) : undefined;
    const soon = wholeSecond((effective ?? at) + dice.between(1, 15_000));
    return { period: dice.pick([10, 60]), effective, expires: dice.pick([undefined, isBrief ? soon : LATE_EXPIRY]) };
  };

  let content = { ...newWords(), ...newTiming(), area: newArea(), indications: dice.chance(70) };
  const drafts = [{ kind: 'Alert', at, content }];
  for (let more = dice.between(0, 4); more > 0; more--) {
    at += dice.between(0, pace);
    if (dice.chance(8)) {
      drafts.push({ kind: 'flawed Update', at, flaw: dice.pick(Object.keys(FLAWS).slice(0, -1)), text: newText() });
    } else if (dice.chance(6)) {
      drafts.push({ kind: 'Cancel', at });
    } else if (dice.chance(25)) {
      drafts.push({ kind: 'partial Cancel', at, area: makeArea(dice) });
    } else if (dice.chance(content.texts.en ? 40 : 3)) {
      drafts.push({ kind: 'language Cancel', at, language: 'en' });
      content = { ...content, texts: { sl: content.texts.sl } };
    } else {
      const changes = [newWords, newWords, newTiming, () => ({ area: newArea() }), () => ({ area: newArea() })];
      const change = { ...dice.pick(changes)(), ...(dice.chance(30) && dice.pick(changes)()) };
      content = { ...content, ...change };
      const keepsArea = !change.area && dice.chance(30);
      drafts.push({ kind: 'Update', at, content: keepsArea ? { ...content, area: undefined } : content });
    }
  }
  if (dice.chance(35)) drafts.push({ kind: 'Cancel', at: at + dice.between(0, pace) });
  // Against a Cancel, the date of an Alert is one of the two things on which the order of arrival does bear.
  if (!drafts.some(({ kind }) => kind.endsWith('Cancel')) && dice.chance(15)) drafts[0].misdatedBy = DAY;

  const story = { name, status, naming, isPatient, messages: [] };
  for (const draft of drafts) addMessage(story, draft);
  if (dice.chance(10)) addMessage(story, { kind: 'flawed', at, flaw: dice.pick(Object.keys(FLAWS)), text: newText() });
  return story;
}

export function addMessage(story, draft) {
  const { name, messages } = story;
  const sent = wholeSecond(draft.at) + (draft.misdatedBy ?? 0);
  const message = {
    ...draft,
    story,
    identifier: `${name}-${messages.length}`,
    sent,
    replies: [],
    tries: 0,
    lists: new Set(),
  };
  message.bytes = Buffer.from(writeCap(capOf(message, story)));
  messages.push(message);
  return message;
}

function capOf({ kind, identifier, sent, content, area, language, flaw, text }, { status, naming, messages }) {
  const earlier = messages.filter((message) => message.kind !== 'flawed');
  const named = { all: earlier, first: earlier.slice(0, 1), previous: earlier.slice(-1) }[naming];
  const references = named.map((message) => message.identifier).join(' ') || undefined;
  const head = { identifier, sender: SENDER, sent, status, references };
  if (flaw) {
    const { info, ...rest } = FLAWS[flaw](text);
    const infos = [{ language: 'sl', instruction: text, areas: [areaOf(1)], ...info }];
    return { ...head, ...(kind === 'flawed' ? { references: undefined } : { msgType: 'Update' }), ...rest, infos };
  }
  if (content) return { ...head, msgType: kind, infos: infosOf(content, status) };
  const info = area ? { areas: [area.cap] } : { parameters: { 'cbc:cancelLanguage': language } };
  return { ...head, msgType: 'Cancel', infos: kind === 'Cancel' ? [] : [info] };
}

function infosOf({ texts, level, area, period, effective, expires, indications }, status) {
  const parameters = {
    'cbc:level': status === 'Test' ? undefined : level,
    'cbc:repetitionPeriod': String(period),
    'cbc:indications': String(indications),
  };
  // In an Update, no area means the same area.
  const areas = area === 'whole' ? [areaOf(1, 8)] : area ? [area.cap] : [];
  return Object.entries(texts).map(([language, instruction]) => ({
    ...{ language, instruction, effective, expires, parameters, areas },
  }));
}
