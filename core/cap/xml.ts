// saxes checks well-formedness and namespaces itself, expands no entity of a DOCTYPE, and streams, so that our limits
// apply while it reads.
import { SaxesParser } from 'saxes';
import { type Checked, type Problem, passed, quote, refused } from '../problem.ts';
import { LIMITS } from './limits.ts';

/** CAP has no attributes, so none are kept. */
export interface XmlElement {
  /** Without its prefix. */
  readonly name: string;
  readonly namespace: string;
  readonly line: number;
  readonly children: (XmlElement | string)[];
}

export function childElements(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => typeof child !== 'string');
}

/** The element's own text, without that of the elements in it. */
export function ownText(element: XmlElement): string {
  return element.children.filter((child) => typeof child === 'string').join('');
}

/** The element and all below it that match, in document order. */
export function findAll(root: XmlElement, matches: (element: XmlElement) => boolean): XmlElement[] {
  const found: XmlElement[] = [];
  const visit = (element: XmlElement): void => {
    if (matches(element)) found.push(element);
    for (const child of element.children) if (typeof child !== 'string') visit(child);
  };
  visit(root);
  return found;
}

/** The root of a well-formed XML 1.0 document with namespaces. Its only leniency is white space before the declaration. */
export function parseXml(text: string, linesBefore = 0): Checked<XmlElement> {
  const source = text.trimStart();
  if (source === '') return refused('not-xml', 'the file is empty; send a CAP alert as XML');
  if (!source.startsWith('<')) {
    return refused('not-xml', `the file is not XML: it starts with ${quote(source, 20)}; send a CAP alert as XML`);
  }
  const skipped = text.slice(0, text.length - source.length);
  const root = buildTree(source, linesBefore + skipped.split(/\r\n?|\n/).length - 1);
  if (!root.ok || skipped === '' || !/^<\?xml\s/.test(source)) return root;
  return passed(root.value, [
    { code: 'stray-space', message: 'white space comes before the XML declaration; remove it' },
  ]);
}

/** What follows the root when files were joined end to end. */
const NEXT_ALERT = /^\s*(?:<\?xml[^>]*>\s*)?<(?:[\w.-]+:)?alert[\s>]/;

function buildTree(source: string, skippedLines: number): Checked<XmlElement> {
  const parser = new SaxesParser({ xmlns: true, defaultXMLVersion: '1.0', forceXMLVersion: true });
  const document: XmlElement = { name: '', namespace: '', line: 0, children: [] };
  const open = [document];
  let elements = 0;
  let attributes = 0;
  let endOfMarkup = 0;
  let problem: Problem | undefined;

  const line = (): number => parser.line + skippedLines;
  // Throwing from a handler is the only way to stop the parser.
  const stop = (code: string, message: string): never => {
    problem = { code, message };
    throw new Error(message);
  };
  const add = (child: XmlElement | string): void => {
    open.at(-1)?.children.push(child);
  };

  parser.on('doctype', () => stop('doctype', 'the file has a DOCTYPE, which CAP never needs; remove it'));
  parser.on('attribute', ({ name, prefix, value }) => {
    if (++attributes > LIMITS.attributes) {
      stop('too-complex', `line ${line()}: an element has over ${LIMITS.attributes} attributes; CAP needs none`);
    }
    // A namespace is written once but compared at every element, so a long one would cost quadratic time.
    if ((name === 'xmlns' || prefix === 'xmlns') && value.length > LIMITS.namespace) {
      stop('too-complex', `line ${line()}: a namespace is over ${LIMITS.namespace} characters long; shorten it`);
    }
  });
  parser.on('opentag', ({ local, uri }) => {
    if (open.length > LIMITS.depth) {
      stop('too-complex', `line ${line()}: elements nest more than ${LIMITS.depth} deep; send the alert alone`);
    }
    if (++elements > LIMITS.elements) {
      stop('too-complex', `the file has more than ${LIMITS.elements} elements; split the alert`);
    }
    const element: XmlElement = { name: local, namespace: uri, line: line(), children: [] };
    attributes = 0;
    add(element);
    open.push(element);
    endOfMarkup = parser.position;
  });
  parser.on('closetag', () => {
    open.pop();
    endOfMarkup = parser.position;
  });
  parser.on('text', add);
  parser.on('cdata', add);

  try {
    parser.write(source).close();
  } catch (error) {
    if (problem) return refused(problem.code, problem.message);
    if (open.length === 1 && elements > 0 && NEXT_ALERT.test(source.slice(endOfMarkup, endOfMarkup + 500))) {
      return refused('many-alerts', `line ${line()}: a second alert follows the first; send each on its own`);
    }
    const stray = strayAmpersand(source, endOfMarkup, parser.position);
    if (stray === undefined) return refused('not-xml', describeFault(error, line()));
    const strayLine = source.slice(0, stray).split(/\r\n?|\n/).length + skippedLines;
    const shown = quote(source.slice(stray, stray + 12).toWellFormed());
    return refused(
      'not-xml',
      `line ${strayLine}: XML has no entity at ${shown}; write "&" as &amp; and any other character as itself`,
    );
  }
  const [root] = childElements(document);
  return root ? passed(root) : refused('not-xml', 'the file has no element; send a CAP alert as XML');
}

/** The parser notices a bare "&" only at the next ";" or at the end of the file, and then blames something else. */
function strayAmpersand(source: string, from: number, to: number): number | undefined {
  const text = source.slice(from, to).split('<', 1)[0] ?? '';
  const at = text.search(/&(?!(?:amp|lt|gt|quot|apos|#\d{1,12}|#x[\da-fA-F]{1,12});)/);
  return at < 0 ? undefined : from + at;
}

function describeFault(error: unknown, line: number): string {
  const reason = (error instanceof Error ? error.message : String(error)).replace(/^\d+:\d+: |\.$/g, '');
  const remedy = reason.startsWith('unclosed')
    ? 'close it, or send the rest if the file was cut short'
    : 'mend it there';
  return `line ${line}: the XML is not well-formed (${quote(reason, 100).slice(1, -1)}); ${remedy}`;
}
