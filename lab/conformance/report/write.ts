// The report on disk: `report.html`, and the captures in `report-pcap/` beside it.
import { mkdir, open, writeFile } from 'node:fs/promises';
import { basename, join, parse } from 'node:path';
import type { CaseResult } from '../result.ts';
import { captureName, type PageOptions, reportPage } from './page.ts';

function captureFolderOf(file: string): string {
  const { dir, name } = parse(file);
  return join(dir, `${name}-pcap`);
}

/** Throws now what `writeReport` would throw after minutes of cases. An earlier report stays as it is. */
export async function prepareReport(file: string): Promise<void> {
  await (await open(file, 'a')).close();
  await mkdir(captureFolderOf(file), { recursive: true });
}

export async function writeReport(
  file: string,
  results: readonly CaseResult[],
  options: Omit<PageOptions, 'captureFolder'>,
): Promise<void> {
  const folder = captureFolderOf(file);
  await mkdir(folder, { recursive: true });
  for (const result of results) await writeFile(join(folder, captureName(result)), result.pcap);
  await writeFile(file, reportPage(results, { ...options, captureFolder: basename(folder) }));
}
