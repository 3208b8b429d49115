// The command for long runs, briefly, with its budgets of CPU time and its capped heap.
import { execFile } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';

const FOLDER = join(import.meta.dirname, '../fuzz');

const fuzz = (...args) =>
  new Promise((resolve) => {
    execFile(process.execPath, [join(FOLDER, 'run.ts'), ...args], (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });

it('runs all the fuzzers', { timeout: 300_000 }, async () => {
  const { status, stdout, stderr } = await fuzz('--seed', '2', '--inputs', '1500');
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  for (const name of ['sbcap', 'n50', 'cbsp', 'sabp', 'cap', 'cells'])
    expect(stdout).toContain(`\n${name}: 1500 inputs of seed 2`);
});

it('stops a reader that hangs, and keeps the input', async () => {
  const { status, stderr } = await fuzz(join(FOLDER, 'hanging.ts'), '--hang-seconds', '1');
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringContaining('it hangs') });
  const [, file] = /It is in (\S+)\. Again/.exec(stderr);
  expect(readFileSync(file).length % 16).toBe(0);
  rmSync(dirname(file), { recursive: true });
});
