// The example network of four generations as a newcomer meets it, and simulated peers at their own addresses.
import { execFileSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { listenAtOwnAddress } from '../../lab/simulator/own-address.ts';
import { startMmes } from '../../lab/simulator/simulator.ts';
import { drivers } from '../../radio/drivers.ts';
import { cbc, folderWith } from '../support/cli.ts';
import { generationNetwork } from '../support/generations.ts';

it('writes a capture of the demo in which tshark, with no settings, finds all four protocols and no fault', async () => {
  const pcap = join(folderWith(), 'demo.pcap');
  expect((await cbc(['demo', '--pcap', pcap])).status).toBe(0);
  const env = { ...process.env, WIRESHARK_CONFIG_DIR: folderWith() };
  const fields = [
    'cbsp.cb_page_content',
    'sabp.cb_page_content',
    'sbc-ap.WarningMessageContents.decoded_page',
    'ngap.WarningMessageContents.decoded_page',
    '_ws.malformed',
  ];
  const args = ['-n', '-r', pcap, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])];
  const rows = execFileSync('tshark', args, { env, encoding: 'utf8', stdio: 'pipe' })
    .split('\n')
    .map((line) => line.split('\t'));
  const columns = fields.map((_, i) => rows.map((row) => row[i] ?? '').join(''));
  expect(columns).toEqual([...Array(4).fill(expect.stringContaining('FLOOD: The river Sivka')), '']);
});

it.each(['n50', 'cbsp', 'sabp'])(
  'has a production driver reach a simulated peer of %s where network.json says',
  async (protocol) => {
    // Addresses of its own, so that no other test is at these ports.
    const subnet = `127.${randomInt(100, 200)}.${randomInt(256)}`;
    const peerOf = (name, host) => ({
      name,
      ...(protocol === 'n50' ? { url: `http://${host}:8080` } : { addresses: [host] }),
      ...(protocol === 'sabp' && { cbcPort: randomInt(20_000, 30_000) }),
    });
    const pool = ({ name }) => ({
      mmes: [peerOf(`${name}-1`, `${subnet}.${name.charCodeAt(0)}`)],
      ...(protocol === 'n50' && { callbackPort: 0 }),
    });
    const network = generationNetwork({ west: protocol, pool });
    const simulator = await startMmes({ ...network, now: Date.now }, listenAtOwnAddress);
    onTestFinished(simulator.close);

    const [west] = network.config.pools;
    const driver = drivers({})(west);
    onTestFinished(driver.close);
    const events = new Proxy({}, { get: () => async () => network.cells });
    const link = await driver.connect(west.mmes[0], west, events, new AbortController().signal);
    await expect.poll(() => ['west-1', 'east-1'].map(simulator.associations), { timeout: 30_000 }).toEqual([1, 0]);
    link.close();
  },
);
