import type { Command } from 'commander';
import { withApiOptions, withDeploymentOptions } from '../deployment-options.ts';
import { addCommand, type Finish } from './command.ts';

const PEER = 'the name of an MME, AMF, BSC or RNC';
const DRY_RUN = 'show what would change, and change nothing';

export function addNetworkCommands(program: Command, finish: Finish): void {
  const network = program
    .command('network')
    .description('see the links and alarms, look after peers, or replace the cell list');

  withApiOptions(
    addCommand(
      network,
      'status',
      "show each connector's link to each peer, the cells that are down, and the open alarms",
      'network status',
      'network status --outputs cdk-outputs.json',
    ).option('--check', 'fail during a critical alarm, or when no connector is alive'),
  ).action(async (options) => finish(await (await import('../network-status.ts')).networkStatus(options)));

  withApiOptions(
    addCommand(
      network,
      'probe',
      'broadcast a test in one cell, and say what a peer does with size, area, concurrency and indications',
      'network probe west-1 --cell 293-41-256001',
    )
      .argument('<peer>', PEER)
      .requiredOption('--cell <cell>', 'a cell of its pool, as MCC-MNC-ECI')
      .option('--yes', 'do not ask'),
  ).action(async (peer, options) => finish(await (await import('../network-probe.ts')).networkProbe(peer, options)));

  withApiOptions(
    addCommand(
      network,
      'drain',
      'keep requests from a peer, and raise no alarm for its link, during planned work',
      'network drain west-1 --reason "Software upgrade"',
    )
      .argument('<peer>', PEER)
      .requiredOption('--reason <text>', 'why, for the audit trail'),
  ).action(async (peer, options) => finish(await (await import('../network-operate.ts')).drain(peer, options)));

  withApiOptions(
    addCommand(network, 'resume', 'put a drained peer to use again', 'network resume west-1').argument('<peer>', PEER),
  ).action(async (peer, options) => finish(await (await import('../network-operate.ts')).resume(peer, options)));

  withApiOptions(
    addCommand(
      network,
      'acknowledge',
      'say that somebody is seeing to an open alarm',
      'network acknowledge link/west/west-1 --note "Ticket 4711"',
    )
      .argument('<key>', "the alarm's key, from cbc network status")
      .option('--note <text>', 'for the others on call'),
  ).action(async (key, options) => finish(await (await import('../network-operate.ts')).acknowledge(key, options)));

  withDeploymentOptions(
    addCommand(
      network,
      'import',
      'store a network folder, and put it to use at once',
      'network import examples/network --dry-run',
      'network import my-network --outputs cdk-outputs.json',
    )
      .argument('<dir>', 'the network folder')
      .option('--dry-run', DRY_RUN)
      .option('--yes', 'do not ask before dropping over a tenth of the cells'),
  ).action(async (dir, options) => finish(await (await import('../network-import.ts')).networkImport(dir, options)));

  withDeploymentOptions(
    addCommand(
      network,
      'rollback',
      'return to the network that was in use before this one',
      'network rollback --dry-run',
    )
      .option('--dry-run', DRY_RUN)
      .option('--yes', 'do not ask before giving rights back, or dropping over a tenth of the cells'),
  ).action(async (options) => finish(await (await import('../network-import.ts')).networkRollback(options)));

  withDeploymentOptions(
    addCommand(
      program.command('revocations').description('import lists of revoked certificates'),
      'import',
      'check a certificate revocation list, and refuse its certificates from now on',
      'revocations import authority.crl --issuer authority.pem --outputs cdk-outputs.json',
    )
      .argument('<file>', 'the list, in PEM or DER')
      .requiredOption('--issuer <file>', 'the certificate of the authority that signed it'),
  ).action(async (file, options) => finish(await (await import('../revocations.ts')).revocationsImport(file, options)));
}
