// The text of a network folder's files, in the encodings that editors and spreadsheets save.
import { type DocumentNode, parse, traverse } from '@humanwhocodes/momoa';
import { type Checked, passed, quote, refused, within } from '../problem.ts';

export const UNREADABLE_FILE = 'unreadable-file';

/** Every one of these files opens with an ASCII character, so a zero byte beside it shows UTF-16 with no mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}

/** CRLF may have been converted twice. The look-behind keeps a long run of CRs from taking quadratic time. */
const LINE_END = /(?<!\r)\r+\n|\r/g;

/** Databases pad a name with these. A long run, or one that ends the file, is where data was lost. */
const PADDING = /(?<!\0)\0{1,100}(?=[",;|\t\r\n])/g;

/** With LF for every line end, and U+FFFD for bytes that are not of the encoding. */
export function decodeFile(bytes: Uint8Array): Checked<string> {
  const text = new TextDecoder(encodingOf(bytes))
    .decode(bytes)
    .replace(/^\uFEFF+/, '')
    .replace(PADDING, '');
  if (text.includes('\0')) {
    return refused(UNREADABLE_FILE, 'it is not UTF-8 or UTF-16 text; unpack it, or save it as plain text in UTF-8');
  }
  if (text.trim() === '') return refused(UNREADABLE_FILE, 'it is empty; examples/network shows what it should hold');
  // DOS tools end a file with Ctrl-Z.
  return passed((text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(LINE_END, '\n'));
}

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

/** `JSON.parse` is fast on a large map, but often does not say where it stopped. */
function offsetOfFault(text: string, error: unknown): number {
  const [, position] = /at position (\d+)/.exec(String(error)) ?? [];
  if (position !== undefined) return Number(position);
  if (String(error).includes('end of JSON')) return text.length;
  try {
    parse(text);
  } catch (located) {
    return (located as { offset?: number }).offset ?? 0;
  }
  return 0;
}

/** The text of a JSON file, and its value. */
export function readJson(bytes: Uint8Array): Checked<{ text: string; json: unknown }> {
  const decoded = decodeFile(bytes);
  if (!decoded.ok) return decoded;
  const text = decoded.value;
  const garbled = text.indexOf('\uFFFD');
  if (garbled >= 0) {
    return refused(UNREADABLE_FILE, `line ${lineAt(text, garbled)}: it is not UTF-8; save the file as UTF-8`);
  }
  try {
    return passed({ text, json: JSON.parse(text) });
  } catch (error) {
    const offset = offsetOfFault(text, error);
    const rest = text.slice(offset, offset + 100).trim();
    const message =
      rest === ''
        ? 'the JSON stops short; close every bracket and quote, or copy the file again'
        : `it is not JSON at ${quote(rest, 20)}; look there for a missing or spare comma, a comment, or quotes other than "`;
    return refused(UNREADABLE_FILE, `line ${lineAt(text, offset)}: ${message}`);
  }
}

/** `JSON.parse` lets the second of two equal keys win, which would drop a pool or a sender's limits unseen. */
export function checkKeysAreUnique(text: string): Checked<undefined> {
  let result: Checked<undefined> = passed(undefined);
  const document: DocumentNode = parse(text);
  traverse(document, {
    enter(node) {
      if (!result.ok || !('members' in node)) return;
      const seen = new Set<string>();
      for (const { name, loc } of node.members as { name: { value: string }; loc: DocumentNode['loc'] }[]) {
        if (seen.has(name.value)) {
          const twice = refused('duplicate', `the key ${quote(name.value)} is given twice; merge the two`);
          result = within(`line ${loc.start.line}`, twice);
        }
        seen.add(name.value);
      }
    },
  });
  return result;
}
