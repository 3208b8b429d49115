import { type Command, InvalidArgumentError, Option } from 'commander';
import { PROFILE_NAMES, type ProfileName } from '../../core/policy/national.ts';
import { addCommand, type Finish, wholeNumber } from './command.ts';

const PCAP = 'write every message to and from the radio network to a file for Wireshark';
const readPort = wholeNumber(0, 65_535);

function readProfile(name: string): ProfileName {
  const known = PROFILE_NAMES.find((candidate) => candidate === name.toLowerCase());
  if (known) return known;
  throw new InvalidArgumentError(`Use one of ${PROFILE_NAMES.join(', ')}.`);
}

export function addLabCommands(program: Command, finish: Finish): void {
  addCommand(
    program,
    'demo',
    'send an alert through the local stack, show what phones and cells did, and cancel it',
    'demo',
    'demo examples/alerts/fire-circle.xml --pcap fire.pcap',
    'demo --profile us-wea',
  )
    .argument('[file]', 'any CAP file, over which a made-up network is laid (default: an example flood warning)')
    .option(
      '--profile <name>',
      "follow a country's rules; with no file, send its example alert (default: eu-alert)",
      readProfile,
    )
    .option('--pcap <file>', PCAP)
    .action(async (file, options) => finish(await (await import('../demo.ts')).demo(file, options)));

  addCommand(program, 'up', 'run the local stack, until Ctrl-C', 'up --network examples/four-generations --examples')
    .requiredOption('--network <dir>', 'the network folder')
    .option('--data <dir>', 'keep the tables in this folder (default: a temporary one)')
    .addOption(new Option('--database <url>', 'run on this PostgreSQL, in place of the emulators').conflicts('data'))
    .option('--port <n>', 'the HTTP port; 0 picks a free one', readPort, 8080)
    .option('--pcap <file>', PCAP)
    .option('--examples', "start with a few of the example country's alerts, one of them partly failing")
    .addOption(
      new Option('--mmes <port>', 'use the peers of `cbc simulate --port`, which outlive this stack')
        .argParser(wholeNumber(1, 65_535))
        .conflicts('simulator'),
    )
    .option('--no-simulator', 'simulate no peers, so that every pool is out of reach')
    .action(async (options) => finish(await (await import('../up.ts')).up(options)));

  addCommand(
    program,
    'simulate',
    'run the simulated MMEs, AMFs, BSCs and RNCs alone, at their own addresses, until Ctrl-C',
    'simulate --network examples/network',
    'simulate --network examples/network --port 8081',
  )
    .requiredOption('--network <dir>', 'the network folder')
    .option(
      '--port <n>',
      'run them on loopback, with no kernel SCTP, for `cbc up --mmes`, with /lab on this HTTP port',
      readPort,
    )
    .action(async (options) => finish(await (await import('../simulate.ts')).simulate(options)));

  addCommand(
    program,
    'conformance',
    'run the cases of the CBC Test Specification against a simulated network, on each generation',
    'conformance START STOP-9 --sample',
    'conformance --report report.html',
  )
    .argument('[case...]', 'cases such as STOP-9, or groups such as START (default: all)')
    .addOption(new Option('--generation <name>', 'run them on this generation alone').choices(['2G', '3G', '4G', '5G']))
    .option('--sample', 'run only a few iterations of each case')
    .option('--report <file>', 'write an HTML report, with a pcap of each case in a folder beside it')
    .action(async (names, options, command) => {
      const cases = (await import('../../lab/conformance/catalogue.ts')).selectCases(names);
      if (!cases.ok) command.error(`error: ${cases.problems.map(({ message }) => message).join('; ')}`);
      else finish(await (await import('../conformance.ts')).conformance(cases.value, options));
    });
}
