// The country of `test/support/world.ts`. Our cell list lacks two of its eNBs, as a real one always lacks some.
import { generationNetwork, NRF } from '../support/generations.ts';
import { memoryServices } from '../support/memory.ts';
import { cellsOf, ENBS, NOW, networkFiles } from '../support/world.ts';

export const SENDER = 'authority@example.org';
export const TIMEOUT_MS = 5000;
export const LISTED_ENBS = [1, 2, 3, 5, 6, 7];
export const LISTED_CELLS = cellsOf(...LISTED_ENBS);
/** What an import can make of that list. */
const IMPORTS = [[1, 2, 3, 4, 5, 6, 7], [2, 3, 5, 7, 8], LISTED_ENBS];
const MOVING_AREA = '293-41-101';
export const ALL_CELLS = cellsOf(...ENBS);

const enbOf = (cell) => Number(cell.split('-')[2]) >> 8;
export const trackingAreaOf = (cell) => `293-41-${100 + ((enbOf(cell) - 1) >> 1)}`;

/** "2.1" is the first cell of eNB 2, and "2" all three. */
export function shortly(cells) {
  return Array.from(Map.groupBy(cells, enbOf), ([enb, own]) =>
    own.length === 3 ? enb : own.map((cell) => `${enb}.${Number(cell.split('-')[2]) & 255}`),
  ).join();
}

/** The pools, with the tracking area 101 in those named. */
function poolsWith(homes, singleConnector) {
  return JSON.parse(networkFiles().config.toString()).pools.map((pool) => {
    const others = pool.trackingAreas.filter((area) => area !== MOVING_AREA);
    return { ...pool, singleConnector, trackingAreas: homes.includes(pool.name) ? [...others, MOVING_AREA] : others };
  });
}

/** With `isMoving`, imports move a tracking area between the pools, and its eNBs are linked with both all along. */
async function countryWith({
  west = 'sbcap',
  east = 'sbcap',
  isMoving = false,
  singleConnector = undefined,
  ...choices
}) {
  const pool = ({ name, protocol }) => (name === 'east' && protocol === 'n50' ? { nrf: NRF } : {});
  const makeNetwork = (options) => generationNetwork({ west, east, pool, ...options });
  const timeOuts = { responseTimeoutSeconds: TIMEOUT_MS / 1000, indicationTimeoutSeconds: 10, claimSeconds: 4 };
  // Few codes, so that alerts try for the same one.
  const settings = { ...timeOuts, messageCodes: [0, 31], ...choices };
  const senders = [{ sender: SENDER, wholeNetwork: true, reportUrl: 'http://127.0.0.1/reports' }];
  const inPool = (home) => ({ settings, senders, pools: poolsWith([home], singleConnector) });
  const { backend, store } = await memoryServices({ ...inPool('west'), enbs: LISTED_ENBS }, makeNetwork);
  const imports = [];
  for (const [home, enbs] of [...IMPORTS.map((enbs) => [isMoving ? 'east' : 'west', enbs]), ['west', LISTED_ENBS]]) {
    const version = await store.networks.store(makeNetwork({ ...inPool(home), enbs }), NOW);
    imports.push({ listed: cellsOf(...enbs), version });
  }
  const stored = Object.entries(backend.tables).map(([name, { items }]) => [name, [...items.values()]]);
  const { config, cells } = makeNetwork(inPool('west'));
  const linked = poolsWith(isMoving ? ['west', 'east'] : ['west']);
  const pools = config.pools.map((pool, i) => ({ ...pool, trackingAreas: linked[i].trackingAreas }));
  const chosen = { west, east, ...choices, isMoving, singleConnector };
  return { config: { ...config, pools }, cells, choices: chosen, imports, stored: Object.fromEntries(stored) };
}

export const COUNTRIES = await Promise.all(
  [
    {},
    {},
    { isMoving: true },
    { singleConnector: true },
    { geofencing: true },
    { maxCellsPerRequest: 6 },
    { maxCellsPerRequest: 3, isMoving: true },
    { textUpdate: 'replace' },
  ].map(countryWith),
);

/** Every generation, in the larger pool and in the smaller. */
export const MIXED_COUNTRIES = await Promise.all(
  [
    { west: 'n50', east: 'cbsp' },
    { west: 'cbsp', east: 'sabp' },
    { west: 'sabp', east: 'n50' },
    { west: 'n50', east: 'sabp', geofencing: true },
    { west: 'sbcap', east: 'cbsp', geofencing: true },
    { west: 'sabp', east: 'cbsp', maxCellsPerRequest: 6 },
    { west: 'n50', east: 'n50', isMoving: true, maxCellsPerRequest: 6, textUpdate: 'replace' },
  ].map(countryWith),
);
