import type * as z from 'zod';
import { LEVELS } from '../../core/cbs/levels.ts';
import { COLUMN_MEANINGS, COLUMN_RULES } from '../../core/network/csv-columns.ts';
import { NAMES } from '../../core/network/csv-header.ts';
import { networkJsonSchema } from '../../core/network/json-schema.ts';
import { settingsSchema } from '../../infra/settings.ts';
import { code, page, plain, sentence, table } from './markdown.ts';

type Schema = z.core.JSONSchema.JSONSchema;

interface Key {
  readonly path: string;
  /** Several, where the key stands in more than one form of its object. */
  readonly forms: readonly Schema[];
  readonly isRequired: boolean;
}

const unique = (texts: readonly string[]): string[] => [...new Set(texts)];
const isSchema = (value: unknown): value is Schema => typeof value === 'object' && value !== null;
const formsOf = (schema: Schema): Schema[] => (schema.anyOf ?? schema.oneOf)?.flatMap(formsOf) ?? [schema];
const itemsOf = ({ items }: Schema): Schema[] => [items].flat().filter(isSchema).flatMap(formsOf);

/** The keys of an object, or of the objects in a list, each followed by its own. */
function keysOf(schemas: readonly Schema[], prefix = ''): Key[] {
  const forms = schemas.flatMap(formsOf);
  const items = forms.flatMap(itemsOf);
  const objects = [...forms, ...items].filter(({ properties }) => properties);
  const start = prefix && `${prefix}${items.length > 0 ? '[]' : ''}.`;
  return unique(objects.flatMap(({ properties = {} }) => Object.keys(properties))).flatMap((name) => {
    const own = objects.map(({ properties }) => properties?.[name]).filter(isSchema);
    const isRequired = objects.every(({ required }) => required?.includes(name));
    return [{ path: start + name, forms: own, isRequired }, ...keysOf(own, start + name)];
  });
}

function valuesOf(form: Schema): string[] {
  const { type, minimum, maximum = Number.MAX_SAFE_INTEGER } = form;
  const choices = form.enum ?? ('const' in form ? [form.const] : undefined);
  if (choices?.join() === LEVELS.join()) return ['a level'];
  if (choices) return choices.map((choice) => code(String(choice)));
  if (type === 'array') return [`list (${unique(itemsOf(form).flatMap(valuesOf)).join(', ')})`];
  if (type === 'boolean') return ['`true`', '`false`'];
  if (type === 'object') return ['object'];
  if (type === 'string') return ['text'];
  if (maximum === Number.MAX_SAFE_INTEGER) return [minimum === undefined ? 'number' : `${minimum} or more`];
  return [minimum === undefined ? `up to ${maximum}` : `${minimum} to ${maximum}`];
}

function meaningOf({ path, forms }: Key): string {
  const meanings = unique(forms.flatMap(({ description }) => description ?? []));
  if (meanings.length === 0) throw new Error(`the setting ${path} has no meaning; give its schema a .describe()`);
  return plain(meanings.join('; '));
}

function keyTable(keys: readonly Key[]): string {
  const rows = keys.map((key) => {
    const preset = key.forms[0]?.default;
    const unset = key.isRequired ? 'required' : '';
    const values = unique(key.forms.flatMap(formsOf).flatMap(valuesOf)).join(', ');
    return [code(key.path), values, preset === undefined ? unset : code(JSON.stringify(preset)), meaningOf(key)];
  });
  return table(['Key', 'Values', 'Default', 'Meaning'], rows);
}

function networkSections(): string[] {
  const top = keysOf([JSON.parse(networkJsonSchema())]).filter(({ path }) => !path.includes('.'));
  const sections = top.flatMap((key) => {
    const inner = keysOf(key.forms);
    return inner.length > 0 ? [`### ${key.path}`, sentence(meaningOf(key)), keyTable(inner)] : [];
  });
  return [keyTable(top), ...sections];
}

function columnTable(): string {
  const aliases: Readonly<Record<string, readonly string[]>> = NAMES;
  const rows = Object.entries(COLUMN_MEANINGS).map(([column, [[title = '', ...others], meaning]]) => [
    code(title),
    meaning,
    [...(aliases[column]?.slice(1) ?? []), ...others].map(code).join(', '),
  ]);
  return table(['Column', 'What it holds', 'Also read as'], rows);
}

export function settingsPage(): string {
  return page('Settings', 'the schemas in `core/policy/` and `infra/settings.ts`, and `core/network/csv-columns.ts`', [
    '## network.json',
    'A key that is unknown, or given twice, is refused. For help in an editor, set `$schema` to the path of [`network.schema.json`](../../network.schema.json).',
    `The levels are ${LEVELS.map(code).join(', ')}.`,
    ...networkSections(),
    '## cells.csv',
    columnTable(),
    ...COLUMN_RULES,
    '## The AWS stack',
    'These go in the file that `npm run synth` reads, of which [`examples/deployment.json`](../../examples/deployment.json) is one. A key inside an object is required only when that object is given.',
    keyTable(keysOf([settingsSchema.toJSONSchema({ io: 'input', target: 'draft-7' })])),
  ]);
}
