// A text as pages. The web console runs this too, so that it counts as the server does.
// By its source, Android decodes each page alone, takes the language off its start and drops the CRs at its end. So
// where the coding does not name the language, every page repeats it.
import { type Checked, passed, quote, refused } from '../problem.ts';
import { type Coding, chooseCoding, MAX_PAGES, PAGE_OCTETS, PAGE_SEPTETS } from './coding.ts';
import { isGsm7, packSeptets, septetsOf } from './gsm7.ts';
import { cleanText, foldPunctuation } from './text.ts';

export interface EncodedPages {
  /** What the phone will show. */
  readonly text: string;
  readonly dcs: number;
  readonly pages: number;
  /** Warning Message Content: the page count, then for each page 82 octets and its useful length. */
  readonly content: Uint8Array;
}

export interface PageOptions {
  /** False leaves the language unnamed, and so leaves the whole page to the text. */
  readonly languageTag: boolean;
}

/** How text fills a page in one coding. Sizes are in that coding's units: septets, or UTF-16 code units. */
interface Layout {
  readonly room: number;
  readonly sizeOf: (character: string) => number;
  /** The 82 octets of a page, then its useful length. */
  readonly write: (text: string) => Uint8Array;
}

/** Padding is CR in both alphabets (TS 23.038 6.1.2.2, 6.2.3): zeros would show as "@". */
const CR = 0x0d;

/** Controls but LF, half a surrogate pair, and U+FFFE, which at the head of a page makes Android swap every byte. */
const UNPRINTABLE = /[^\P{Cc}\n]|[\p{Cs}\ufffe\uffff]/u;

/** Cuts a text into pages that a phone can decode each alone. `language` is a CAP tag, such as sl-SI. */
export function encodePages(raw: string, language: string, options: PageOptions): Checked<EncodedPages> {
  const clean = cleanText(raw);
  if (clean === '') return refused('text-empty', 'the text is empty; write what the phone should show');
  const unprintable = UNPRINTABLE.exec(clean);
  if (unprintable) {
    const context = quote(clean.slice(Math.max(0, unprintable.index - 20), unprintable.index + 20));
    return refused('text-unprintable', `no phone can show ${nameOf(unprintable[0])} in ${context}; remove it`);
  }

  const { text, coding, layout, pages } = layOut(clean, language, options);
  if (pages.length > MAX_PAGES) return refused('text-too-long', describeExcess(pages));
  const content = new Uint8Array(1 + pages.length * (PAGE_OCTETS + 1)).fill(pages.length, 0, 1);
  for (const [i, page] of pages.entries()) content.set(layout.write(page), 1 + i * (PAGE_OCTETS + 1));
  return passed({ text, dcs: coding.dcs, pages: pages.length, content });
}

export interface TextSize extends Pick<EncodedPages, 'text' | 'pages'> {
  /** How many more plain characters fit or, below 0, how many must be cut. */
  readonly left: number;
  /** The characters that GSM 7-bit lacks, for whose sake the whole text is in UCS-2. */
  readonly costly: readonly string[];
}

export function measure(raw: string, language: string, options: PageOptions): TextSize {
  const { text, layout, pages } = layOut(cleanText(raw), language, options);
  const onLastPage = [...(pages.at(-1) ?? '')].reduce((sum, character) => sum + layout.sizeOf(character), 0);
  const room = (MAX_PAGES - pages.length + 1) * layout.room - onLastPage;
  const costly = [...new Set(foldPunctuation(text))].filter((character) => !isGsm7(character));
  return { text, pages: pages.length, left: pages.length > MAX_PAGES ? -excessOf(pages) : room, costly };
}

function layOut(clean: string, language: string, { languageTag }: PageOptions) {
  const folded = foldPunctuation(clean);
  const plain = isGsm7(folded);
  const text = plain ? folded : clean;
  const coding = chooseCoding(plain ? 'gsm7' : 'ucs2', languageTag ? language : undefined);
  const layout = coding.alphabet === 'gsm7' ? gsm7Layout(coding) : ucs2Layout(coding);
  return { text, coding, layout, pages: paginate(text, layout) };
}

/** Goes by whole characters, so that no escape pair or surrogate pair is split. */
function paginate(text: string, { room, sizeOf }: Layout): string[] {
  const pages: string[] = [];
  let start = 0;
  let end = 0;
  let used = 0;
  for (const character of text) {
    const size = sizeOf(character);
    if (used + size > room) {
      pages.push(text.slice(start, end));
      start = end;
      used = 0;
    }
    used += size;
    end += character.length;
  }
  return [...pages, text.slice(start)];
}

function gsm7Layout({ prefixed, language }: Coding): Layout {
  const prefix = prefixed ? `${language}\r` : '';
  return {
    room: PAGE_SEPTETS - prefix.length,
    sizeOf: (character) => septetsOf(character).length,
    write: (text) => {
      const septets = [...prefix, ...text].flatMap(septetsOf);
      const padded = Array.from({ length: PAGE_SEPTETS }, (_, index) => septets[index] ?? CR);
      // TS 23.041 9.3.20: up to the octet boundary after the last useful septet.
      return Uint8Array.of(...packSeptets(padded), Math.ceil((septets.length * 7) / 8));
    },
  };
}

function ucs2Layout({ prefixed, language = '' }: Coding): Layout {
  const prefix = packSeptets(prefixed ? [...language].flatMap(septetsOf) : []);
  const room = (PAGE_OCTETS - prefix.length) / 2;
  return {
    room,
    sizeOf: (character) => character.length,
    write: (text) => {
      const units = text.padEnd(room, '\r').split('');
      const bigEndian = units.flatMap((unit) => [unit.charCodeAt(0) >> 8, unit.charCodeAt(0) & 0xff]);
      return Uint8Array.of(...prefix, ...bigEndian, prefix.length + text.length * 2);
    },
  };
}

function excessOf(pages: readonly string[]): number {
  return pages.slice(MAX_PAGES).reduce((sum, page) => sum + [...page].length, 0);
}

function describeExcess(pages: readonly string[]): string {
  const excess = excessOf(pages);
  return `the text needs ${pages.length} pages and ${MAX_PAGES} fit; cut ${excess} character${excess === 1 ? '' : 's'}`;
}

function nameOf(character: string): string {
  return `U+${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
}
