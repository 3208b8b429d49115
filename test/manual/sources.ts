import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** The path and text of each of the project's files that these git pathspecs match. */
export function filesOf(...pathspecs) {
  return execFileSync('git', ['ls-files', '-coz', '--exclude-standard', ...pathspecs], { encoding: 'utf8' })
    .split('\0')
    .filter((path) => existsSync(path))
    .map((path) => ({ path, text: readFileSync(path, 'utf8') }));
}

export const captures = (text, pattern) => Array.from(text.matchAll(pattern), ([, found]) => found);
