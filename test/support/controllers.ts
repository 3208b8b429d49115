// The small country with 2G and 3G beside its 4G. Each of the first four masts has a 2G cell and a service area, of a
// PLMN whose MNC has three digits. Two BSCs share one location area.
import { readNetwork } from '../../core/network/read.ts';
import { checkedValue, networkFiles } from './world.ts';

export const gsmOf = (...masts) => masts.map((mast) => `gsm:310-260-500-${1000 + mast}`);
export const umtsOf = (...masts) => masts.map((mast) => `umts:310-260-600-${2000 + mast}`);

/** `pool` gives more keys for a pool, by its name. */
function controllerFiles({ pool: extra = {}, ...options } = {}) {
  const files = networkFiles(options);
  const config = JSON.parse(files.config.toString());
  const pool = (name, protocol, lac, host) => ({
    name,
    protocol,
    trackingAreas: [`310-260-${lac}`],
    peers: [{ name, addresses: [`127.0.0.${host}`] }],
    ...extra[name],
  });
  config.pools.push(pool('bsc-1', 'cbsp', 500, 31), pool('bsc-2', 'cbsp', 500, 32), pool('rnc-1', 'sabp', 600, 41));
  const [header, ...lte] = files.cells.toString().split('\n');
  const rows = [1, 2, 3, 4].flatMap((mast) => [
    `310,260,500,${1000 + mast},46,14.${mast},1000,gsm,bsc-${mast < 4 ? 1 : 2}`,
    `310,260,600,${2000 + mast},46,14.${mast},1000,umts,rnc-1`,
  ]);
  const cells = [`${header},rat,pool`, ...lte.map((row) => `${row},lte,`), ...rows].join('\n');
  return { ...files, config: Buffer.from(JSON.stringify(config)), cells: Buffer.from(cells) };
}

export const controllerNetwork = (options?) => checkedValue(readNetwork(controllerFiles(options)));
