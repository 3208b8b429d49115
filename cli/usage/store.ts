import { type Command, Option } from 'commander';
import { withDeploymentOptions } from '../deployment-options.ts';
import { addCommand, type Finish, wholeNumber } from './command.ts';

export const keepDays = wholeNumber(1, 36_500);

function withStoreOptions(command: Command): Command {
  return withDeploymentOptions(command).addOption(
    new Option('--data <dir>', 'the data folder of a local stack that is not running').conflicts([
      'url',
      'outputs',
      'database',
    ]),
  );
}

export function addStoreCommands(program: Command, finish: Finish): void {
  withStoreOptions(
    addCommand(
      program,
      'backup',
      'write all that a CBC holds to one file, while it runs',
      'backup monday.cbc.gz --database postgres://cbc@localhost/cbc',
      'backup monday.cbc.gz --outputs cdk-outputs.json',
    ).argument('<file>', 'a new file'),
  ).action(async (file, options) => finish(await (await import('../backup.ts')).backup(file, options)));

  withStoreOptions(
    addCommand(
      program,
      'restore',
      'write a backup or an archive to a store of any kind that holds no alerts',
      'restore monday.cbc.gz --dry-run',
      'restore monday.cbc.gz --database postgres://cbc@localhost/cbc',
    )
      .argument('<file>', 'from `cbc backup` or `cbc archive`')
      .option('--dry-run', 'check the file, name its live alerts and held messages, and touch no store')
      .option('--yes', 'do not ask before restoring live alerts or held messages')
      .addOption(
        new Option('--shared', 'with --outputs: to the tables that two regions share').conflicts([
          'url',
          'database',
          'data',
        ]),
      ),
  ).action(async (file, options) => finish(await (await import('../backup.ts')).restore(file, options)));

  withStoreOptions(
    addCommand(
      program,
      'archive',
      'move alerts that ended long ago to a file, and remove them from the store',
      'archive archives --keep-days 400 --outputs cdk-outputs.json',
    )
      .argument('<dir>', 'the folder for the file')
      .requiredOption('--keep-days <n>', 'keep an alert for this many days after its end', keepDays)
      .option('--dry-run', 'count the alerts, and remove none'),
  ).action(async (dir, options) => finish(await (await import('../archive.ts')).archive(dir, options)));
}
