import type { Command, Option } from 'commander';
import { WHICH_CBC } from '../../cli/deployment-options.ts';
import { createProgram } from '../../cli/main.ts';
import { pathOf } from '../../cli/usage/command.ts';
import { DETAILS, ENVIRONMENT, GENERAL } from '../../cli/usage/details.ts';
import { anchorOf, code, page, plain, sentence, table } from './markdown.ts';

/** Those that do something, as against `cbc network`. */
export function leavesOf(command: Command): Command[] {
  return command.commands.length > 0 ? command.commands.flatMap(leavesOf) : [command];
}

const isShared = ({ helpGroupHeading }: Option): boolean => helpGroupHeading === WHICH_CBC;

function optionRow(option: Option, command: Command): string[] {
  const described = command.createHelp().optionDescription(option);
  return [code(option.flags), plain(`${option.mandatory ? 'required: ' : ''}${described}`)];
}

function examplesOf(command: Command): string {
  let help = '';
  command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
  return (help.split('\nExamples:\n')[1] ?? '').replace(/^ +/gm, '');
}

function section(command: Command): (string | false)[] {
  const rows = [
    ...command.registeredArguments.map((one) => [
      code(one.required ? `<${one.name()}>` : `[${one.name()}]`),
      plain(one.description),
    ]),
    ...command.options.filter((one) => !isShared(one) && one.long !== '--json').map((one) => optionRow(one, command)),
  ];
  const shared = command.options.filter(isShared).map(({ long = '' }) => code(long));
  const aliases = command.aliases().map((alias) => ` ${code(alias)} is another name for it.`);
  return [
    `## cbc ${pathOf(command)}`,
    plain(sentence(command.summary())) + aliases.join(''),
    `\`\`\`shell\n${examplesOf(command)}\`\`\``,
    rows.length > 0 && table(['Argument or option', 'Meaning'], rows),
    shared.length > 0 && `It finds [its CBC](#which-cbc) by ${shared.join(', ')}.`,
    ...(DETAILS[pathOf(command)] ?? []),
  ];
}

export function commandsPage(): string {
  const commands = leavesOf(createProgram(() => undefined));
  const shared = commands.flatMap((command) => command.options.filter(isShared).map((one) => optionRow(one, command)));
  return page('Commands', 'the usage in `cli/usage/`, which `--help` shows too', [
    'The package installs `cbc`. At the root of a clone, `npm run -s cbc --` stands in for it.',
    table(
      ['Command', 'What it does'],
      commands.map((command) => [
        `[${code(pathOf(command))}](#${anchorOf(`cbc ${pathOf(command)}`)})`,
        plain(command.summary()),
      ]),
    ),
    '## Every command',
    ...GENERAL,
    '## Which CBC',
    table(
      ['Option', 'Meaning'],
      shared.filter(([flags], i) => shared.findIndex(([other]) => other === flags) === i),
    ),
    '## Environment',
    'An option that has a variable names it after `env:`. These have no option.',
    table(
      ['Variable', 'Meaning'],
      Object.entries(ENVIRONMENT).map(([name, meaning]) => [code(name), meaning]),
    ),
    ...commands.flatMap(section),
  ]);
}
