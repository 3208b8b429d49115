// From an `info` to its level and message identifier.
import type { CapInfo, Status } from '../cap/message.ts';
import { etwsMessageId } from '../cbs/etws.ts';
import { LEVELS, type Level, TEST_LEVELS } from '../cbs/levels.ts';
import { type Checked, type Problem, passed, quote, refused } from '../problem.ts';
import { listed } from '../words.ts';
import { profileOf } from './choice.ts';
import type { NetworkConfig } from './config.ts';
import { primaryLanguage } from './language.ts';
import { folded, parameter } from './parameters.ts';
import { whoIgnores } from './phones.ts';
import type { Channel, Profile } from './profile.ts';
import { nameOf, readSource } from './source.ts';

export interface ChosenChannel {
  readonly level: Level;
  readonly messageId: number;
}

/** ETWS has the same identifiers in every country and language. */
const ETWS_CHANNELS = LEVELS.flatMap((level): Channel[] => {
  const id = etwsMessageId(level);
  return id === undefined ? [] : [{ level, local: id, additional: id }];
});

const isTest = (level: Level): boolean => TEST_LEVELS.includes(level);

export function chooseChannel(info: CapInfo, status: Status, config: NetworkConfig): Checked<ChosenChannel> {
  const profile = profileOf(config);
  const named = namedLevel(info);
  if (!named.ok) return named;
  const marked = markedLevels(info, profile);
  const levels =
    status === 'Actual'
      ? liveLevels(info, named.value, marked, config)
      : testLevels(status, named.value, marked.ok ? marked.value : [], profile);
  if (!levels.ok) return levels;

  const candidates = [...profile.channels, ...ETWS_CHANNELS].filter(({ level }) => levels.value.includes(level));
  if (candidates.length === 0) {
    const offered = [...new Set(profile.channels.map(({ level }) => level))].join(', ');
    return refused('level-not-in-profile', `this network has no level ${levels.value[0]}; it has ${offered}`);
  }
  // A level named against the grain of the CAP values gets its nearest channel, and of equals the mildest.
  const nearestFirst = candidates.toReversed().sort((a, b) => agreement(b, info) - agreement(a, info));
  const { level } = nearestFirst[0] as Channel;
  const ofLevel = nearestFirst.filter((channel) => channel.level === level);
  const [local, additional] = [ofLevel.map(({ local }) => local), ofLevel.map(({ additional }) => additional)];
  const isLocal = primaryLanguage(info.language) === primaryLanguage(config.localLanguage);
  const { messageId, warnings } = firstHeard(
    isLocal ? [...local, ...additional] : [...additional, ...local],
    level,
    config,
  );
  return passed({ level, messageId }, [...levels.warnings, ...warnings]);
}

/** Of a level's identifiers, the first that fewest phones ignore. */
function firstHeard(
  ids: readonly number[],
  level: Level,
  config: NetworkConfig,
): { messageId: number; warnings: Problem[] } {
  const [first = 0] = ids;
  const [messageId = first] = ids.toSorted((a, b) => whoIgnores(a, config).length - whoIgnores(b, config).length);
  const deaf = whoIgnores(messageId, config);
  const changed = `${listed(whoIgnores(first, config))} do not listen to ${first}, so it goes out as ${messageId}, which is also ${level}`;
  const unheard = `${listed(deaf)} do not listen to ${level} (${messageId}): cells will broadcast it, and those phones will show nothing; use another level if they must`;
  const warnings = [
    ...(messageId !== first ? [{ code: 'identifier-changed', message: changed }] : []),
    ...(deaf.length > 0 ? [{ code: 'nobody-listens', message: unheard }] : []),
  ];
  return { messageId, warnings };
}

/** A translation that lacks the mark of a test would go out by its severity, as a live alert. */
export function checkTestMarks(infos: readonly CapInfo[], status: Status, profile: Profile): Checked<undefined> {
  if (status !== 'Actual' || !profile.levelFrom) return passed(undefined);
  const marks = infos.map((info) => ({ info, named: namedLevel(info), marked: markedLevels(info, profile) }));
  const test = marks.find(({ marked }) => marked.ok && marked.value.some(isTest));
  const bare = marks.find(({ named, marked }) => named.ok && !named.value && marked.ok && marked.value.length === 0);
  if (!test || !bare) return passed(undefined);
  const name = nameOf(profile.levelFrom.source);
  return refused(
    'test-as-live',
    `${name} marks the info in ${test.info.language} as a test, but the one in ${bare.info.language} has no ${name} and would be live; give each its ${name}`,
  );
}

function agreement({ when }: Channel, { severity, urgency, certainty }: CapInfo): number {
  return [severity, urgency, certainty].filter((value, i) => value === when?.[i]).length;
}

function namedLevel(info: CapInfo): Checked<Level | undefined> {
  const name = parameter(info, 'cbc:level');
  if (!name.ok) return name;
  if (name.value === undefined) return passed(undefined);
  const level = LEVELS.find((known) => known === name.value?.toLowerCase());
  return level
    ? passed(level)
    : refused('unknown-level', `cbc:level is ${quote(name.value)}; use one of ${LEVELS.join(', ')}`);
}

/** The levels that the country's own mark stands for. An unknown mark may be a misspelt test, so severity never stands in. */
function markedLevels(info: CapInfo, { levelFrom }: Profile): Checked<readonly Level[]> {
  if (!levelFrom) return passed([]);
  const mark = readSource(info, levelFrom.source);
  if (!mark.ok) return mark;
  const { value } = mark;
  if (value === undefined) return passed([]);
  const [, levels] = Object.entries(levelFrom.values).find(([known]) => folded(known) === folded(value)) ?? [];
  if (levels) return passed(levels);
  const known = Object.keys(levelFrom.values).join(', ');
  return refused('unknown-level', `${nameOf(levelFrom.source)} is ${quote(value)}; use one of ${known}`);
}

function liveLevels(
  info: CapInfo,
  named: Level | undefined,
  marked: Checked<readonly Level[]>,
  config: NetworkConfig,
): Checked<readonly Level[]> {
  if (named && !isTest(named) && marked.ok && marked.value.some(isTest)) {
    return refused('test-as-live', `it is marked as ${marked.value[0]}, but cbc:level is ${named}; remove one of them`);
  }
  if (named) return passed([named]);
  if (!marked.ok || marked.value.length > 0) return marked;

  const { channels, defaultLevel, levelFrom } = profileOf(config);
  const level = channels.find((channel) => agreement(channel, info) === 3)?.level ?? defaultLevel;
  if (level) return passed([level]);
  const values = `severity ${info.severity}, urgency ${info.urgency} and certainty ${info.certainty} fit no level`;
  if (config.settings.otherAlerts === 'level-4') {
    return passed(['level-4'], [{ code: 'other-alert', message: `${values}, so it goes out as level-4` }]);
  }
  const rows = channels.flatMap(({ when }) => (when ? [when] : []));
  const needs = [0, 1, 2].map((i) => [...new Set(rows.map((row) => row[i]))].join(' or '));
  const change = rows.length > 0 ? `, which needs ${needs[0]}, ${needs[1]}, and ${needs[2]}; change them, or` : ';';
  const place = levelFrom ? nameOf(levelFrom.source) : 'the parameter cbc:level';
  return refused('no-level', `${values}${change} name a level in ${place}`);
}

/** A test or an exercise never goes out under a live identifier. Like its severity, a live mark is only rehearsed. */
function testLevels(
  status: Status,
  named: Level | undefined,
  marked: readonly Level[],
  { testLevel = 'local-test' }: Profile,
): Checked<readonly Level[]> {
  if (status === 'Exercise') {
    const message = `an Exercise always goes out under the level exercise, not ${named}`;
    return passed(['exercise'], named && named !== 'exercise' ? [{ code: 'level-overridden', message }] : []);
  }
  if (named === undefined || isTest(named)) return passed([named ?? marked.find(isTest) ?? testLevel]);
  return refused(
    'test-as-live',
    `a Test cannot go out under the live level ${named}; leave cbc:level out, or use one of ${TEST_LEVELS.join(', ')}`,
  );
}
