import { type Command, Option } from 'commander';
import { withApiOptions } from '../deployment-options.ts';
import { addCommand, CAP_FILE, type Finish, wholeNumber } from './command.ts';

const ALERT = "the alert's id, the start of it, or the CAP identifier of any of its messages";

const waitOption = (): Option =>
  new Option('--wait <seconds>', 'how long to follow the confirmations; 0 ends once it is stored')
    .argParser(wholeNumber(0, 86_400))
    .default(60);

export function addAlertCommands(program: Command, finish: Finish): void {
  withApiOptions(
    addCommand(
      program,
      'send',
      'preview a CAP message, send it, and follow the confirmations',
      'send examples/alerts/flood.xml',
      'send examples/alerts/flood-update.xml --dry-run',
      'send examples/alerts/flood-update.xml --yes --json',
      'send alert.xml --url https://cbc.example.org --cert me.pem --key me.key',
    )
      .argument('<file>', CAP_FILE)
      .option('--yes', 'do not ask; a live alert needs this where there is no terminal')
      .option('--dry-run', 'say what would start, stop and ring again, and send nothing')
      .addOption(waitOption()),
  ).action(async (file, options) => finish(await (await import('../send.ts')).send(file, options)));

  withApiOptions(
    addCommand(program, 'list', 'list the live alerts, then the latest that have ended', 'list', 'list --search flood')
      .addOption(new Option('--live', 'only those that are on air, may be, or are still to be').conflicts('after'))
      .option('--search <words>', 'only those with every word in their text, sender, identifier, level or date')
      .option('--limit <n>', 'how many ended alerts to list', wholeNumber(1, 100_000), 20)
      .option('--after <next>', 'go on where an earlier list ended'),
  ).action(async (options) => finish(await (await import('../list.ts')).list(options)));

  withApiOptions(
    addCommand(
      program,
      'show',
      "show an alert's text, each pool's cells, and its faults",
      'show example-flood-1',
    ).argument('<alert>', ALERT),
  ).action(async (name, options) => finish(await (await import('../show.ts')).show(name, options)));

  withApiOptions(
    addCommand(
      program,
      'cancel',
      'stop an alert everywhere, and follow it off air',
      'cancel example-flood-1 --reason "The river has fallen"',
    )
      .argument('<alert>', ALERT)
      .option('--reason <text>', 'why, for the audit trail')
      .option('--yes', 'do not ask')
      .addOption(waitOption()),
  ).action(async (name, options) => finish(await (await import('../cancel.ts')).cancel(name, options)));

  withApiOptions(
    addCommand(
      program,
      'close',
      'give up on an ended alert whose Stops can never be confirmed',
      'close example-flood-1 --reason "The sites were taken down"',
    )
      .argument('<alert>', ALERT)
      .requiredOption('--reason <text>', 'why, for the audit trail'),
  ).action(async (name, options) => finish(await (await import('../close.ts')).close(name, options)));

  withApiOptions(
    addCommand(
      program,
      'audit',
      "show or export an alert's whole audit trail",
      'audit example-flood-1',
      'audit example-flood-1 --csv --file trail.csv',
    )
      .alias('export')
      .argument('<alert>', ALERT)
      .addOption(new Option('--csv', 'as CSV, for a spreadsheet').conflicts('json'))
      .option('--file <file>', 'write it there: as CSV with --csv or a name in .csv, otherwise as JSON'),
  ).action(async (name, options) => finish(await (await import('../audit.ts')).audit(name, options)));

  withApiOptions(
    addCommand(
      program,
      'report',
      "report each text's real start and end, and its coverage by named area, PLMN and generation",
      'report example-flood-1',
      'report example-flood-1 --file report.html',
      'report example-flood-1 --csv',
    )
      .argument('<alert>', ALERT)
      .addOption(new Option('--html', 'as a page, to print or to send').conflicts(['json', 'csv']))
      .addOption(new Option('--csv', 'as CSV, for a spreadsheet').conflicts('json'))
      .option('--file <file>', 'write it there: as CSV or JSON for a name that ends so, otherwise as HTML'),
  ).action(async (name, options) => finish(await (await import('../report.ts')).report(name, options)));

  withApiOptions(
    addCommand(
      program,
      'cell',
      'say whether a cell broadcast an alert, from when to when and how many times; or give its history',
      'cell 293-41-256001 example-flood-1',
      'cell 293-41-256001',
    )
      .argument('<cell>', 'MCC-MNC-ECI, MCC-MNC-NCI, gsm:MCC-MNC-LAC-CI or umts:MCC-MNC-LAC-SAC')
      .argument('[alert]', ALERT)
      .option('--limit <n>', 'how many alerts of its history to give', wholeNumber(1, 100_000), 20),
  ).action(async (name, alert, options) => finish(await (await import('../cell.ts')).cell(name, alert, options)));
}
