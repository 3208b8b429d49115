// Each limit from both sides, in a process that the kernel ends past its CPU time, and V8 past its heap.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { SIGNED_LIMITS } from '../../core/access/signature-limits.ts';
import { MAX_BROADCASTS } from '../../core/alert/draft.ts';
import { MAX_ALERT_BYTES } from '../../core/alert/size.ts';
import { LIMITS } from '../../core/cap/limits.ts';
import { MAX_IES } from '../../radio/per/pdu.ts';
import { MAX_MESSAGE_BYTES } from '../../radio/sbcap/codec.ts';
import { CAP_PAST, CAP_WITHIN, SBCAP } from '../limits/cases.ts';

const HEAP_MEGABYTES = 384;

it.each([
  ['past', 30, CAP_PAST],
  ['within', 60, CAP_WITHIN],
  ['sbcap', 15, SBCAP],
])(
  'gives each input of the group %s its answer, in %d s of CPU for all',
  { timeout: 900_000 },
  async (group, seconds, cases) => {
    const command = [
      process.execPath,
      `--max-old-space-size=${HEAP_MEGABYTES}`,
      join(import.meta.dirname, '../limits/attempt.ts'),
      group,
    ];
    const { stdout } = await promisify(execFile)('sh', ['-c', `ulimit -t ${seconds} && exec "$@"`, 'sh', ...command]);
    const results = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(results.map(({ name, outcome }, i) => [name, outcome.slice(0, cases[i][1].length)])).toEqual(
      cases.map(([name, outcome]) => [name, outcome]),
    );
    expect(results.filter(({ replyBytes }) => replyBytes > 100_000)).toEqual([]);
  },
);

it('has the limits that the manual states', () => {
  const page = readFileSync(new URL('../../docs/reference/limits.md', import.meta.url), 'utf8');
  const stated = (what) =>
    Number(new RegExp(`^\\| ${what}[^|]*\\| ([\\d,]+)`, 'm').exec(page)?.[1].replaceAll(',', ''));
  const limits = {
    'CAP body': LIMITS.bytes / 2 ** 20,
    Nesting: LIMITS.depth,
    'Elements in all': LIMITS.elements,
    Attributes: LIMITS.attributes,
    'A namespace': LIMITS.namespace,
    '`identifier`': LIMITS.nameBytes,
    '`info` blocks': LIMITS.infos,
    References: LIMITS.references,
    Points: LIMITS.points,
    Polygons: LIMITS.shapes,
    Tests: LIMITS.tests,
    Broadcasts: MAX_BROADCASTS,
    'A stored alert': MAX_ALERT_BYTES / 1024,
    'A signed file: tags': SIGNED_LIMITS.markup,
    'A signed file: children': SIGNED_LIMITS.children,
    'A signed file: prefixes': SIGNED_LIMITS.prefixes,
    'An SBc-AP message': MAX_MESSAGE_BYTES / 2 ** 20,
    IEs: MAX_IES,
  };
  expect(Object.fromEntries(Object.keys(limits).map((what) => [what, stated(what)]))).toEqual(limits);
});
