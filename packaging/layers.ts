// Which folder may import which. docs/engineer/architecture.md says what each is for.
import { posix } from 'node:path';

const CORE = [
  'geo',
  'cells',
  'cap',
  'cbs',
  'trust',
  'policy',
  'access',
  'network',
  'alert',
  'delivery',
  'status',
  'evidence',
  'approval',
  'library',
  'map',
];

/** A folder imports only from itself and from the rows above it. A file belongs to the longest name that fits. */
const ROWS: readonly (readonly string[])[] = [
  ['core'],
  ...CORE.map((folder) => [`core/${folder}`]),
  ['radio', 'store'],
  ['radio/sbcap', 'radio/n50', 'radio/cbsp', 'radio/sabp', 'store/aws', 'store/postgres', 'service', 'connector'],
  ['radio/drivers.ts'],
  ['lambdas', 'server', 'web'],
  ['infra', 'lab'],
  ['cli'],
  ['bin', 'bench', 'examples', 'packaging', 'public'],
];

/** The entry points are few and small, and use each other freely. */
const LAST_ROW = ROWS.length - 1;

const PACKAGES: readonly { readonly name: RegExp; readonly barredIn: RegExp; readonly why: string }[] = [
  { name: /^node:(?!crypto|buffer|util)/, barredIn: /^core\//, why: 'core/ has no socket, file or clock' },
  { name: /^@aws-sdk\//, barredIn: /^(?!store\/aws\/|bench\/)/, why: 'only store/aws/ loads an AWS client' },
  { name: /^pg$/, barredIn: /^(?!store\/postgres\/|bench\/)/, why: "only store/postgres/ loads PostgreSQL's client" },
  {
    name: /^(aws-lambda|@middy\/|@aws-lambda-powertools\/)/,
    barredIn: /^(core|radio|store|service|connector|server)\//,
    why: 'only lambdas/ knows of Lambda',
  },
];

/** Takes each file's text by its path from the project's root. */
export function importFaults(sources: ReadonlyMap<string, string>): string[] {
  const faults: string[] = [];
  const graph = new Map<string, string[]>();
  for (const [file, text] of sources) {
    const names = Array.from(text.matchAll(/\b(?:from |import |import\()'([^'\s]+)'/g), ([, name]) => name as string);
    const targets = names.filter((name) => name.startsWith('.')).map((name) => posix.join(file, '..', name));
    graph.set(file, targets);
    for (const target of targets.filter((one) => /\.tsx?$/.test(one) && !mayImport(file, one))) {
      faults.push(
        `${file} imports ${target}, but ${folderOf(target)} is not above ${folderOf(file)} in packaging/layers.ts`,
      );
    }
    for (const { name, barredIn, why } of PACKAGES) {
      const barred = barredIn.test(file) ? names.filter((one) => name.test(one)) : [];
      faults.push(...barred.map((one) => `${file} imports ${one}, but ${why}`));
    }
  }
  return [...faults, ...cyclesOf(graph).map((cycle) => `these files import each other: ${cycle.join(' > ')}`)];
}

function folderOf(file: string): string {
  const fitting = ROWS.flat().filter((folder) => `${file}/`.startsWith(`${folder}/`));
  return fitting.toSorted((a, b) => b.length - a.length)[0] ?? '.';
}

function mayImport(file: string, target: string): boolean {
  const rowOf = (path: string): number => ROWS.findIndex((row) => row.includes(folderOf(path)));
  if (rowOf(target) < 0) return false;
  return folderOf(file) === folderOf(target) || rowOf(target) < rowOf(file) || rowOf(file) === LAST_ROW;
}

function cyclesOf(graph: ReadonlyMap<string, readonly string[]>): string[][] {
  const cycles: string[][] = [];
  const done = new Set<string>();
  const visit = (file: string, path: readonly string[]): void => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file]);
    if (path.includes(file) || done.has(file)) return;
    for (const target of graph.get(file) ?? []) visit(target, [...path, file]);
    done.add(file);
  };
  for (const file of graph.keys()) visit(file, []);
  return cycles;
}
