// The small country of `world.ts`, with any protocol for each of its two pools. A mast keeps its three cells, and a gNB
// and its cells keep the names of the eNB and its.
import { readNetwork } from '../../core/network/read.ts';
import { checkedValue, networkFiles } from './world.ts';

export const RAT_OF = { cbsp: 'gsm', sabp: 'umts', sbcap: 'lte', n50: 'nr' };

function poolAs(protocol, { mmes, ...pool }) {
  if (protocol === 'sbcap') return { ...pool, mmes };
  if (protocol !== 'n50') return { ...pool, protocol, mmes: mmes.slice(0, 1) };
  const amfs = mmes.map(({ name, addresses }) => ({ name, url: `http://${addresses[0]}:8080` }));
  return { ...pool, protocol, gnbIdBits: 28, mmes: amfs };
}

/** `pool` gives more keys for each pool. */
export function generationFiles({
  west = 'n50',
  east = west,
  plmn = '293-41',
  pool = (_pool) => ({}),
  ...options
} = {}) {
  const files = networkFiles(options);
  const config = JSON.parse(files.config.toString().replaceAll('293-41', plmn));
  config.pools = [west, east]
    .map((protocol, i) => poolAs(protocol, config.pools[i]))
    .map((one) => ({ ...one, ...pool(one) }));
  const [header, ...rows] = files.cells.toString().split('\n');
  const withRat = (row) =>
    `${row.replace('293,41', plmn.replace('-', ','))},${RAT_OF[row.split(',')[2] < 102 ? west : east]}`;
  const cells = [`${header},rat`, ...rows.map(withRat)].join('\n');
  return { ...files, config: Buffer.from(JSON.stringify(config)), cells: Buffer.from(cells) };
}

export const generationNetwork = (options?) => checkedValue(readNetwork(generationFiles(options)));

export const NRF = { url: 'http://127.0.0.1:8000', nfInstanceId: '3fa85f64-5717-4562-b3fc-2c963f66afa6' };
