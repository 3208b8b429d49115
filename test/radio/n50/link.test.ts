import { once } from 'node:events';
import { connect } from 'node:http2';
import { createServer } from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { MAX_BODY_BYTES } from '../../../radio/n50/http.ts';
import { requestOn } from '../../../radio/n50/streams.ts';
import { amfFor } from '../../support/amf.ts';
import { NRF } from '../../support/generations.ts';

const until = (read) => expect.poll(read, { timeout: 40_000, interval: 10 });

/** Posts to the URL that the AMF was given for restarts and failures. */
async function callBack({ requests }, { from = '127.0.0.1', path = undefined, body = Buffer.from('{}') } = {}) {
  const { body: subscription } = requests().find((request) => `${Buffer.from(request.body)}`.includes('PWS-RF'));
  const url = new URL(JSON.parse(Buffer.from(subscription)).n2NotifyCallbackUri);
  const session = connect(url.origin, { localAddress: from }).on('error', () => undefined);
  onTestFinished(() => session.destroy());
  const headers = { ':method': 'POST', ':path': path ?? url.pathname };
  return requestOn(session, { headers, body }, 30_000).then(
    (reply) => Number(reply.headers[':status']),
    () => 'cut off',
  );
}

describe('a link to an AMF', () => {
  it('keeps a Stop behind the write that it ends', async () => {
    const amf = await amfFor();
    const { link, heard } = await amf.connect();
    link.send(amf.orders.write);
    link.send(amf.orders.stop);
    await until(() => heard.filter(([name]) => name === 'indicated').length).toBe(2);
    expect(heard.filter(([name]) => name === 'replied').map(([, { procedure }]) => procedure)).toEqual([
      'write',
      'stop',
    ]);
    expect(amf.simulator.air()).toEqual([]);
  });

  it('does not send a write that waited its turn while the process stood still', async () => {
    const amf = await amfFor();
    const { link, names } = await amf.connect();
    link.send(amf.orders.stop);
    link.send(amf.orders.write);
    const clock = vi.spyOn(performance, 'now').mockReturnValue(performance.now() + 3_600_000);
    onTestFinished(() => clock.mockRestore());
    await until(names).toContain('unanswered');
    expect(amf.simulator.air()).toEqual([]);
  });

  it('finds out within a minute that an idle AMF has forgotten its subscriptions', async () => {
    const amf = await amfFor();
    const intervals = vi.spyOn(globalThis, 'setInterval');
    onTestFinished(() => intervals.mockRestore());
    const { names } = await amf.connect();
    const [everyMinute] = intervals.mock.calls.find(([, ms]) => ms === 60_000);
    amf.simulator.setFaults({ forgetfulAmfs: ['east-1'] });
    everyMinute();
    await until(names).toEqual(['reportsMissed']);
    amf.simulator.restart('293-41-5');
    await until(names).toEqual(['reportsMissed', 'restarted']);
  });

  it('asks for a token once, and again when the AMF refuses it', async () => {
    const amf = await amfFor({ hasNrf: true });
    const { link, names } = await amf.connect();
    const asked = () => amf.requests().filter(({ headers }) => headers[':path'] === '/oauth2/token').length;
    link.send(amf.orders.write);
    await until(names).toContain('replied');
    expect(asked()).toBe(1);
    amf.simulator.setFaults({ forgetfulAmfs: ['east-1'] });
    link.send(amf.orders.stop);
    await until(() => amf.simulator.air()).toEqual([]);
    expect(asked()).toBe(2);
  });

  it('does not come up without a token, and names the NRF', async () => {
    const server = createServer((socket) => socket.destroy());
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${server.address().port}`;
    const amf = await amfFor({ hasNrf: true });
    await expect(amf.connect({ pool: { nrf: { ...NRF, url } } })).rejects.toThrow(`the NRF at ${url} gave no token`);
  });

  it('still broadcasts when its callback port is taken, and says what goes unheard', async () => {
    const server = createServer();
    onTestFinished(() => void server.close());
    await once(server.listen(0, '127.0.0.1'), 'listening');
    const amf = await amfFor();
    const { link, heard } = await amf.connect({ pool: { callbackPort: server.address().port } });
    link.send(amf.orders.write);
    await until(() => amf.simulator.air()).toHaveLength(1);
    await until(() => heard).toContainEqual(['hindered', expect.stringMatching(/go unheard.*EADDRINUSE/)]);
  });

  it('takes its subscriptions away when it closes', async () => {
    const amf = await amfFor();
    await (await amf.connect()).driver.close();
    expect(amf.requests().map(({ headers }) => headers[':method'])).toEqual(['POST', 'POST', 'DELETE', 'DELETE']);
  });
});

describe('a call back', () => {
  it('is turned away at a path that no AMF was given', async () => {
    const amf = await amfFor();
    const { heard } = await amf.connect();
    expect([await callBack(amf, { path: '/n50/guess' }), heard]).toEqual([404, []]);
  });

  it.skipIf(process.platform !== 'linux')('is turned away from an address that is not the AMF’s', async () => {
    const amf = await amfFor();
    const { heard } = await amf.connect();
    expect(await callBack(amf, { from: '127.0.0.99' })).toBe(403);
    expect(heard).toEqual([['faulty', { detail: expect.stringContaining('127.0.0.99') }], ['reportsMissed']]);
  });

  it.each([
    ['is not a notification', Buffer.from('{}'), 400, 'n2InfoContainer'],
    ['is too long', Buffer.alloc(MAX_BODY_BYTES + 1), 'cut off', 'octets'],
  ])('that %s is a fault, and may have hidden a restart', async (_, body, status, words) => {
    const amf = await amfFor();
    const { heard } = await amf.connect();
    expect(await callBack(amf, { body })).toBe(status);
    await until(() => heard).toEqual([['faulty', { detail: expect.stringContaining(words) }], ['reportsMissed']]);
  });
});
