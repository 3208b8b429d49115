// A template's content. The server keeps any JSON as one, so it is checked before the form takes it.
import * as z from 'zod/mini';
import { CERTAINTIES, SEVERITIES, URGENCIES } from '../../core/cap/message.ts';
import { LEVELS } from '../../core/cbs/levels.ts';
import { Failure } from '../api/client.ts';
import { t } from '../words/words.ts';
import { type Content, MODES } from './draft.ts';

const point = z.object({ lat: z.number(), lon: z.number() });

const shape = z.union([
  z.object({ kind: z.literal('polygon'), outer: z.array(point), holes: z.array(z.array(point)) }),
  z.object({ kind: z.literal('circle'), centre: point, radiusMetres: z.number() }),
]);

const place = z.object({
  name: z.string(),
  shapes: z.array(shape),
  geocodes: z.array(z.object({ valueName: z.string(), value: z.string() })),
});

const content = z.object({
  mode: z.optional(z.enum(MODES)),
  level: z.optional(z.enum(LEVELS)),
  grade: z.optional(
    z.object({ severity: z.enum(SEVERITIES), urgency: z.enum(URGENCIES), certainty: z.enum(CERTAINTIES) }),
  ),
  event: z.string(),
  texts: z.array(z.object({ language: z.string(), text: z.string() })),
  reach: z.enum(['places', 'everywhere']),
  places: z.array(place),
  end: z.union([z.literal('never'), z.object({ minutes: z.int().check(z.gt(0), z.lte(1_000_000)) })]),
  period: z.optional(z.int()),
});

export function readContent(json: unknown): Content {
  const { data } = content.safeParse(json);
  if (!data) throw new Failure(422, [{ code: 'bad-template', message: t.templates.foreign }]);
  return data;
}
