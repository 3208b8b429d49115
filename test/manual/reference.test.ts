import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { createProgram } from '../../cli/main.ts';
import { pathOf } from '../../cli/usage/command.ts';
import { DETAILS } from '../../cli/usage/details.ts';
import { COLUMN_MEANINGS } from '../../core/network/csv-columns.ts';
import { findHeader } from '../../core/network/csv-header.ts';
import { PROBLEM_CODES } from '../../core/problem-codes.ts';
import { leavesOf } from '../../packaging/reference/commands.ts';
import { GENERATED } from '../../packaging/reference/generated.ts';
import { RIGHTS } from '../../service/http/rights.ts';
import { captures, filesOf } from './sources.ts';

const sourceOf = (...folders) =>
  filesOf(...folders.map((folder) => `${folder}/*.ts`))
    .map(({ text }) => text)
    .join('\n');
const missingFrom = (path, names) => names.filter((name) => !readFileSync(path, 'utf8').includes(name));

it.each(Object.keys(GENERATED))('%s is not stale', (path) => {
  expect(readFileSync(path, 'utf8'), `${path} is stale: edit only its source, and run \`npm run reference\``).toBe(
    GENERATED[path](),
  );
});

describe('the catalogue of problems', () => {
  const source = sourceOf(...'cli connector core lab lambdas radio server service store'.split(' '));
  /** What comes just before a code. */
  const lead = String.raw`(?:\bcode(?:: | = )|\b(?:refused|refusal|stop|because)\(\s*|RequestError\(\s*[\w.]+,\s*|\breport\(\s*[^,]+,\s*)`;
  const constants = captures(source, new RegExp(String.raw`${lead}([A-Z_]{2,})\b`, 'g'));
  const written = [lead, `const (?:${constants.join('|')}) = `].flatMap((before) =>
    captures(source, new RegExp(`${before}'([a-z][a-z0-9-]*)'`, 'g')),
  );
  const computed = [
    'more-problems',
    'more-warnings',
    'role-needed',
    'unknown-mme',
    'unknown-enb',
    'unknown-tracking-area',
  ];
  // The code of zod's own issues, which never leaves the reader.
  const inSource = [...new Set([...written, ...computed])].filter((code) => code !== 'custom');
  const listed = PROBLEM_CODES.flatMap(({ codes }) => Object.keys(codes));

  it('has every code of the source', () => {
    const advice = 'give each a sentence in core/problem-codes.ts, and run `npm run reference`';
    expect(
      inSource.filter((code) => !listed.includes(code)),
      advice,
    ).toEqual([]);
  });

  it('has no other, and none twice', () => {
    expect(listed.filter((code, i) => !inSource.includes(code) || listed.indexOf(code) !== i)).toEqual([]);
  });
});

it('gives details only of commands that exist, and --help shows them', () => {
  const commands = new Map(leavesOf(createProgram(() => undefined)).map((command) => [pathOf(command), command]));
  for (const [path, [first]] of Object.entries(DETAILS)) {
    expect(commands.get(path)?.helpInformation().replace(/\s+/g, ' '), path).toContain(first);
  }
});

it('names every variable of ours that the command reads, and every route of the lab and for monitors', () => {
  const variables = captures(sourceOf('cli', 'server', 'radio'), /\b(CBC_[A-Z0-9_]+)\b/g);
  const routes = captures(sourceOf('server', 'lab/stack'), /'([A-Z]+ \/(?:lab|health|ready|metrics)[\w/]*)'/g);
  expect(variables).toContain('CBC_KEY_PASSPHRASE');
  expect(routes).toContain('GET /lab/air');
  expect(missingFrom('docs/reference/commands.md', [...variables, ...routes])).toEqual([]);
});

it('has every route that has rights', () => {
  const headings = Object.keys(RIGHTS).map((route) => `### ${route}\n`);
  expect(missingFrom('docs/reference/routes.md', headings)).toEqual([]);
});

it('gives each column only titles under which it is read', () => {
  for (const [column, [titles]] of Object.entries(COLUMN_MEANINGS)) {
    const needed = ['mcc', 'mnc', 'tac', 'eci', 'lat', 'lon', 'coverage'].filter((name) => name !== column);
    for (const title of titles) expect(findHeader([title, ...needed].join()).value.positions[column], title).toBe(0);
  }
});
