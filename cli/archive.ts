// `cbc archive`
import { quote } from '../core/problem.ts';
import { counted } from '../core/words.ts';
import { archiveOld } from '../service/archive/archive.ts';
import { oldThreads } from '../service/archive/old.ts';
import { makeArchiveFolder } from './retention.ts';
import { openStore, type StoreOptions } from './store.ts';
import { print, printJson } from './terminal.ts';

export interface ArchiveOptions extends StoreOptions {
  readonly keepDays: number;
  readonly dryRun?: boolean;
}

export async function archive(dir: string, options: ArchiveOptions): Promise<boolean> {
  const { keepDays, dryRun, json } = options;
  await using opened = await openStore(options);
  if (dryRun) {
    const alerts = (await oldThreads(keepDays, opened)).flatMap(({ alertIds }) => alertIds).length;
    if (json) printJson({ alerts });
    print(`${counted(alerts, 'alert')} would be archived.`);
    return true;
  }
  await makeArchiveFolder(dir);
  const { alerts, file } = await archiveOld({ dir, keepDays }, opened);
  if (json) printJson({ alerts, file: file ?? null });
  print(file ? `Moved ${counted(alerts, 'alert')} to ${quote(file, 300)}.` : 'No alert ended that long ago.');
  return true;
}
