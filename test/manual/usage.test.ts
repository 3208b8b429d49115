// Every command that the manual shows, against the usage. test/interop/guides.test.ts runs those that can be run.
import { expect, it } from 'vitest';
import { createProgram } from '../../cli/main.ts';
import manifest from '../../package.json' with { type: 'json' };
import { PAGES } from './markdown.ts';
import { captures } from './sources.ts';

const program = createProgram(() => undefined);

/** Takes what follows `cbc`. Only a whole command line must have the options that are required. */
function faultsOf(line, isWhole) {
  const words = line.trim().split(/\s+/);
  let command = program;
  while (command.commands.length > 0 && /^[a-z]/.test(words[0] ?? '')) {
    const name = words.shift();
    command = command.commands.find((one) => [one.name(), ...one.aliases()].includes(name));
    if (!command) return [`cbc ${line}: no command ${name}`];
  }
  const flags = words.filter((word) => /^--\w/.test(word)).map((word) => word.split('=')[0]);
  const unknown = flags.filter((flag) => flag !== '--help' && !command.options.some(({ long }) => long === flag));
  const needed = command.options.filter(({ mandatory, envVar, long }) => mandatory && !envVar && !flags.includes(long));
  return [
    ...unknown.map((flag) => `cbc ${line}: no option ${flag}`),
    ...(isWhole && !flags.includes('--help') ? needed.map(({ long }) => `cbc ${line}: needs ${long}`) : []),
  ];
}

function faultsIn(script, isWhole) {
  const bare = script
    .replace(/\\\n/g, ' ')
    .replace(/'[^'\n]*'|"[^"$\n]*"/g, 'TEXT')
    .replace(/(^|\s)#.*/g, '');
  const calls = captures(bare, /(?:^|[|;&(]|npx|sudo)\s*(?:\w+=\S+ +)*(?:npm run (?:-s )?cbc --|cbc) ([^|;&)>\n]+)/gm);
  const scripts = captures(bare, /\bnpm run (?:-s )?([\w:-]+)/g).filter((name) => !(name in manifest.scripts));
  return [...calls.flatMap((line) => faultsOf(line, isWhole)), ...scripts.map((name) => `no script ${name}`)];
}

it('finds a wrong command, option or script', () => {
  const script =
    'cbc sned x\nid=$(npx cbc network status \\\n --chek)\nnpm run -s cbc -- close x # --reason\nnpm run tset';
  expect(faultsIn(script, true).join()).toMatch(/no command sned.*no option --chek.*needs --reason.*no script tset/);
});

it('shows only commands, options and scripts that exist', () => {
  const faults = PAGES.flatMap(({ path, prose, blocks }) =>
    [
      ...blocks.filter(({ language }) => /^(sh|shell)$/.test(language)).flatMap(({ body }) => faultsIn(body, true)),
      ...captures(prose, /`([^`]+)`/g).flatMap((span) => faultsIn(span.replaceAll('\n', ' '), false)),
    ].map((fault) => `${path}: ${fault}`),
  );
  expect(faults).toEqual([]);
});
