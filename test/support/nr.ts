// The small country with 5G: a gNB beside each of its first four eNBs, in the pool five. Their identities have 26 bits,
// and their cells and tracking areas are too large for LTE.
import { readNetwork } from '../../core/network/read.ts';
import { checkedValue, ENBS, networkFiles } from './world.ts';

export const GNB_BITS = 26;
export const gnbId = (site) => 40_000_000 + site;
export const gnbName = (site) => `293-41-${gnbId(site)}`;
const nrTac = (site) => 70_000 + Math.floor((site - 1) / 2);
export const nrCellsOf = (...sites) =>
  sites.flatMap((site) => [1, 2].map((cell) => `293-41-${gnbId(site) * 1024 + cell}`));

/** With `rat: 'lte'`, the pool five has become an LTE pool with no cells. */
export function nrNetworkFiles({ rat = 'nr', ...options } = {}) {
  const files = networkFiles(options);
  const config = JSON.parse(files.config.toString());
  const five = { name: 'five', mmes: [{ name: 'five-1', addresses: ['127.0.0.51'] }] };
  config.pools.push(
    rat === 'nr'
      ? { ...five, rat, gnbIdBits: GNB_BITS, trackingAreas: ['293-41-70000', '293-41-70001'] }
      : { ...five, trackingAreas: ['293-41-500'] },
  );
  const [header, ...lte] = files.cells.toString().split('\n');
  const nr = (rat === 'nr' ? ENBS.slice(0, 4) : []).flatMap((site) =>
    [1, 2].map((cell) => `293,41,${nrTac(site)},,46,${(14 + site / 10).toFixed(1)},1000,${gnbId(site)},${cell}`),
  );
  const rows = [`${header},gNB ID,Local cell ID`, ...lte.map((row) => `${row},,`), ...nr];
  return { ...files, config: Buffer.from(JSON.stringify(config)), cells: Buffer.from(rows.join('\n')) };
}

export const nrNetwork = (options?) => checkedValue(readNetwork(nrNetworkFiles(options)));
