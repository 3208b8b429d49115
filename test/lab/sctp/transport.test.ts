import { execFile } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { promisify } from 'node:util';
import sctp from 'sctp';
import { describe, expect, test, vi } from 'vitest';
import { MAX_MESSAGE_BYTES } from '../../../lab/sctp/link.ts';
import { listen } from '../../../lab/sctp/listener.ts';
import { udpTransport } from '../../../lab/sctp/transport.ts';

const mme = { name: 'west-1', addresses: ['127.0.0.11'] };
const until = (condition) => vi.waitUntil(condition, { timeout: 30_000, interval: 5 });
const message = (length, mark) => new Uint8Array(Buffer.alloc(length, `${mark} `));
const same = (a, b) => a.length === b.length && a.every((bytes, i) => Buffer.compare(bytes, b[i]) === 0);

async function echo({ onTestFinished }, port = 0) {
  const closed = [];
  const listener = await listen(
    (association) => ({ message: (bytes) => association.send(bytes), closed: (reason) => closed.push(reason) }),
    port,
  );
  onTestFinished(() => listener.close());
  return { ...listener, closed };
}

async function connect({ onTestFinished }, port) {
  const got = [];
  const closed = [];
  const association = await udpTransport(() => port).connect(mme, {
    message: (bytes) => got.push(bytes),
    closed: (reason) => closed.push(reason),
  });
  onTestFinished(() => association.close());
  return { association, got, closed };
}

async function udpSocket({ onTestFinished }) {
  const socket = createSocket({ type: 'udp4', recvBufferSize: 2 ** 20 }).bind(0, '127.0.0.1');
  await once(socket, 'listening');
  onTestFinished(() => void socket.close());
  return socket;
}

/** Stands between one client and a listener, and forwards the datagrams that `passes`. */
async function relay(context, port, passes) {
  const socket = await udpSocket(context);
  let client = 0;
  socket.on('message', (datagram, from) => {
    if (from.port !== port) client = from.port;
    if (passes(datagram)) socket.send(datagram, from.port === port ? client : port, '127.0.0.1');
  });
  return socket.address().port;
}

async function roundTrip({ association, got }, messages) {
  for (const bytes of messages) association.send(bytes);
  await until(() => got.length >= messages.length);
  return same(got.splice(0), messages);
}

describe.concurrent('SCTP over UDP', () => {
  test('carries messages of every size whole', async (context) => {
    const client = await connect(context, (await echo(context)).port);
    const sizes = [1, 2, 3, 4, 8127, 8128, 8129, 16_256, 65_536, 460_000, 1_000_000];
    context.expect(await roundTrip(client, sizes.map(message))).toBe(true);
  });

  test('keeps the bursts of two connectors apart and in order', async (context) => {
    const { port } = await echo(context);
    const burst = (name) => Array.from({ length: 2000 }, (_, i) => message(i % 200 ? 20 + i : 100_000, name + i));
    const results = ['a', 'b'].map(async (name) => roundTrip(await connect(context, port), burst(name)));
    context.expect(await Promise.all(results)).toEqual([true, true]);
  });

  test('recovers what the network drops', async (context) => {
    let count = 0;
    const port = await relay(context, (await echo(context)).port, () => ++count % 20 !== 0);
    const messages = Array.from({ length: 30 }, (_, i) => message(i % 3 ? 500 : 40_000, i));
    context.expect(await roundTrip(await connect(context, port), messages)).toBe(true);
    context.expect(count).toBeGreaterThan(100);
  });

  test('uses port 29168, stream 0 and payload protocol 24', async (context) => {
    const seen = [];
    const port = await relay(context, (await echo(context)).port, (datagram) => seen.push(datagram));
    await roundTrip(await connect(context, port), [message(5, 'x')]);
    const data = seen.find((datagram) => datagram[12] === 0);
    context.expect([...new Set(seen.map((datagram) => datagram[12]))].slice(0, 4)).toEqual([1, 2, 10, 11]);
    context.expect([data.readUInt16BE(2), data.readUInt16BE(20), data.readUInt32BE(24)]).toEqual([29_168, 0, 24]);
  });

  test("serves a client that uses the package's own sockets", async (context) => {
    const udpPeer = { address: '127.0.0.1', port: (await echo(context)).port };
    const socket = sctp.connect({ port: 29_168, ppid: 24, udpTransport: await udpSocket(context), udpPeer });
    await once(socket, 'connect');
    socket.write('hello');
    context.expect(String(await once(socket, 'data'))).toBe('hello');
    socket.destroy();
  });

  test('resolves before a message that the MME sends at once', async (context) => {
    const listener = await listen((association) => {
      association.send(message(3, 'x'));
      return { message() {}, closed() {} };
    });
    context.onTestFinished(() => listener.close());
    const order = [];
    const association = await udpTransport(() => listener.port).connect(mme, {
      message: () => order.push('message'),
      closed() {},
    });
    order.push('up');
    await until(() => order.length === 2);
    association.close();
    context.expect(order).toEqual(['up', 'message']);
  });

  test('tells the peer of a close, and not the one who closed', async (context) => {
    const server = await echo(context);
    const { association, closed } = await connect(context, server.port);
    association.close();
    association.close();
    await until(() => server.closed.length > 0);
    context.expect([server.closed, closed]).toEqual([['the peer aborted the association'], []]);
    context.expect(() => association.send(message(1, 'x'))).toThrow('has ended');
  });

  test('aborts and refuses while unreachable, and then works again', async (context) => {
    const server = await echo(context);
    const { closed } = await connect(context, server.port);
    server.setReachable(false);
    await context.expect(connect(context, server.port)).rejects.toThrow('refused');
    context.expect(closed).toEqual(['the peer aborted the association']);
    server.setReachable(true);
    context.expect(await roundTrip(await connect(context, server.port), [message(9, 'x')])).toBe(true);
  });

  test('notices at both ends that the other has vanished, and keeps an idle association', async (context) => {
    const server = await echo(context);
    const idle = await connect(context, server.port);
    let open = true;
    const { closed } = await connect(context, await relay(context, server.port, () => open));
    open = false;
    await until(() => closed.length > 0 && server.closed.length > 0);
    context.expect([...closed, ...server.closed]).toEqual(Array(2).fill('the peer answered none of 8 heartbeats'));
    context.expect(await roundTrip(idle, [message(9, 'x')])).toBe(true);
  });

  test('notices that the MME was restarted unseen', async (context) => {
    const first = await echo(context);
    let open = true;
    const { closed } = await connect(context, await relay(context, first.port, () => open));
    open = false;
    await first.close();
    await echo(context, first.port);
    open = true;
    await until(() => closed.length > 0);
    context.expect(closed).toEqual(['the peer aborted the association']);
  });

  test('rejects when the MME is unknown, gone or silent', async (context) => {
    await context.expect(connect(context, undefined)).rejects.toThrow('no simulated MME is named west-1');
    const gone = await echo(context);
    await gone.close();
    await context.expect(connect(context, gone.port)).rejects.toThrow(`UDP port ${gone.port}`);
    await context.expect(connect(context, (await udpSocket(context)).address().port)).rejects.toThrow('no answer');
  });

  test('refuses a message that is empty or too long, and drops datagrams that are not SCTP', async (context) => {
    const { port } = await echo(context);
    const client = await connect(context, port);
    context.expect(() => client.association.send(new Uint8Array(0))).toThrow(RangeError);
    context.expect(() => client.association.send(new Uint8Array(MAX_MESSAGE_BYTES + 1))).toThrow(RangeError);
    const socket = await udpSocket(context);
    const shortInit = new sctp.Packet({ src_port: 5, dst_port: 29_168, v_tag: 0 }, [Buffer.of(1, 0, 0, 4)]).toBuffer();
    for (const datagram of [message(9, 'x'), message(99, 'x'), shortInit]) socket.send(datagram, port, '127.0.0.1');
    context.expect(await roundTrip(client, [message(9, 'x')])).toBe(true);
  });
});

test('lets the process end after a close in the middle of a message', async () => {
  const script = `
    import { listen } from '${new URL('../../../lab/sctp/listener.ts', import.meta.url)}';
    import { udpTransport } from '${new URL('../../../lab/sctp/transport.ts', import.meta.url)}';
    const events = { message() {}, closed() {} };
    const listener = await listen(() => events);
    const association = await udpTransport(() => listener.port).connect({ name: 'west-1' }, events);
    association.send(new Uint8Array(460000));
    await listener.close();
    console.log('closed');`;
  const run = promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], { timeout: 30_000 });
  expect(await run).toEqual({ stdout: 'closed\n', stderr: '' });
});
