// The little Markdown that the generated pages need.

export const code = (text: string): string => `\`${text}\``;

/** Outside code, a text's own `<` and `*` must not be taken for markup. */
export function plain(text: string): string {
  return text.replace(/`[^`]*`|[<*]/g, (found) => (found.length > 1 ? found : `\\${found}`));
}

export function sentence(text: string): string {
  return text.replace(/^./, (first) => first.toUpperCase()).replace(/\.?$/, '.');
}

/** With its columns lined up, for whoever reads the file itself. */
export function table(head: readonly string[], rows: readonly (readonly string[])[]): string {
  const body = rows.map((cells) => cells.map((cell) => cell.replaceAll('|', '\\|')));
  const widths = head.map((title, i) => Math.max(title.length, ...body.map((cells) => cells[i]?.length ?? 0)));
  return [head, widths.map((width) => '-'.repeat(width)), ...body]
    .map((cells) => `| ${cells.map((cell, i) => cell.padEnd(widths[i] ?? 0)).join(' | ')} |`)
    .join('\n');
}

/** As GitHub makes it of a heading. */
export function anchorOf(heading: string): string {
  return heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');
}

export function page(title: string, source: string, blocks: readonly (string | false | undefined)[]): string {
  const note = `_\`npm run reference\` generates this page from ${source}. Make changes there._`;
  return `${[`# ${title}`, note, ...blocks].filter(Boolean).join('\n\n')}\n`;
}
