import type { Problem } from '../problem.ts';
import { counted } from '../words.ts';
import { describeCounts, severalGenerations } from './generations.ts';
import { isStanding } from './states.ts';
import type { AlertStatus, BroadcastStatus } from './status.ts';

/** The `sender` of our own CAP messages. */
export const CBC_SENDER = 'cap-cbc-bridge';

/** A status as the parts of a CAP Ack or Error: words for people, and codes for programs. */
export function statusReply(status: AlertStatus): { note: string; codes: string[] } {
  const faults = new Set(status.faults.filter(isStanding).map(({ kind }) => `cbc:fault=${kind}`));
  return { note: describeStatus(status), codes: [`cbc:id=${status.id}`, `cbc:state=${status.state}`, ...faults] };
}

function describeStatus(status: AlertStatus): string {
  return [
    `Alert ${status.id} is ${status.state}.`,
    ...(status.stopUnconfirmed > 0 ? [`Nobody confirmed the Stop in ${counted(status.stopUnconfirmed, 'cell')}.`] : []),
    ...status.broadcasts.flatMap(describeBroadcast),
    ...status.faults.map(({ message, endedAt }) => `${endedAt ? 'Earlier fault' : 'Fault'}: ${message}.`),
    ...describeProblems('Warning', status.warnings),
  ].join('\n');
}

export function describeProblems(label: string, problems: readonly Problem[]): string[] {
  return problems.map(({ code, message }) => `${label} (${code}): ${message}`);
}

function describeBroadcast(broadcast: BroadcastStatus): string[] {
  const { language, messageId, serial, state, cells } = broadcast;
  return [
    `Broadcast in ${language}, identifier ${messageId}, serial number ${serial}: ${state}; ${describeCounts(cells)}.`,
    ...severalGenerations(broadcast).map((one) => `On ${one.generation}: ${one.state}; ${describeCounts(one.cells)}.`),
  ];
}
