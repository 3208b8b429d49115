import { reasonOf } from '../core/words.ts';
import type { Log } from '../store/log.ts';
import type { Postgres } from '../store/postgres/backend.ts';
import { refusal } from './terminal.ts';

export async function openDatabase(url: string, log: Log): Promise<Postgres> {
  const { openPostgres } = await import('../store/postgres/backend.ts');
  return openPostgres(url, log).catch((error: unknown) => {
    throw refusal('no-database', reasonOf(error));
  });
}
