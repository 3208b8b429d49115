import { once } from 'node:events';
import { describe, expect, it, onTestFinished } from 'vitest';
import { listenAsRnc } from '../../../lab/simulator/sabp/listener.ts';
import { SABP } from '../../../radio/sabp/codec.ts';
import { call, driverFor, listener, setOf, until, unusedPort } from '../tcp.ts';

const POOL = { protocol: 'sabp' };
const AREAS = Array.from({ length: 3000 }, (_, i) => `umts:310-026-7-${i}`);
const FEW = setOf(AREAS.slice(0, 2));

describe('an RNC', () => {
  it('reports failures and restarts on calls of its own, in fragments if they are long', async () => {
    const { connect, heard } = driverFor(POOL, AREAS);
    const peer = { addresses: ['127.0.0.1'], port: 0, cbcPort: await unusedPort() };
    const accepted = Promise.withResolvers();
    const rnc = await listenAsRnc((association) => {
      accepted.resolve(association);
      return { message() {}, closed() {} };
    }, peer);
    onTestFinished(rnc.close);
    await connect({ ...peer, port: rnc.port });
    const { send } = await accepted.promise;
    send(SABP.encode({ type: 'Failure', areas: [...FEW] }));
    send(SABP.encode({ type: 'Restart', areas: [...setOf([...AREAS, 'umts:310-026-8-1'])] }));
    await until(() => heard.length).toBe(2);
    expect(heard).toEqual([
      ['failed', FEW],
      ['restarted', { cells: setOf(AREAS) }],
    ]);
  });

  it('keeps its link when a call of its own is no SABP, and what it may have said is made up for', async () => {
    const { connect, names } = driverFor(POOL, AREAS);
    const [{ port }, cbcPort] = [await listener(), await unusedPort()];
    await connect({ port, cbcPort });
    const own = await call(cbcPort);
    own.write(Buffer.from('000440ff00', 'hex'));
    await until(() => own.destroyed).toBe(true);
    expect(names()).toEqual(['faulty', 'reportsMissed']);
  });

  it('is cut off when a message grows past 2 MiB', async () => {
    const { connect, names } = driverFor(POOL, AREAS);
    const { port, server } = await listener();
    const [[rnc]] = await Promise.all([once(server, 'connection'), connect({ port, cbcPort: await unusedPort() })]);
    const fragment = Buffer.alloc(1 + 65_536).fill(0xc4, 0, 1);
    rnc.write(Buffer.concat([Buffer.of(0x20, 0, 0), ...Array(33).fill(fragment)]));
    await until(names).toEqual(['faulty', 'closed']);
  });

  it('is linked though another process has the port for its calls, and is heard once that is free', async () => {
    const { connect, names, warnings } = driverFor(POOL, AREAS);
    const [{ port }, other] = [await listener(), await listener()];
    await connect({ port, cbcPort: other.port });
    expect(warnings).toMatchObject([{ reason: expect.stringContaining('free that port, or give it another cbcPort') }]);
    other.server.close();
    await until(names).toEqual(['reportsMissed']);
    (await call(other.port)).end(SABP.encode({ type: 'Restart', areas: [...FEW] }));
    await until(names).toEqual(['reportsMissed', 'restarted']);
  });
});
