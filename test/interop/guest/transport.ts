// The transport alone, against an MME that sends back whatever it gets.
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { listenOnKernel } from '../../../lab/sctp/kernel-listener.ts';
import { SctpSocket } from '../../../radio/sbcap/kernel/socket.ts';
import { kernelTransport } from '../../../radio/sbcap/kernel/transport.ts';
import { SBCAP_PORT } from '../../../radio/sbcap/transport.ts';
import { memoryLog } from '../../support/memory.ts';
import { associationsOfCbc, blackHole, dataChunksSent, NOT_ROOT, sh, until } from './tools.ts';

const messageOf = (attempt) =>
  Promise.try(attempt).then(
    () => 'no error',
    (error) => error.message,
  );

async function echoAt(...addresses) {
  const listener = await listenOnKernel({ name: 'echo', addresses }, (association) => ({
    message: (bytes) => association.send(bytes),
    closed: () => undefined,
  }));
  return { ...listener, [Symbol.asyncDispose]: listener.close };
}

async function connect(addresses, localAddresses?) {
  const log = memoryLog();
  const received = [];
  const endings = [];
  const association = await kernelTransport({ localAddresses, log }).connect(
    { name: 'echo', addresses },
    { message: (bytes) => received.push(bytes), closed: (reason) => endings.push(reason) },
  );
  const send = (bytes) => association.send(bytes);
  async function echo(text) {
    send(Buffer.from(text));
    return String(await until(() => received.shift()));
  }
  return { log, received, endings, send, echo, [Symbol.dispose]: () => association.close() };
}

/** With no CAP_NET_ADMIN, as in the container. The socket is made before the first `await`. */
function connectUnprivileged(addresses) {
  process.seteuid(NOT_ROOT);
  try {
    return connect(addresses);
  } finally {
    process.seteuid(0);
  }
}

async function timeToNotice(link, lost) {
  await link.echo('alive');
  using _ = blackHole(...lost);
  const since = performance.now();
  await until(() => link.endings.length);
  return { seconds: (performance.now() - since) / 1000, endings: link.endings };
}

const largest = () => readFileSync('/lab/write-65535-cells.bin');

export const transportScenarios = {
  async smallBuffer() {
    await using _ = await echoAt('127.0.1.1');
    using link = await connectUnprivileged(['127.0.1.1']);
    const error = await messageOf(() => link.send(largest()));
    return { error, log: link.log.entries, after: await link.echo('still up') };
  },

  async largest() {
    sh('sysctl -w net.core.wmem_max=1048576 net.core.rmem_max=1048576');
    await using _ = await echoAt('127.0.1.2');
    using link = await connectUnprivileged(['127.0.1.2']);
    const before = dataChunksSent();
    link.send(largest());
    const echoed = await until(() => link.received[0]);
    return {
      isIntact: largest().equals(echoed),
      chunksEachWay: (dataChunksSent() - before) / 2,
      log: link.log.entries,
    };
  },

  async burst() {
    await using _ = await echoAt('127.0.1.3');
    using link = await connect(['127.0.1.3']);
    // More than twice the send buffer, with small ones between that would fit where a large one does not.
    const sent = Array.from({ length: 24 }, (_, i) => Buffer.alloc(i % 2 ? 10 : 460_000, i));
    for (const bytes of sent) link.send(bytes);
    await until(() => link.received.length === sent.length);
    return link.received.map((bytes) => sent.findIndex((one) => one.equals(bytes)));
  },

  async localAddresses() {
    await using _ = await echoAt('127.0.1.4', '::1');
    await until(() => associationsOfCbc().length === 0);
    using link = await connect(['127.0.1.4', '::1'], ['127.0.2.1', '127.0.2.2', '::1']);
    const [{ addresses }] = associationsOfCbc();
    await link.echo('first');
    using _lost = blackHole('127.0.1.4', '127.0.2.1', '127.0.2.2');
    const foreign = await messageOf(() => kernelTransport({ localAddresses: ['192.0.2.1'], log: memoryLog() }));
    return { addresses, after: await link.echo('over IPv6'), endings: link.endings, foreign };
  },

  async firstAddressDead() {
    await using _ = await echoAt('127.0.1.5', '127.0.1.6');
    using _lost = blackHole('127.0.1.5');
    using link = await connect(['127.0.1.5', '127.0.1.6']);
    return { echoed: await link.echo('by the second'), death: await timeToNotice(link, ['127.0.1.6']) };
  },

  async deadPeer() {
    const deaths = [];
    const peers = [
      { addresses: ['127.0.1.7'], mistaken: [] },
      { addresses: ['127.0.1.8', '127.0.1.9'], mistaken: [] },
      // These raise the kernel's limit of errors, and never add to its count.
      { addresses: ['127.0.1.14'], mistaken: ['127.0.1.15', '127.0.1.16', '127.0.1.17'] },
    ];
    for (const { addresses, mistaken } of peers) {
      await using _ = await echoAt(...addresses);
      using link = await connect([...addresses, ...mistaken]);
      deaths.push(await timeToNotice(link, addresses));
    }
    return deaths;
  },

  async idle() {
    const addresses = ['127.0.1.20', '127.0.1.21', '127.0.1.22', '127.0.1.23'];
    await using _ = await echoAt(...addresses);
    using link = await connect(addresses);
    await link.echo('alive');
    using _lost = blackHole(...addresses.slice(0, 3));
    // The guest skips the time in which it has nothing to do.
    await sleep(120_000);
    return { endings: link.endings, after: await link.echo('still up') };
  },

  /** RFC 9260, 5.2.4: the peer loses its state unseen, and sends INIT to an association that we still hold. */
  async peerRestart() {
    await using mme = await echoAt('127.0.1.10');
    using link = await connect(['127.0.1.10'], ['127.0.2.10']);
    await link.echo('alive');
    const { port } = associationsOfCbc().find(({ addresses }) => addresses.includes('127.0.2.10'));
    let reborn;
    {
      using _ = blackHole('127.0.2.10');
      mme.setReachable(false);
      reborn = SctpSocket.open(['127.0.1.10'], SBCAP_PORT, 1);
      reborn.connect(['127.0.2.10'], port).catch(() => undefined);
    }
    await until(() => link.endings.length);
    reborn.abort();
    return link.endings;
  },

  async noAssociation() {
    using _ = blackHole('127.0.1.12');
    const since = performance.now();
    const errors = [
      await messageOf(() => connect(['127.0.1.11'])),
      await messageOf(() => connect(['127.0.1.12'], ['127.0.2.1'])),
      await messageOf(() => connect(['127.0.1.12'])),
      await messageOf(() => connect(['::1'], ['127.0.2.1'])),
    ];
    return { errors, seconds: (performance.now() - since) / 1000 };
  },

  async descriptors() {
    const count = () => readdirSync('/proc/self/fd').length;
    const before = count();
    const endings = [];
    for (let i = 0; i < 10; i++) {
      await messageOf(() => connect(['127.0.1.13']));
      const mme = await echoAt('127.0.1.13');
      const link = await connect(['127.0.1.13']);
      await link.echo('alive');
      if (i % 3 === 0) link[Symbol.dispose]();
      if (i % 3 === 1) mme.setReachable(false);
      await mme.close();
      if (i % 3 !== 0) await until(() => link.endings.length);
      endings.push(link.endings);
    }
    return { leaked: count() - before, endings };
  },
};
