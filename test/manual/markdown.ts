import { filesOf } from './sources.ts';

const FENCE = /^( *)```(\w*)\n([\s\S]*?)^\1```$/gm;

/** Each page of the manual, with its fenced blocks apart from its prose. */
export const PAGES = filesOf('README.md', 'docs/*.md', 'examples/*.md').map(({ path, text }) => ({
  path,
  prose: text.replace(FENCE, ''),
  blocks: Array.from(text.matchAll(FENCE), ([, indent, language, body]) => ({
    language,
    body: body.replace(new RegExp(`^${indent}`, 'gm'), ''),
  })),
}));
