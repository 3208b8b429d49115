// A driver on real sockets, with a peer that says whatever a test gives it.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { cellSet } from '../../core/cells/cell-set.ts';
import { formatCell, parseCell } from '../../core/cells/ids.ts';
import { drivers } from '../../radio/drivers.ts';

export const until = (read) => expect.poll(read, { timeout: 20_000, interval: 5 });
export const setOf = (names) => cellSet(names.map((name) => parseCell(name)));
export const namesOf = (cells) => Array.from(cells, formatCell);

/** Keeps what comes, as `socket.got` in hexadecimal. */
function kept(socket) {
  onTestFinished(() => socket.destroy());
  const keep = (chunk) => {
    socket.got += chunk.toString('hex');
  };
  return Object.assign(socket, { got: '' })
    .on('data', keep)
    .on('error', () => undefined);
}

export async function listener(port = 0) {
  const sockets = [];
  const server = createServer((socket) => sockets.push(kept(socket))).listen(port, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close());
  return { server, sockets, port: server.address().port };
}

export async function unusedPort() {
  const { server, port } = await listener();
  await once(server.close(), 'close');
  return port;
}

/** Calls until somebody listens. */
export async function call(port) {
  for (;;) {
    const socket = kept(connect(port, '127.0.0.1'));
    if (await once(socket, 'connect').catch(() => false)) return socket;
  }
}

/** `heard` has each event of its links as `[name, ...values]`. */
export function driverFor(pool, cells) {
  const [heard, warnings] = [[], []];
  const driver = drivers({ tcp: { log: { warn: (message, fields) => warnings.push({ message, ...fields }) } } })(pool);
  const closing = new AbortController();
  onTestFinished(() => {
    closing.abort();
    return driver.close();
  });
  const told =
    (name) =>
    (...values) =>
      heard.push([name, ...values]);
  const events = new Proxy(
    {},
    { get: (_, name) => (name === 'poolCells' ? async () => ({ cells: setOf(cells) }) : told(name)) },
  );
  return {
    heard,
    warnings,
    names: () => heard.map(([name]) => name),
    async connect(peer) {
      const link = await driver.connect(
        { name: 'peer', addresses: ['127.0.0.1'], ...peer },
        pool,
        events,
        closing.signal,
      );
      onTestFinished(() => link.close());
      return link;
    },
  };
}
