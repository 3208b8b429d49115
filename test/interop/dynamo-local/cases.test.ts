// Every acceptance case, in a sample of its iterations, with its tables in DynamoDB Local.
import { afterAll, describe, it, vi } from 'vitest';
import { CASES } from '../../../lab/conformance/catalogue.ts';
import { failuresOf } from '../../../lab/conformance/result.ts';
import { CASES_AT_ONCE, Threads } from '../../../lab/conformance/threads.ts';
import { scanTables } from '../../stored/data-set.ts';
import { startDynamoLocal } from './start.ts';

vi.setConfig({ maxConcurrency: CASES_AT_ONCE });

const local = await startDynamoLocal();
const threads = new Threads();
afterAll(() => threads.close().then(local.close));

describe.concurrent('on DynamoDB Local, a sample of the iterations', () => {
  for (const given of CASES) {
    it(`passes ${given.id}: ${given.title}`, { timeout: 300_000 }, async ({ expect }) => {
      const result = await threads.run(given, { sample: true, dynamo: { endpoint: local.endpoint, prefix: given.id } });
      expect(failuresOf(result)).toEqual([]);

      const { alerts } = await scanTables(local.dynamo, { alerts: `${given.id}-alerts` });
      const ids = result.iterations.flatMap(({ posts }) => posts.flatMap(({ status }) => status?.id ?? []));
      // An Alert that came after its Cancel leaves an item with no broadcast, and no reply gives its id.
      const sent = alerts.filter(({ broadcasts }) => broadcasts?.L.length > 0);
      expect(sent.map(({ id }) => id.S)).toEqual([...new Set(ids)].sort());
    });
  }
});
