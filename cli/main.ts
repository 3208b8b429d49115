// The command line. usage/ describes each command, and loads its code only when it is run: `cbc check` starts at once.

import { Command, CommanderError } from 'commander';
import { reasonOf } from '../core/words.ts';
import manifest from '../package.json' with { type: 'json' };
import { beginOutput, complain, isJsonOwed, printJson, Refusal, safe } from './terminal.ts';
import { addAlertCommands } from './usage/alerts.ts';
import { examples, type Finish } from './usage/command.ts';
import { ENVIRONMENT, GENERAL } from './usage/details.ts';
import { addFileCommands } from './usage/files.ts';
import { addLabCommands } from './usage/lab.ts';
import { addNetworkCommands } from './usage/network.ts';
import { addServeCommand } from './usage/serve.ts';
import { addStoreCommands } from './usage/store.ts';

const DONE = 0;
const FAILED = 1;
const WRONG_USAGE = 2;

/** A reader that has seen enough, as `head` does, is no failure. */
const ignore = (): void => undefined;

/** Returns the exit status. */
export async function main(argv: readonly string[]): Promise<number> {
  let succeeded = true;
  // Until the arguments have been read, so that wrong usage is answered in JSON too.
  beginOutput(argv.includes('--json'));
  process.stdout.off('error', ignore).on('error', ignore);
  try {
    await createProgram((result) => {
      succeeded = result;
    }).parseAsync(argv);
    return succeeded ? DONE : FAILED;
  } catch (error) {
    if (error instanceof CommanderError) {
      if (error.exitCode === 0) return DONE;
      if (isJsonOwed()) printJson({ problems: [{ code: 'wrong-usage', message: error.message }] });
      return WRONG_USAGE;
    }
    const problems = error instanceof Refusal ? error.problems : [{ code: 'failed', message: reasonOf(error) }];
    if (isJsonOwed()) printJson({ problems });
    else complain(problems);
    return FAILED;
  }
}

function generalHelp(program: Command): string {
  const help = program.createHelp();
  const variables = Object.entries(ENVIRONMENT).map(([name, meaning]) => help.formatItem(name, 18, meaning, help));
  return ['', 'Environment:', ...variables, '', help.boxWrap(GENERAL.join('\n\n'), 80)].join('\n');
}

export function createProgram(finish: Finish): Command {
  const program = new Command('cbc')
    .description('A Cell Broadcast Centre: CAP alerts in, SBc-AP to the MMEs, and a truthful status back.')
    .version(manifest.version)
    .showHelpAfterError('Add --help to see how it is used.')
    .configureOutput({ outputError: (text, write) => write(safe(text)) })
    .exitOverride()
    .hook('preAction', (_, command) => beginOutput(command.opts().json === true))
    .addHelpText('after', examples(['demo', 'send examples/alerts/flood.xml', 'list', 'network status', 'send --help']))
    .addHelpText('after', ({ command }) => generalHelp(command));
  addAlertCommands(program.commandsGroup('Alerts, on a running CBC:'), finish);
  addNetworkCommands(program.commandsGroup('Its network:'), finish);
  addStoreCommands(program.commandsGroup('Its store:'), finish);
  addFileCommands(program.commandsGroup('CAP files, with no CBC:'), finish);
  addServeCommand(program.commandsGroup('On your own servers:'), finish);
  addLabCommands(program.commandsGroup('The lab:'), finish);
  return program;
}
