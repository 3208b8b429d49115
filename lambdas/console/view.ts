// What a widget is asked to show.
import * as z from 'zod';

export const alertId = z.string().regex(/^[0-9a-f]{20}$/, "an alert's id is 20 hexadecimal digits");

export const SEARCH_LENGTH = 200;

const viewSchema = z.discriminatedUnion(
  'view',
  [
    z.object({
      view: z.literal('alerts'),
      search: z.coerce.string().max(SEARCH_LENGTH).optional(),
      /** How many live alerts to pass over. */
      skip: z.int().min(0).optional(),
      /** Only ended alerts, from this place in their list. */
      after: z
        .string()
        .regex(/^\d{4}-[\w:.-]{1,100}$/, 'this is no place in the list')
        .optional(),
    }),
    /** With no id, the alert that most needs attention. */
    z.object({ view: z.literal('alert'), id: alertId.optional() }),
    z.object({
      view: z.literal('stop'),
      id: alertId,
      /** The one that the operator has read. A refresh must not pass a later one off as that. */
      revision: z.int().optional(),
      /** A Stop was held back once, because the alert had changed. */
      wasHeldBack: z.boolean().optional(),
    }),
    z.object({ view: z.literal('network') }),
  ],
  'give alerts, alert or network',
);

export type View = z.output<typeof viewSchema>;
export type ViewOf<Name extends View['view']> = Extract<View, { view: Name }>;

/** Thrown for parameters that are wrong in themselves, so that trying again would not help. */
export class WrongParameters extends Error {}

export function parsed<T>(schema: z.ZodType<T>, value: unknown): T {
  const { success, data, error } = schema.safeParse(value);
  if (success) return data;
  throw new WrongParameters(error.issues.map(({ path, message }) => [...path, message].join(': ')).join('; '));
}

/** The hidden field in which a widget keeps its view. */
export const VIEW_FIELD = 'showing';

export type Fields = Readonly<Record<string, unknown>>;

/**
 * A button says where to `go`. A refresh brings only the widget's own parameters and its form, which therefore holds
 * what it was showing: otherwise every refresh would close the alert that somebody is reading.
 */
export function viewOf(event: Fields, parameters: Fields, form: Fields): View {
  if (event.go === 'home') return homeOf(parameters);
  if (event.go === 'search') {
    const search = typeof form.search === 'string' ? form.search.trim().slice(0, SEARCH_LENGTH) : '';
    return { view: 'alerts', ...(search && { search }) };
  }
  return event.go === undefined ? (keptView(form) ?? homeOf(event)) : parsed(viewSchema, event.go);
}

/** What a widget with these parameters shows at first. */
export function homeOf(parameters: Fields): View {
  return parsed(viewSchema, { view: 'alerts', ...parameters });
}

function keptView(form: Fields): View | undefined {
  try {
    return viewSchema.parse(JSON.parse(String(form[VIEW_FIELD])));
  } catch {
    return undefined;
  }
}
