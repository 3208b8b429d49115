// The places in an `info` that a profile or a setting can read from.
import * as z from 'zod';
import type { CapInfo } from '../cap/message.ts';
import { type Checked, passed } from '../problem.ts';
import { parameter } from './parameters.ts';

const ELEMENTS = ['instruction', 'description', 'headline', 'event'] as const;

export const sourceSchema = z
  .string()
  .regex(
    new RegExp(`^(${ELEMENTS.join('|')}|cbc:text|parameter:\\S+)$`),
    `give ${ELEMENTS.join(', ')}, cbc:text, or parameter:NAME for another CAP parameter`,
  );

/** The name that a sender knows a source by. */
export const nameOf = (source: string): string => source.replace(/^parameter:/, '');

export function readSource(info: CapInfo, source: string): Checked<string | undefined> {
  const element = ELEMENTS.find((name) => name === source);
  return element ? passed(info[element]?.trim() || undefined) : parameter(info, nameOf(source));
}
