// The figures of bench/service.ts as tables.
import type { Ageing } from './age.ts';
import { type Aim, aimsTable, figure, table } from './figures.ts';
import { type Both, HOST_NAMES } from './hosts.ts';

/** A median, in milliseconds. */
export interface Row extends Both<number> {
  readonly work: string;
  readonly time: string;
}

export interface ServiceFigures {
  readonly cells: number;
  readonly ended: number;
  readonly rows: readonly Row[];
  /** The peaks of `cbc serve`. */
  readonly megabytes: Readonly<Record<'sectors' | 'polygons', number>>;
  readonly ageing: Both<Ageing>;
}

const HOSTS = Object.entries(HOST_NAMES) as [keyof typeof HOST_NAMES, string][];

function aims({ rows, megabytes, ageing }: ServiceFigures): Aim[] {
  const regions = rows.filter(({ work, time }) => time === 'start' && /polygons|generations/.test(work));
  return [
    ['cbc serve ÷ the local stack, worst row', Math.max(...rows.map(({ local, serve }) => serve / local)), 1],
    ['cbc serve with the live regional alerts, MB', megabytes.sectors, 500],
    ['cbc serve with coverage polygons, MB', megabytes.polygons, 500],
    ...HOSTS.flatMap(([host, name]): Aim[] => {
      const { fresh, resting, before, after, memory } = ageing[host];
      const [half, ...later] = memory;
      return [
        ...regions.map((row): Aim => [`${name}: ${row.work.toLowerCase()}, s`, row[host] / 1000, 1]),
        [`${name}: a post with all codes resting ÷ with none`, resting / fresh, 1.5],
        [`${name}: a post after the ended alerts ÷ before`, after.post / before.post, 1.5],
        [`${name}: the live list after them ÷ before`, after.list / before.list, 1.5],
        [`${name}: memory after them ÷ after half`, Math.max(...later) / half, 1.1],
      ];
    }),
  ];
}

export function serviceReport(figures: ServiceFigures): string {
  const { cells, ended, rows, ageing } = figures;
  const sections = {
    [`Aims of the one-process hosts, at ${figure(cells)} cells and ${figure(ended)} ended alerts`]: aimsTable(
      aims(figures),
    ),
    'Median milliseconds from the POST, on each host': table(
      ['Work', 'Time', ...Object.values(HOST_NAMES), 'Ratio'],
      rows.map(({ work, time, local, serve }) => [work, time, local, serve, serve / local]),
    ),
    'Median milliseconds to the reply, and resident MB, before and after the ended alerts': table(
      [
        'Host',
        'Fresh codes',
        'Resting',
        'Post',
        'After',
        'Live list',
        'After',
        'At once',
        'MB at half',
        'At the end',
        'Later',
      ],
      HOSTS.map(([host, name]) => {
        const { fresh, resting, before, after, busyList, memory } = ageing[host];
        return [name, fresh, resting, before.post, after.post, before.list, after.list, busyList, ...memory];
      }),
    ),
  };
  return Object.entries(sections)
    .map(([title, section]) => `${title}\n\n${section}\n`)
    .join('\n');
}
