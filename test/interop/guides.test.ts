// Runs each page's `sh` blocks as a reader would: in order, in one shell, beside a fresh `npm start`.
// A command that never ends, or needs AWS, root or a real peer, is fenced as `shell`, and is not run.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import manifest from '../../package.json' with { type: 'json' };
import { PAGES } from '../manual/markdown.ts';
import { cbcUp, folderWith } from '../support/cli.ts';

const USUAL_ADDRESS = /(127\.0\.0\.1|localhost):8080/g;

/** The scripts that are passed over are CI's own steps, or take minutes. */
const PRELUDE = `
set -eE -o pipefail
trap 'echo "This failed: $BASH_COMMAND" >&2' ERR
cbc() { "$NODE" "$CBC" "$@"; }
npx() { [ "$1" = cbc ] || { echo "npx $1 is not run here; fence it as shell" >&2; return 1; }; "$@"; }
npm() {
  while [[ $1 = run || $1 = -s ]]; do shift; done
  local script=$1; shift
  [ "$1" != -- ] || shift
  case $script in
    cbc) cbc "$@" ;;
    demo) cbc demo "$@" ;;
  esac
}
`;

async function run(script) {
  const cwd = folderWith();
  cpSync('examples', join(cwd, 'examples'), { recursive: true });
  const needsStack = /8080|cbc (-- )?(?!demo|check|preview|conformance)[a-z]/.test(script);
  const stack = needsStack ? await cbcUp(manifest.scripts.start.split(' up ')[1].split(' ')) : undefined;
  const env = {
    PATH: process.env.PATH,
    HOME: cwd,
    NODE: process.execPath,
    CBC: resolve('bin/cbc.ts'),
    CBC_URL: stack?.url,
    NODE_COMPILE_CACHE: resolve('node_modules/.cache/cbc'),
    AWS_EC2_METADATA_DISABLED: 'true',
  };
  const local = script.replace(USUAL_ADDRESS, () => new URL(stack.url).host);
  const shell = spawn('bash', ['-c', PRELUDE + local], {
    cwd,
    env,
    timeout: 150_000,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const [stdout, stderr, [status]] = await Promise.all([text(shell.stdout), text(shell.stderr), once(shell, 'close')]);
  await stack?.stop();
  return { status, output: stdout.slice(-2000) + stderr.slice(-2000) };
}

const guides = PAGES.map(({ path, blocks }) => [
  path,
  blocks.flatMap(({ language, body }) => (language === 'sh' ? [body] : [])).join(''),
]).filter(([, script]) => script !== '');

it('stops at a command that fails, and names it', async () => {
  const { status, output } = await run('npm run -s cbc -- check missing.xml\necho went on');
  expect(guides.map(([path]) => path)).toContain('README.md');
  expect(status).toBe(1);
  expect(output).toMatch(/missing\.xml.*This failed/s);
  expect(output).not.toContain('went on');
});

it.for(guides)('runs the commands of %s', { timeout: 180_000 }, async ([, script]) => {
  const { status, output } = await run(script);
  expect(status, output).toBe(0);
});
