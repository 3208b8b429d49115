// A phone shows plain text, and senders put HTML in theirs: as elements, escaped, or in CDATA.
import { decodeHTMLStrict } from 'entities/decode';
import type { XmlElement } from './xml.ts';

const BLOCKS = 'p|div|li|ul|ol|table|tr|h[1-6]|hr';
const INLINE = 'a|b|i|u|em|strong|span|font|img|tbody|thead|html|body';

/** Only tags that we know, with attributes of the form name=value, so that "depth <b and rising >" stays text. */
const TAG = new RegExp(
  `</?(br|td|th|${BLOCKS}|${INLINE})(?:\\s{1,40}[\\w:-]{1,40}=(?:"[^"<]*"|'[^'<]*'|[^\\s"'<>]+)){0,20}\\s{0,40}/?>`,
  'gi',
);
const BLOCK = new RegExp(`^(?:${BLOCKS})$`);

/** Dropping these tags would show what the author hid or struck out. */
const HIDING = ['script', 'style', 'del', 's', 'strike'];

/** Marks the edge of a block until neighbouring edges are merged. XML text cannot hold it. */
const EDGE = '\0';

export function hidesText({ name }: XmlElement): boolean {
  return HIDING.includes(name.toLowerCase());
}

/** The text of an element and of all the elements in it. */
export function flatten(element: XmlElement): string {
  const textOf = ({ children }: XmlElement): string =>
    children
      .map((child) => {
        if (typeof child === 'string') return child;
        const gap = gapFor(child.name);
        return `${gap === '\n' ? '' : gap}${textOf(child)}${gap}`;
      })
      .join('');
  return mergeEdges(textOf(element));
}

/** Text with no HTML tag in it comes back as it is, entities and all. */
export function stripHtml(text: string): string {
  const stripped = text.replace(TAG, (_tag, name: string) => gapFor(name));
  return stripped === text ? text : decodeHTMLStrict(mergeEdges(stripped)).trim();
}

/** Undoes the escaping that is left when a text has passed through several tools, each of which escaped it. */
export function unescapeAgain(text: string, times = 3): string {
  const decoded = decodeHTMLStrict(text);
  return decoded === text || times === 0 ? text : unescapeAgain(stripHtml(decoded), times - 1);
}

/** `&#146;` and its neighbours are Windows' numbers for punctuation. After a high character they are mojibake instead. */
export function mendWindowsPunctuation(text: string): string {
  return text.replace(/(?<![\u0080-\u00ff])[\u0091-\u0097]/g, (control) =>
    '‘’“”•–—'.charAt(control.charCodeAt(0) - 0x91),
  );
}

function gapFor(tag: string): string {
  const name = tag.toLowerCase();
  if (name === 'br') return '\n';
  if (name === 'td' || name === 'th') return ' ';
  return BLOCK.test(name) ? EDGE : '';
}

function mergeEdges(text: string): string {
  return text
    .split(EDGE)
    .map((piece) => piece.trim())
    .filter((piece) => piece !== '')
    .join('\n');
}
