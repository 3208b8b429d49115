import { access, constants, mkdir } from 'node:fs/promises';
import type { Retention } from '../service/archive/archive.ts';
import { unwritable } from './files.ts';
import { refusal } from './terminal.ts';

export interface RetentionOptions {
  readonly keepDays?: number;
  readonly archive?: string;
}

export async function retentionOf({ keepDays, archive: dir }: RetentionOptions): Promise<Retention | undefined> {
  if (keepDays === undefined && dir === undefined) return undefined;
  if (keepDays === undefined || dir === undefined) {
    throw refusal('no-archive', 'give both --keep-days and --archive, or neither: no alert is removed unarchived');
  }
  await makeArchiveFolder(dir);
  return { keepDays, dir };
}

export async function makeArchiveFolder(dir: string): Promise<void> {
  try {
    await mkdir(dir, { recursive: true });
    await access(dir, constants.W_OK);
  } catch (error) {
    throw unwritable(dir, error);
  }
}
