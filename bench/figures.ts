// The figures of a run, and the tables that show them.
import type { Call } from './meter.ts';

/** By the nearest rank, so the 99th percentile of under 100 samples is their largest. */
export function percentile(samples: readonly number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.ceil(share * samples.length) - 1] as number;
}

export const median = (samples: readonly number[]): number => percentile(samples, 0.5);

export const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The most write units that any one partition key was charged within a second, and that key's table. */
export function hottestPartition(calls: readonly Call[]): { units: number; table: string } {
  const writes = calls.filter(({ partition }) => partition !== undefined);
  const seconds = [...Map.groupBy(writes, ({ partition }) => partition as string)].flatMap(([partition, group]) =>
    group.map(({ at: from }) => ({
      table: partition.replace(/^cbc-| .*$/g, ''),
      units: sum(group.filter(({ at }) => at >= from && at < from + 1000).map(({ writeUnits }) => writeUnits)),
    })),
  );
  return seconds.reduce((most, second) => (second.units > most.units ? second : most));
}

export function figure(value: number): string {
  return value.toLocaleString('en', { maximumFractionDigits: value < 10 ? 2 : value < 100 ? 1 : 0 });
}

/** As Markdown, which reads well in a terminal too. */
export function table(head: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const cells = [head, ...rows].map((row) => row.map((cell) => (typeof cell === 'number' ? figure(cell) : cell)));
  const widths = head.map((_, column) => Math.max(3, ...cells.map((row) => row[column]?.length ?? 0)));
  const isNumber = (column: number): boolean => rows.some((row) => typeof row[column] === 'number');
  const line = (row: readonly string[]): string =>
    `| ${widths.map((width, i) => (row[i] ?? '')[isNumber(i) ? 'padStart' : 'padEnd'](width)).join(' | ')} |`;
  const rule = widths.map((width, i) => '-'.repeat(width - 1) + (isNumber(i) ? ':' : '-'));
  return [line(head), line(rule), ...cells.slice(1).map(line)].join('\n');
}

export type Aim = readonly [aim: string, measured: number, atMost: number];

export function aimsTable(aims: readonly Aim[]): string {
  return table(
    ['Aim', 'Measured', 'At most', 'Met'],
    aims.map(([aim, measured, atMost]) => [aim, measured, atMost, measured <= atMost ? 'yes' : '**no**']),
  );
}
