// What should be on air, from the messages and their replies alone. It imports nothing of the product.
import { ALL_CELLS } from './country.ts';

/** TS 23.041, 9.4.1.2.2: in the local language, and in another. */
const IDENTIFIERS = { 'level-1': [4370, 4383], 'level-2': [4371, 4384], Exercise: [4381, 4394], Test: [4398, 4399] };

export function identifierOf({ status }, { level }, language) {
  return IDENTIFIERS[status === 'Actual' ? level : status][language === 'sl' ? 0 : 1];
}

export const isAccepted = ({ replies }) => replies.some(({ alerts }) => alerts.length > 0);

/** These refusals say only what the messages so far made of one. It still counts, and later ones may change that. */
const FOR_NOW = [
  'superseded',
  'out-of-date',
  'already-cancelled',
  'cancelled-before-arrival',
  'unknown-alert',
  'area-missing',
];
const counts = ({ kind, replies }) =>
  replies.some(({ codes }) => kind.endsWith('Cancel') || codes.every((code) => FOR_NOW.includes(code)));

const cellsIn = (area, list) => (area === 'whole' ? list : area.cells.filter((cell) => list.includes(cell)));

/**
 * The messages as their sender meant them, in the order in which they were written, whatever the order in which they
 * came. Each is given with the cell list by which it was read.
 */
function meaning(messages, now, listNow) {
  let content;
  const given = [];
  for (const [message, list] of messages) {
    if (message.kind === 'Cancel') return [];
    if (message.content) {
      const { area } = message.content;
      if (area) given.push(area.cap?.polygons[0], String(cellsIn(area, list)));
      if (area || content) content = { ...message.content, area: area ?? content.area };
    } else if (content && message.area) {
      // A Cancel that repeats one of the alert's areas, or takes all that is left, is for all of it.
      const [cut, before] = [cellsIn(message.area, list), cellsIn(content.area, list)];
      if (given.includes(message.area.cap.polygons[0])) return [];
      if (cut.length > 0 && (given.includes(String(cut)) || before.every((cell) => cut.includes(cell)))) return [];
      if (!before.some((cell) => cut.includes(cell))) continue;
      content = {
        ...content,
        area: { cells: (content.area.cells ?? ALL_CELLS).filter((cell) => !message.area.cells.includes(cell)) },
      };
    } else if (content && message.language) {
      const { [message.language]: _, ...texts } = content.texts;
      content = { ...content, texts };
    }
  }
  if (!content || content.expires <= now) return [];
  const cells = content.area === 'whole' ? ALL_CELLS : cellsIn(content.area, listNow);
  return Object.values(content.texts).map((text) => ({ ...content, text, cells }));
}

/** Mostly one list of broadcasts. There are more if a try got no reply, or an import came while a message was on its way. */
export function outcomesOf({ messages }, now, listNow) {
  let ways = [[]];
  for (const message of messages) {
    const mayCount = counts(message) || message.tries > message.replies.length;
    const choices = [
      ...(counts(message) ? [] : [[]]),
      ...(mayCount ? Array.from(message.lists, (list) => [[message, list]]) : []),
    ];
    ways = ways.flatMap((way) => choices.map((choice) => [...way, ...choice]));
  }
  return ways.map((way) => meaning(way, now, listNow));
}

/** The messages posted so far that ask for a text, each with the cells that it could mean. */
export function sourcesOf(stories, text) {
  return stories.flatMap((story) =>
    story.messages.flatMap((message, i) => {
      const language = Object.keys(message.content?.texts ?? {}).find((key) => message.content.texts[key] === text);
      if (!language || message.tries === 0) return [];
      const areas = (message.content.area ? [message] : story.messages.slice(0, i)).map(({ content }) => content?.area);
      const cells = areas.flatMap((area) => (area === 'whole' ? ALL_CELLS : (area?.cells ?? [])));
      return [{ story, message, language, cells }];
    }),
  );
}
