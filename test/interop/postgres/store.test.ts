import { CreateQueueCommand, GetQueueAttributesCommand } from '@aws-sdk/client-sqs';
import pg from 'pg';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { awsBackend } from '../../../store/aws/backend.ts';
import { dynamoTable } from '../../../store/aws/dynamo-table.ts';
import { provision } from '../../../store/aws/provision.ts';
import { sqsQueue } from '../../../store/aws/sqs-queue.ts';
import { openPostgres } from '../../../store/postgres/backend.ts';
import { openDatabase } from '../../../store/postgres/database.ts';
import { migrate } from '../../../store/postgres/migrations.ts';
import { deadLettersOf, postgresQueue } from '../../../store/postgres/postgres-queue.ts';
import { TABLES } from '../../../store/schema.ts';
import { queueContract, tableContract } from '../../store/contract.ts';
import { keepingContract } from '../../store/keeping.ts';
import { emulatedTables } from '../../store/support.ts';
import { memoryLog } from '../../support/memory.ts';
import { startPostgres } from '../../support/postgres.ts';

// Defaults that an operator's server may have, and that must make no difference.
const server = await startPostgres(["default_transaction_isolation = 'serializable'", 'synchronous_commit = off']);
const { clients, tables } = await emulatedTables();
const database = await openDatabase(server.url, memoryLog());
const postgres = await openPostgres(server.url, memoryLog());
afterAll(async () => {
  await Promise.all([database.close(), postgres.close()]);
  await server.close();
});

async function open(url) {
  const opened = await openPostgres(url, memoryLog());
  onTestFinished(() => opened.close());
  return opened;
}

const never = new AbortController().signal;
let queues = 0;

describe('PostgreSQL', () => {
  tableContract(() => postgres.tables.alerts);
  keepingContract(async () => (await open(server.freshUrl())).tables);
  queueContract(() => {
    const name = `queue-${++queues}`;
    return {
      queue: postgresQueue(database, name, { visibilitySeconds: 1, maxReceiveCount: 2 }),
      dead: postgresQueue(database, deadLettersOf(name), { visibilitySeconds: 1, maxReceiveCount: 9 }),
    };
  });
});

describe("AWS's emulators", () => {
  tableContract(() => dynamoTable(clients.dynamo, tables.alerts, TABLES.alerts));
  keepingContract(async () => awsBackend(clients, await provision(clients, `store-${++queues}`)).tables);
  queueContract(async () => {
    const create = async (Attributes) =>
      (await clients.sqs.send(new CreateQueueCommand({ QueueName: `queue-${++queues}`, Attributes }))).QueueUrl;
    const QueueUrl = await create();
    const { Attributes } = await clients.sqs.send(
      new GetQueueAttributesCommand({ QueueUrl, AttributeNames: ['QueueArn'] }),
    );
    const RedrivePolicy = JSON.stringify({ deadLetterTargetArn: Attributes.QueueArn, maxReceiveCount: 2 });
    return {
      queue: sqsQueue(clients.sqs, await create({ VisibilityTimeout: '1', RedrivePolicy })),
      dead: sqsQueue(clients.sqs, QueueUrl),
    };
  });
});

it('queues a review once while it waits, and again once it has been taken', async () => {
  const { reviews } = (await open(server.freshUrl())).queues;
  const taken = async () => (await reviews.receive(never, 0)).map(({ body }) => JSON.parse(body).alertId).sort();
  for (const alertId of ['a', 'b', 'a']) await reviews.send([{ alertId }]);
  expect(await taken()).toEqual(['a', 'b']);
  await reviews.send([{ alertId: 'a' }]);
  expect(await taken()).toEqual(['a']);
});

describe('the schema', () => {
  it('is made once by many instances that start together, with every table', async () => {
    const url = server.freshUrl();
    const instances = await Promise.all(Array.from({ length: 6 }, () => open(url)));
    for (const name of Object.keys(TABLES)) {
      await instances[0].tables[name].overwrite({ pk: 'p', sk: 's' }, { name });
      expect((await instances[5].tables[name].get({ pk: 'p', sk: 's' })).value).toEqual({ name });
    }
  });

  it('takes only the steps that it lacks, none of a release whose last step fails, and is refused by an older one', async () => {
    const using = async (steps) => {
      const client = new pg.Client(server.url);
      await client.connect();
      await migrate(client, 'steps', steps).finally(() => client.end());
    };
    const steps = ['CREATE TABLE t (n int)', 'INSERT INTO t VALUES (1)'];
    await using(steps.slice(0, 1));
    await expect(using([...steps, 'nonsense'])).rejects.toThrow('syntax error');
    await Promise.all([using(steps), using(steps), using(steps)]);
    expect(await server.sql('SELECT count(*) FROM steps.t')).toBe('1');
    await expect(using(steps.slice(0, 1))).rejects.toThrow('has version 2, and this release knows 1');
  });

  it("leaves a later release's item as it is", async () => {
    await server.sql("INSERT INTO cbc.state VALUES ('later', '-', 'e', 99, '{}')");
    await expect(postgres.tables.state.get({ pk: 'later', sk: '-' })).rejects.toThrow('has format 99');
    await expect(postgres.tables.state.overwrite({ pk: 'later', sk: '-' }, {})).rejects.toThrow('run the release');
  });
});

it('waits for the disk whatever the default is', async () => {
  expect(await database.durable('SHOW synchronous_commit')).toEqual([{ synchronous_commit: 'on' }]);
});

it('wakes a reader in another instance, and counts what waits', async () => {
  const url = server.freshUrl();
  const [sender, reader] = [await open(url), await open(url)];
  // Longer than the test may take, so that only a notification can end it.
  const receiving = reader.queues.urgent.receive(never, 600);
  await expect
    .poll(
      () => server.sql("SELECT count(*) FROM pg_stat_activity WHERE state = 'idle' AND query ~ 'AS ms FROM .test_'"),
      { timeout: 30_000 },
    )
    .toBe('1');
  await sender.queues.urgent.send(['now']);
  expect(await receiving).toMatchObject([{ body: '"now"' }]);
  await sender.queues.posts.send([1, 2]);
  expect(await reader.depths()).toMatchObject({ posts: { waiting: 2, dead: 0 }, normal: { waiting: 0 } });
});

it.each([
  ['mysql://cbc:secret@127.0.0.1/cbc', 'must have the form'],
  ['postgres://cbc:secret/x@127.0.0.1/cbc', '%-encoded'],
  ['postgres://cbc:secret@/cbc', 'must name each host'],
  ['postgres://cbc:secret@127.0.0.1:99999/cbc', 'must name each host'],
  [`${server.url}?schema=a"b`, 'lower-case letters'],
  [`${server.url}x`, 'database "cbcx" does not exist'],
  [server.url.replace('cbc@', 'nobody:secret@'), 'role "nobody" does not exist'],
])('refuses a wrong URL with the cause, and without the password (%#)', async (url, cause) => {
  const { message } = await open(url).catch((error) => error);
  expect(message).toContain(cause);
  expect(message).not.toContain('secret');
});
