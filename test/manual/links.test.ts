import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, it } from 'vitest';
import { anchorOf } from '../../packaging/reference/markdown.ts';
import { PAGES } from './markdown.ts';
import { captures, filesOf } from './sources.ts';

const anchors = new Map(
  PAGES.map(({ path, prose }) => [
    path,
    captures(prose, /^#+ (.+)/gm).map((heading) => anchorOf(heading.replace(/\]\(.*?\)/g, ''))),
  ]),
);

/** Takes a path from the project's root, with any anchor. */
function resolves(target) {
  const [path, anchor] = target.split('#');
  return existsSync(path) && (!anchor || anchors.get(path)?.includes(anchor));
}

const links = PAGES.flatMap(({ path, prose }) =>
  captures(prose.replace(/`[^`\n]*`/g, ''), /\]\((?!\w+:)([^)\s]+)\)/g).map((link) => ({
    from: path,
    target: link.startsWith('#') ? path + link : posix.join(path, '..', link),
  })),
);
const broken = (list) => list.filter(({ target }) => !resolves(target)).map(({ from, target }) => `${from}: ${target}`);

it('has a file and a heading for every link of the manual', () => {
  expect(links.length).toBeGreaterThan(100);
  expect(broken(links)).toEqual([]);
});

it('has a way from the README to every page', () => {
  const reached = new Set(['README.md']);
  for (const page of reached) {
    for (const { target } of links.filter(({ from }) => from === page)) reached.add(target.split('#')[0]);
  }
  expect(PAGES.map(({ path }) => path).filter((path) => path.startsWith('docs/') && !reached.has(path))).toEqual([]);
});

it('has every page that the source names', () => {
  // What earlier releases stored is kept as they wrote it.
  const named = filesOf('.', ':!package-lock.json', ':!test/data', ':!*.png').flatMap(({ path, text }) =>
    captures(text, /(?<![\w-]\/)\b(docs\/[\w/-]+\.\w+(?:#[\w-]+)?)/g).map((target) => ({ from: path, target })),
  );
  expect(named.map(({ from }) => from)).toContain('core/status/alarm.ts');
  expect(broken(named)).toEqual([]);
});
