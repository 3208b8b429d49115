// The benchmark still runs. None of its times is judged here.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';

it('gives a figure for every aim, and logs no error', { timeout: 600_000 }, async () => {
  const main = join(import.meta.dirname, '../../bench/main.ts');
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [main, '--quick']);
  expect(stdout.match(/^\| [^|]+\| +[\d.,]+ \| +[\d.,]+ \| (yes|\*\*no\*\*) +\|$/gm)).toHaveLength(42);
  expect(stdout).toMatch(/^\| One dead +(\| +[\d.,]+ ){3}\|$/m);
  expect(stdout).not.toMatch(/NaN|undefined|∞/);
  expect(stderr).not.toContain('"level":"error"');
});
