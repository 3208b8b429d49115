// What a case asks to have broadcast, and the CAP messages that ask for it.

import { formatCapTime } from '../../core/cap/time.ts';
import type { AlertStatus } from '../../core/status/status.ts';
import type { MessageReference } from '../../radio/sbcap/messages.ts';
import type { InfoInput, MessageInput } from '../cap-writer.ts';
import type { Bench, Post } from './bench.ts';
import { type Channel, CODING, textOf } from './channels.ts';
import { periodOn } from './generations.ts';
import { ALL_ENBS, areaOf, cellsOf, enbsIn } from './grid.ts';

/** One `info` block. */
export interface Warning {
  readonly channel: Channel;
  readonly text: string;
  /** Without them, the block has no area. */
  readonly enbs: readonly string[] | undefined;
  /** In seconds. */
  readonly period: number;
  readonly effective?: number;
  readonly expires: number | undefined;
  readonly indications: boolean;
}

/** A warning, with the identifier and serial number that the CBC says it gave it. */
export interface Broadcast extends Warning, MessageReference {
  /** Those of all its alert's languages, if there are several. */
  readonly alertPages?: number;
}

/** A message that the CBC has stored. */
export interface Accepted extends Post {
  readonly id: string;
  readonly status: AlertStatus;
  /** One for each warning, in order. */
  readonly broadcasts: readonly [Broadcast, ...Broadcast[]];
}

/** A CAP time has no fraction of a second. */
export const inSeconds = (bench: Bench, seconds: number): number => (Math.ceil(bench.now() / 1000) + seconds) * 1000;

/** Unless changed: one page, in three eNBs of one tracking area of `centre-1`, 30 times, with indications. */
export function warningOf(bench: Bench, channel: Channel, changes: Partial<Warning> = {}): Warning {
  const enbs = enbsIn(200).slice(0, 3);
  const expires = inSeconds(bench, 30 * 90 - 2);
  return { channel, text: textOf(channel.language), enbs, period: 90, expires, indications: true, ...changes };
}

export const cellsIn = ({ enbs = ALL_ENBS }: Warning): string[] => cellsOf(enbs);

export const pagesIn = ({ text, channel }: Warning): number =>
  Math.ceil(text.length / CODING[channel.language].perPage);

/** In seconds, as the cells should have it. */
export const periodOf = (bench: Bench, broadcast: Broadcast): number =>
  periodOn(bench.generation, broadcast.period, broadcast.alertPages ?? pagesIn(broadcast));

/** How many of these cells the network confirms. A BSC or an RNC does so unasked. */
export const confirmedOf = (bench: Bench, { indications }: Warning, cells: number): number =>
  indications || bench.generation.isController ? cells : 0;

export function infoOf({ channel, text, enbs, period, effective, expires, indications }: Warning): InfoInput {
  const [severity, urgency, certainty] = channel.when ?? [];
  return {
    language: channel.language,
    severity,
    urgency,
    certainty,
    effective,
    expires,
    instruction: text,
    parameters: {
      'cbc:level': channel.level,
      'cbc:repetitionPeriod': `${period}`,
      'cbc:indications': `${indications}`,
    },
    areas: enbs && [areaOf(enbs)],
  };
}

export const referenceTo = ({ message }: Post): string =>
  `${message.sender},${message.identifier},${formatCapTime(message.sent)}`;

function stored(bench: Bench, post: Post): AlertStatus {
  const description = `The CBC stores the ${post.message.msgType ?? 'Alert'}, and answers 202`;
  bench.check(description, post.httpStatus === 202, [post.httpStatus, post.body]);
  return bench.must("The reply has the alert's status", post.status);
}

/** Posts an Alert, or what `changes` makes of it, and checks that it is stored. It does not wait for the MMEs. */
export async function send(
  bench: Bench,
  warnings: readonly [Warning, ...Warning[]],
  changes: Partial<MessageInput> = {},
): Promise<Accepted> {
  const post = await bench.post({ status: warnings[0].channel.status, infos: warnings.map(infoOf), ...changes });
  const status = stored(bench, post);
  const alertPages = warnings.length > 1 ? warnings.reduce((sum, warning) => sum + pagesIn(warning), 0) : undefined;
  const broadcasts = warnings.map((warning): Broadcast => {
    const { messageId, language } = warning.channel;
    const named = status.broadcasts.find(
      (one) => one.messageId === messageId && one.language === language && one.text === warning.text,
    );
    const { serial } = bench.must(`The status has the ${language} text under message identifier ${messageId}`, named);
    return { ...warning, messageId, serial, alertPages };
  });
  return { ...post, id: status.id, status, broadcasts: broadcasts as [Broadcast, ...Broadcast[]] };
}

/** An Update under a new identifier, sent later than the message that it follows. */
export function update(
  bench: Bench,
  earlier: Accepted,
  warnings: readonly [Warning, ...Warning[]],
  changes: Partial<MessageInput> = {},
): Promise<Accepted> {
  const sent = Math.max(bench.now(), earlier.message.sent + 1000);
  return send(bench, warnings, { msgType: 'Update', references: referenceTo(earlier), sent, ...changes });
}

/** A Cancel under a new identifier and with no `info`, unless `changes` has them. Checks that it is stored. */
export async function cancel(bench: Bench, earlier: Post, changes: Partial<MessageInput> = {}): Promise<Post> {
  const { status, sent } = earlier.message;
  const message = { status, references: referenceTo(earlier), sent: Math.max(bench.now(), sent + 1000), ...changes };
  const post = await bench.post({ msgType: 'Cancel', ...message });
  stored(bench, post);
  return post;
}
