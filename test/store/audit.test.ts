import { describe, expect, it } from 'vitest';
import { audit, EVENTS_AN_ITEM } from '../../store/audit.ts';
import { dynamoTable } from '../../store/aws/dynamo-table.ts';
import { TABLES } from '../../store/schema.ts';
import { emulatedTables } from './support.ts';

const { clients, tables } = await emulatedTables();
const name = tables.audit;

describe('a trail of large items', () => {
  it("is read whole, and no page fetches more than one of DynamoDB's pages beyond its own", async () => {
    let fetched = 0;
    async function send(command) {
      const reply = await clients.dynamo.send(command);
      fetched += reply.Items?.length ?? 0;
      return reply;
    }
    const trail = audit(dynamoTable({ send }, name, TABLES.audit));
    // Some 250 KB an item: nine fill a page of the trail, and at most five one of DynamoDB's.
    const times = Array.from({ length: 24 * EVENTS_AN_ITEM }, (_, at) => at);
    await trail.append(
      'a',
      times.map((at) => ({ at, type: 'no-response', detail: 'x'.repeat(5000) })),
    );

    const read = [];
    let after: string | undefined;
    do {
      fetched = 0;
      const { events, next } = await trail.read('a', after);
      expect(fetched - events.length / EVENTS_AN_ITEM).toBeLessThanOrEqual(5);
      read.push(...events.map(({ at }) => at));
      after = next;
    } while (after);
    expect(read).toEqual(times);
  });
});
