// Every acceptance case, in a sample of its iterations, with its tables and queues in PostgreSQL.
import { afterAll, describe, it, vi } from 'vitest';
import { CASES } from '../../../lab/conformance/catalogue.ts';
import { failuresOf } from '../../../lab/conformance/result.ts';
import { CASES_AT_ONCE, Threads } from '../../../lab/conformance/threads.ts';
import { startPostgres } from '../../support/postgres.ts';

vi.setConfig({ maxConcurrency: CASES_AT_ONCE });

const postgres = await startPostgres(['fsync = off', 'max_connections = 200']);
const threads = new Threads();
afterAll(() => threads.close().then(postgres.close));

describe.concurrent('on PostgreSQL, a sample of the iterations', () => {
  for (const given of CASES) {
    it(`passes ${given.id}: ${given.title}`, { timeout: 300_000 }, async ({ expect }) => {
      const database = postgres.freshUrl();
      const result = await threads.run(given, { sample: true, database });
      expect(failuresOf(result)).toEqual([]);

      const schema = new URL(database).searchParams.get('schema');
      const stored = await postgres.sql(`SELECT pk FROM ${schema}.alerts`);
      const ids = result.iterations.flatMap(({ posts }) => posts.flatMap(({ status }) => status?.id ?? []));
      expect(ids.filter((id) => !stored.includes(id))).toEqual([]);
    });
  }
});
