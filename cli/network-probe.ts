import { setTimeout as sleep } from 'node:timers/promises';
import { quote } from '../core/problem.ts';
import type { ProbeView } from '../service/operate/probe.ts';
import { openApi } from './api/api.ts';
import { ask, canAsk } from './ask.ts';
import type { ApiOptions } from './deployment-options.ts';
import { peerPath } from './network-operate.ts';
import { oneLine, print, printJson, printSpans, refusal } from './terminal.ts';

export interface ProbeOptions extends ApiOptions {
  readonly cell: string;
  readonly yes?: boolean;
}

const LOOK_MS = 500;
const STYLES = { good: 'green', bad: 'red', unknown: 'yellow' } as const;

/** Fails if anything that it found is bad. */
export async function networkProbe(peer: string, options: ProbeOptions): Promise<boolean> {
  const api = await openApi(options);
  const risk = `This broadcasts two test messages in ${quote(options.cell)}, and in every cell if ${quote(peer)} ignores the area`;
  if (!options.yes && !canAsk()) throw refusal('not-confirmed', `${risk}; add --yes to go on`);
  if (!options.yes && !(await ask(`${risk}. Go on?`))) throw refusal('declined', 'nothing was sent');

  const path = `${peerPath(peer)}/probe`;
  let probe = await api.operate<ProbeView>(path, 'findings', { cell: options.cell });
  print(`Probing ${probe.peer} at ${probe.cell}. This can take a minute.`);
  while (probe.state === 'waiting' || probe.state === 'running') {
    await sleep(LOOK_MS);
    probe = await api.operate<ProbeView>(path, 'findings');
  }
  if (probe.state === 'abandoned') {
    throw refusal(
      'probe-abandoned',
      `no connector finished the probe; see whether \`cbc network status\` has a link to ${probe.peer}`,
    );
  }
  if (options.json) printJson(probe);
  else printProbe(probe);
  return probe.findings.every(({ verdict }) => verdict !== 'bad');
}

function printProbe({ findings, notSeen }: ProbeView): void {
  print();
  for (const { topic, verdict, message } of findings) {
    printSpans([{ text: `  ${verdict.padEnd(8)}`, style: STYLES[verdict] }, { text: `${topic}: ${oneLine(message)}` }]);
  }
  print('\nThe CBC cannot see', 'bold');
  for (const line of notSeen) print(`  ${line}`);
}
