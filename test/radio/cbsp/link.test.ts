import { once } from 'node:events';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { listenAsBsc } from '../../../lab/simulator/cbsp/listener.ts';
import { encodeCbsp } from '../../../radio/cbsp/codec.ts';
import { call, driverFor, listener, namesOf, setOf, until, unusedPort } from '../tcp.ts';

const POOL = { protocol: 'cbsp' };
const CELLS = ['gsm:001-01-23-1', 'gsm:001-01-23-2', 'gsm:001-01-24-1'];
const bytes = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

/** As osmo-bsc 1.9.0 sent it. */
const RESTART = bytes('13 000008 04 0001 06 16 00 0d 01');

async function dialled() {
  const driver = driverFor(POOL, CELLS);
  const { port, sockets } = await listener();
  await driver.connect({ port });
  await until(() => sockets).toHaveLength(1);
  return { ...driver, bsc: sockets[0] };
}

describe('a BSC', () => {
  it('is understood however TCP cuts its messages, and however it names its cells', async () => {
    const { bsc, heard } = await dialled();
    const failure = encodeCbsp({
      type: 'Failure',
      failures: [
        { lac: 24, cause: 10 },
        { lac: 23, ci: 2, cause: 10 },
      ],
    });
    bsc.write(Buffer.concat([failure, RESTART.subarray(0, 3)]));
    await until(() => heard).toHaveLength(1);
    bsc.write(RESTART.subarray(3));
    await until(() => heard).toEqual([
      ['failed', setOf(CELLS.slice(1))],
      ['restarted', { cells: setOf(CELLS) }],
    ]);
  });

  it('gives each cell its own outcome', async () => {
    const { bsc, heard } = await dialled();
    const failures = [
      { lac: 23, ci: 2, cause: 13 },
      { lac: 24, cause: 6 },
    ];
    bsc.write(
      encodeCbsp({
        type: 'WriteReplaceFailure',
        messageId: 4370,
        newSerial: 16,
        failures,
        cells: [{ ci: 1 }],
        channel: 0,
      }),
    );
    await until(() => heard).toMatchObject([['replied', { procedure: 'write', messageId: 4370, serial: 16 }, {}]]);
    const verdicts = heard[0][2].cells({ cells: setOf(CELLS) });
    expect(verdicts.map(({ outcome, cells }) => [outcome, ...namesOf(cells)])).toEqual([
      ['accepted', CELLS[0]],
      ['duplicate', CELLS[1]],
      ['unavailable', CELLS[2]],
    ]);
  });

  it('is told of a reply that cannot be read, whose request counts as unanswered, and keeps its link', async () => {
    const { bsc, heard, names } = await dialled();
    bsc.write(Buffer.concat([bytes('05 000009 0e 1112 02 0010 08 ffff'), RESTART]));
    await until(names).toEqual(['faulty', 'restarted']);
    expect(heard[0][1]).toMatchObject({ about: { procedure: 'stop', messageId: 4370, serial: 16 }, lost: 'reply' });
    await until(() => bsc.got).toBe('150000080b010e1112020010');
  });

  it('is cut off as soon as it claims too long a message', async () => {
    const { bsc, heard, names } = await dialled();
    bsc.write(bytes('13 ffffff'));
    await until(names).toEqual(['faulty', 'reportsMissed', 'closed']);
    expect(heard[0][1].detail).toBe('RESTART: it claims 16777219 octets, and 200000 are allowed');
  });

  it('is given up when it answers no keep-alive, and not before', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => vi.useRealTimers());
    const driver = driverFor(POOL, CELLS);
    const { port, server } = await listener();
    const [[bsc]] = await Promise.all([once(server, 'connection'), driver.connect({ port })]);
    vi.advanceTimersByTime(20_000);
    // The BSC's own keep-alive is answered, which shows that its answer to ours has been read.
    bsc.write(bytes('17 000000 16 000002 18 0a'));
    while (!bsc.got.endsWith('17000000')) await once(bsc, 'data');
    expect(bsc.got).toBe(`${'16000002180a'.repeat(2)}17000000`);
    vi.advanceTimersByTime(20_000);
    expect(driver.heard).toEqual([]);
    vi.advanceTimersByTime(10_000);
    expect(driver.heard).toEqual([['closed', 'the BSC answered none of 2 keep-alives']]);
  });
});

describe('a BSC that dials in', () => {
  it('has its call taken, and a second call ends the first', async () => {
    const { connect, names } = driverFor(POOL, CELLS);
    const peer = { dialsIn: true, cbcPort: await unusedPort() };
    const linked = connect(peer);
    const simulated = await listenAsBsc(
      (association) => {
        association.send(RESTART);
        return { message() {}, closed() {} };
      },
      { addresses: ['127.0.0.1'], ...peer },
    );
    onTestFinished(simulated.close);
    await linked;
    await until(names).toEqual(['restarted']);

    (await call(peer.cbcPort)).write(RESTART);
    await until(names).toEqual(['restarted', 'closed']);
    await simulated.close();
    await connect(peer);
    await until(names).toEqual(['restarted', 'closed', 'restarted']);
  });

  it('is turned away from an address that network.json does not give', async () => {
    const { connect, heard, warnings } = driverFor(POOL, CELLS);
    const cbcPort = await unusedPort();
    connect({ addresses: ['127.0.0.9'], dialsIn: true, cbcPort }).catch(() => undefined);
    for (let calls = 0; calls < 2; calls++) {
      const stranger = await call(cbcPort);
      stranger.write(RESTART);
      await until(() => stranger.destroyed).toBe(true);
    }
    expect(heard).toEqual([]);
    expect(warnings).toEqual([{ message: expect.stringContaining('turned away'), caller: '127.0.0.1', port: cbcPort }]);
  });
});
