// The kinds of value that a CAP element holds. Each reader reports what is wrong, and gives undefined for no value.
import { quote } from '../problem.ts';
import type { Weight } from './findings.ts';
import { flatten, hidesText, mendWindowsPunctuation, stripHtml } from './markup.ts';
import type { CapTime, NamedValue } from './message.ts';
import { isPlaceholder } from './placeholder.ts';
import { type Block, openBlock } from './structure.ts';
import { parseCapTime } from './time.ts';
import { childElements, findAll, ownText, type XmlElement } from './xml.ts';

export interface Field {
  readonly element: XmlElement;
  /** Trimmed, and never empty. */
  readonly text: string;
}

/** The elements of that name that are not empty. Markup in one is a fault of the given weight. */
export function fields(block: Block, name: string, weight: Weight): Field[] {
  return block.all(name).flatMap((element) => {
    const [child] = childElements(element);
    if (child)
      block.report(weight, 'markup', child, `<${name}> holds the element ${quote(child.name)}; give plain text`);
    const text = flatten(element);
    return text === '' ? [] : [{ element, text }];
  });
}

/** An element that CAP allows once. */
export function field(block: Block, name: string, weight: Weight): Field | undefined {
  return theOnly(fields(block, name, weight), block, name, weight);
}

function theOnly(found: readonly Field[], block: Block, name: string, weight: Weight): Field | undefined {
  const [first, second] = found;
  if (!first || !second) return first;
  const rival = found.find(({ text }) => text !== first.text);
  if (!rival) {
    block.report('warning', 'repeated-element', second.element, `<${name}> is given twice; keep one`);
    return first;
  }
  const values = `${quote(first.text, 30)} and as ${quote(rival.text, 30)}`;
  block.report(weight, 'conflicting-elements', rival.element, `<${name}> is given as ${values}; keep one`);
  return undefined;
}

export function required(block: Block, name: string, weight: Weight): Field | undefined {
  if (block.all(name).every((element) => flatten(element) === '')) {
    const at = block.all(name)[0] ?? block.element;
    block.report(weight, 'missing-element', at, `<${name}> is missing or empty; give <${block.kind}> one`);
  }
  return field(block, name, weight);
}

export function choice<T extends string>(
  block: Block,
  name: string,
  values: readonly T[],
  weight: Weight,
): T | undefined {
  const found = required(block, name, weight);
  if (!found) return undefined;
  const value = values.find((candidate) => candidate.toLowerCase() === found.text.toLowerCase());
  const written = ownText(found.element);
  if (value === undefined) {
    block.report(
      weight,
      'bad-value',
      found.element,
      `<${name}> is ${quote(found.text)}; use one of ${values.join(', ')}`,
    );
  } else if (value !== written) {
    const code = value === found.text ? 'stray-space' : 'letter-case';
    block.report('warning', code, found.element, `<${name}> ${quote(written)} was read as ${value}; write it so`);
  }
  return value;
}

export function time(block: Block, found: Field | undefined, weight: Weight): CapTime | undefined {
  if (!found) return undefined;
  const { element, text } = found;
  const parsed = parseCapTime(text);
  for (const { code, message } of parsed.ok ? parsed.warnings : parsed.problems) {
    block.report(parsed.ok ? 'warning' : weight, code, element, `<${element.name}> ${message}`);
  }
  return parsed.ok ? parsed.value : undefined;
}

/** Text for people to read, freed of HTML. */
export function prose(block: Block, name: string): string | undefined {
  const found = block.all(name).flatMap((element) => {
    const flat = flatten(element);
    const text = stripHtml(flat);
    const [hiding] = findAll(element, hidesText);
    if (hiding) {
      block.report(
        'content',
        'markup',
        hiding,
        `<${name}> holds <${hiding.name}>, which a phone cannot show; give plain text`,
      );
    } else if (text !== flat || childElements(element).length > 0) {
      block.report('warning', 'markup', element, `<${name}> holds markup, and only its text was kept; give plain text`);
    }
    return text === '' ? [] : [{ element, text: mendWindowsPunctuation(text) }];
  });
  const texts = [...new Set(found.map(({ text }) => text))];
  if (texts.length < 2) return theOnly(found, block, name, 'content')?.text;
  const message = `<${name}> is given ${found.length} times, and its texts were joined by a line break; give one`;
  block.report('warning', 'repeated-element', found[1]?.element ?? block.element, message);
  return texts.filter((text) => !isPlaceholder(text)).join('\n') || undefined;
}

/** Parameters or geocodes. None is dropped, however odd: a geocode that nobody knows must refuse its area. */
export function namedValues(parent: Block, kind: 'parameter' | 'geocode', isCap10: boolean): NamedValue[] {
  return parent.all(kind).flatMap((element) => {
    const advice = 'give it one <valueName> and one <value>';
    if (childElements(element).length === 0) {
      const text = ownText(element);
      const at = text.indexOf('=');
      if (!isCap10 || at < 0)
        parent.report('warning', 'name-and-value', element, `<${kind}> is ${quote(text)}; ${advice}`);
      return [{ valueName: text.slice(0, Math.max(at, 0)).trim(), value: text.slice(at + 1).trim() }];
    }
    const block = openBlock(element, kind, parent.report);
    const names = block.all('valueName').map(flatten);
    const values = block.all('value').map(flatten);
    if (names.length !== 1 || values.length !== 1) {
      const weight = names.length > 1 && names.length !== values.length ? 'problem' : 'warning';
      const counts = `${names.length} <valueName> and ${values.length} <value>`;
      parent.report(weight, 'name-and-value', element, `<${kind}> has ${counts}; ${advice}`);
    }
    return (values.length > 0 ? values : ['']).map((value, index) => ({
      valueName: names[index] ?? names[0] ?? '',
      value,
    }));
  });
}

/** Leaves out the keys that have no value, so that a message equals itself after a trip through JSON. */
export function compact<T extends object>(record: T): T {
  return Object.fromEntries(Object.entries(record).filter(([, value]) => value !== undefined)) as T;
}
