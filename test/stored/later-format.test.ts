// What a later release has stored or queued, as this one meets it during a deployment or after a rollback.
import { GetItemCommand, PutItemCommand } from '@aws-sdk/client-dynamodb';
import { describe, expect, it, onTestFinished } from 'vitest';
import { pollJobs } from '../../connector/jobs.ts';
import { lambdaContext } from '../../lab/stack/lambda-runtime.ts';
import { postHandler, reviewHandler } from '../../lambdas/queues.ts';
import { awsBackend, closeClients, createClients } from '../../store/aws/backend.ts';
import { intercepted, memoryLog, memoryServices } from '../support/memory.ts';
import { stackFor, until } from '../support/stack.ts';

const refusal = (reads) => `has format 3, and this release reads ${reads}; run the release that wrote it`;
const body = JSON.stringify({ format: 3, alertId: 'a', pool: 'west' });

describe('a job of a later format', () => {
  it('is left in its queue by the connector, which says why', async () => {
    const log = memoryLog();
    const done = new AbortController();
    const calls = [];
    const receive = async () => {
      done.abort();
      return [{ body, delete: () => calls.push('delete'), hideFor: () => calls.push('hide') }];
    };
    await pollJobs({ receive }, () => calls.push('take'), log, done.signal);
    expect([calls, log.entries]).toMatchObject([[], [{ level: 'error', reason: `the job ${refusal(1)}` }]]);
  });

  it.each([reviewHandler, postHandler])('is left in its queue by %o, which says why', async (handler) => {
    const services = await memoryServices();
    const reply = await handler(services)({ Records: [{ messageId: 'm', body, attributes: {} }] }, lambdaContext());
    expect(reply).toEqual({ batchItemFailures: [{ itemIdentifier: 'm' }] });
    expect(services.log.entries).toMatchObject([{ reason: `the job ${refusal(1)}` }]);
  });
});

describe('an item of a later format', () => {
  it('is not overwritten, and its job is given back for a connector that can read it', async () => {
    let timesTaken = 0;
    const counting = (backend) =>
      intercepted(backend, async (name, call) => {
        const result = await call();
        if (name === 'normal.receive') timesTaken = Math.max(timesTaken, ...result.map((job) => job.receiveCount));
        return result;
      });
    const stack = await stackFor({ connectors: 0, intercept: counting });
    const { id } = await stack.send({}, 0);
    const { endpoints, resources } = await stack.json('GET', '/lab/resources');
    const clients = createClients(endpoints);
    onTestFinished(() => closeClients(clients));
    const TableName = resources.tables.state;
    const Key = { pk: { S: `delivery#${id}` }, sk: { S: 'west' } };
    const Item = { ...Key, etag: { S: 'e' }, format: { N: '3' } };
    await clients.dynamo.send(new PutItemCommand({ TableName, Item }));

    await stack.addConnector();
    await until(() => timesTaken).toBeGreaterThan(2);
    await expect(
      awsBackend(clients, resources).tables.state.overwrite({ pk: Key.pk.S, sk: 'west' }, {}),
    ).rejects.toThrow('run the release that wrote it');
    expect(stack.log.entries).toContainEqual(
      expect.objectContaining({ reason: `the item ${Key.pk.S} west ${refusal(2)}` }),
    );
    expect((await clients.dynamo.send(new GetItemCommand({ TableName, Key }))).Item).toEqual(Item);
    expect(stack.requests()).toEqual([]);
  });
});
