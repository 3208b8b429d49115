import { once } from 'node:events';
import { createServer } from 'node:http';
import { Socket } from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { closeClients, createClients } from '../../store/aws/backend.ts';
import { singleReads } from '../../store/aws/dynamo-reads.ts';
import { snsTopic } from '../../store/aws/sns-topic.ts';
import { LONG_POLL_SECONDS, sqsQueue } from '../../store/aws/sqs-queue.ts';

/** Each service's first reply stops after its headers and one byte. */
async function stallingServer() {
  const tries = { dynamodb: 0, sqs: 0, sns: 0 };
  const server = createServer((request, response) => {
    const [, service] = /(\w+)\/aws4_request/.exec(request.headers.authorization);
    const body = service === 'sns' ? '<PublishResponse><PublishResult/></PublishResponse>' : '{}';
    request.resume();
    response.writeHead(200, { 'content-length': body.length });
    if (++tries[service] === 1) response.write(body[0]);
    else response.end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return { tries, port: server.address().port };
}

describe('a call to AWS', () => {
  it('is made again when its reply stops halfway, and a long poll is given its time', async () => {
    const { tries, port } = await stallingServer();
    const url = `http://127.0.0.1:${port}`;
    const clients = createClients({ dynamo: url, messaging: url });
    onTestFinished(() => closeClients(clients));

    // The silence that a request allows is noted, and then taken to have passed.
    const allowed = [];
    const { setTimeout: original } = Socket.prototype;
    const spy = vi.spyOn(Socket.prototype, 'setTimeout').mockImplementation(function (ms, onTimeout) {
      if (this.remotePort !== port || !onTimeout) return original.call(this, ms, onTimeout);
      allowed.push(ms);
      return original.call(this, 1, onTimeout);
    });
    onTestFinished(() => spy.mockRestore());

    await Promise.all([
      singleReads(clients.dynamo)('table', { pk: 'p', sk: 's' }),
      snsTopic(clients.sns, 'arn').publish('subject', {}, {}),
      sqsQueue(clients.sqs, url).receive(new AbortController().signal),
    ]);
    expect(Math.min(...Object.values(tries))).toBeGreaterThan(1);
    expect(Math.max(...allowed)).toBeGreaterThan(LONG_POLL_SECONDS * 1000);
  });
});
