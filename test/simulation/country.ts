// The country of `test/support/world.ts`. Our cell list lacks two of its eNBs, as a real one always lacks some.
import { memoryServices } from '../support/memory.ts';
import { cellsOf, ENBS, makeNetwork, NOW } from '../support/world.ts';

export const SENDER = 'authority@example.org';
export const TIMEOUT_MS = 5000;
export const LISTED_ENBS = [1, 2, 3, 5, 6, 7];
export const LISTED_CELLS = cellsOf(...LISTED_ENBS);
/** What an import can make of that list. */
const IMPORTS = [[1, 2, 3, 4, 5, 6, 7], [2, 3, 5, 7, 8], LISTED_ENBS];
export const ALL_CELLS = cellsOf(...ENBS);
export const POOLS = { west: ['west-1', 'west-2'], east: ['east-1'] };

const enbOf = (cell) => Number(cell.split('-')[2]) >> 8;
export const trackingAreaOf = (cell) => `293-41-${100 + ((enbOf(cell) - 1) >> 1)}`;

/** "2.1" is the first cell of eNB 2, and "2" all three. */
export function shortly(cells) {
  return Array.from(Map.groupBy(cells, enbOf), ([enb, own]) =>
    own.length === 3 ? enb : own.map((cell) => `${enb}.${Number(cell.split('-')[2]) & 255}`),
  ).join();
}

async function countryWith(choices) {
  const timeOuts = { responseTimeoutSeconds: TIMEOUT_MS / 1000, indicationTimeoutSeconds: 10, claimSeconds: 4 };
  // Few codes, so that alerts try for the same one.
  const settings = { ...timeOuts, messageCodes: [0, 31], ...choices };
  const senders = [{ sender: SENDER, wholeNetwork: true, reportUrl: 'http://127.0.0.1/reports' }];
  const { backend, store } = await memoryServices({ settings, senders, enbs: LISTED_ENBS });
  const imports = [];
  for (const enbs of IMPORTS) {
    imports.push({
      listed: cellsOf(...enbs),
      version: await store.networks.store(makeNetwork({ settings, senders, enbs }), NOW),
    });
  }
  const stored = Object.entries(backend.tables).map(([name, { items }]) => [name, [...items.values()]]);
  return { ...makeNetwork({ settings, senders }), choices, imports, stored: Object.fromEntries(stored) };
}

export const COUNTRIES = await Promise.all(
  [{}, {}, {}, { geofencing: true }, { maxCellsPerRequest: 6 }, { textUpdate: 'replace' }].map(countryWith),
);
