import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { CASES, selectCases } from '../../../lab/conformance/catalogue.ts';

const group = (name, size) => Array.from({ length: size }, (_, i) => `${name}-${i + 1}`);
const ids = (cases) => cases.map(({ id }) => id);

describe('the list of cases', () => {
  it('holds the 56 cases of the specification, and then our 10', () => {
    const sizes = { START: 13, STOP: 9, UPDATE: 12, CONCURRENCY: 6, FAILRESTART: 5, ERROR: 9, TIMEOUT: 2 };
    const published = Object.entries(sizes).flatMap(([name, size]) => group(name, size));
    expect(published).toHaveLength(56);
    expect(ids(CASES)).toEqual([...published, ...group('EXTRA', 10)]);
  });

  it('has the groups that the manual names', () => {
    const page = readFileSync(new URL('../../../docs/engineer/testing.md', import.meta.url), 'utf8');
    const named = /The groups are ([^.]+)/.exec(page)[1].match(/[A-Z]+/g);
    expect(named).toEqual([...new Set(ids(CASES).map((id) => id.split('-')[0]))]);
  });

  it('selects cases and groups in any letter case, each once and in order', () => {
    expect(ids(selectCases(['timeout', 'START-1', 'TIMEOUT-2']).value)).toEqual(['START-1', 'TIMEOUT-1', 'TIMEOUT-2']);
    expect(selectCases([]).value).toEqual(CASES);
  });

  it.each(['START-14', 'STAR', '', 'START-'])('refuses the name "%s", and says which there are', (name) => {
    expect(selectCases(['STOP', name]).problems).toEqual([
      { code: 'unknown-case', message: expect.stringContaining('START-1 to 13, STOP-1 to 9') },
    ]);
  });
});
