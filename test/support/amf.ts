// One simulated AMF on real sockets, and a link to it whose events are kept.
import { onTestFinished } from 'vitest';
import { cellSet } from '../../core/cells/cell-set.ts';
import { listenAsAmf } from '../../lab/simulator/n50/listener.ts';
import { unpack } from '../../lab/simulator/n50/packed.ts';
import { startMmes } from '../../lab/simulator/simulator.ts';
import { n50Driver } from '../../radio/n50/driver.ts';
import { http2 } from '../../radio/n50/http2.ts';
import { generationNetwork, NRF } from './generations.ts';

const EVENTS = [
  'replied',
  'unanswered',
  'indicated',
  'restarted',
  'failed',
  'reportsMissed',
  'faulty',
  'hindered',
  'closed',
];

export async function amfFor({ tls = undefined, hasNrf = false } = {}) {
  const network = generationNetwork({ pool: () => (hasNrf ? { nrf: NRF } : {}) });
  let url;
  const simulator = await startMmes({ ...network, now: Date.now }, async ({ name }, accept) => {
    const listener = await listenAsAmf(accept, { tls });
    if (name === 'east-1') url = `${tls ? 'https' : 'http'}://127.0.0.1:${listener.port}`;
    return listener;
  });
  onTestFinished(simulator.close);
  const requests = () =>
    simulator.exchanges().flatMap(({ direction, bytes }) => (direction === 'to-mme' ? [unpack(bytes)] : []));

  async function connect({ options = undefined, pool = {} } = {}) {
    const driver = n50Driver(http2(options));
    onTestFinished(driver.close);
    const heard = [];
    const events = Object.fromEntries(EVENTS.map((name) => [name, (...values) => void heard.push([name, ...values])]));
    const own = { ...network.config.pools[1], callbackPort: 0, ...(hasNrf && { nrf: { ...NRF, url } }), ...pool };
    const link = await driver.connect(
      { name: 'east-1', addresses: [], url },
      own,
      events,
      new AbortController().signal,
    );
    return { link, heard, names: () => heard.map(([name]) => name), driver };
  }

  const cells = cellSet(network.cells.cells.slice(-3));
  const stop = { id: 1, procedure: 'stop', messageId: 4370, serial: 0x4010, cells, tais: [], indications: true };
  const broadcast = { dcs: 1, content: Uint8Array.of(1, ...Array(82).fill(65), 82), area: {} };
  const write = { ...stop, procedure: 'write', write: { period: 60, count: 0, broadcast } };
  return { simulator, connect, requests, orders: { write, stop } };
}
