// What a radio protocol can do, as plain data. Planning and the preview read this, and never a protocol's name.
import { MAX_PERIOD } from '../cbs/repetition.ts';

export interface Capabilities {
  /** What operators call the peer. */
  readonly peerName: string;
  /** The most that one request may name, so that its reply fits too. */
  readonly maxCells: number;
  readonly maxTrackingAreas: number;
  /** A period is a whole number of units: at least one, and at least `unitsPerPage` for each page. */
  readonly period: { readonly unitSeconds: number; readonly maxUnits: number; readonly unitsPerPage: number };
  /** The longest Warning Area Coordinates. 0 where there is no geo-fencing. */
  readonly maxFenceOctets: number;
  /** A new text names the serial number that it replaces, and may not be written beside that one. */
  readonly replacesInPlace: boolean;
  /** Where a peer says which cells broadcast: in its reply, or in indications that follow. */
  readonly cellsNamedIn: 'reply' | 'indications';
  /** A request with no cell list reaches all the peer's cells. Otherwise every request lists them. */
  readonly addressesWholePeer: boolean;
  /** A count of 0 means "until stopped". Otherwise the highest count is sent, and renewed before it runs out. */
  readonly countsUntilStopped: boolean;
  /** An ETWS write takes the place of whatever a cell is broadcasting. */
  readonly etwsDisplaces: boolean;
  /** A cell that was reported as failed may be written to before it is reported as restarted. */
  readonly writesToFailedCells: boolean;
  /** Two connectors may each have a link to one peer. Otherwise they take turns. */
  readonly sharedByConnectors: boolean;
  /** A peer of another kind would take its requests for the whole network, so the pool is looked up before each. */
  readonly widensAtWrongPeer?: boolean;
}

/** TS 29.168. */
const SBCAP: Capabilities = {
  peerName: 'MME',
  maxCells: 65_535,
  maxTrackingAreas: 65_535,
  period: { unitSeconds: 1, maxUnits: MAX_PERIOD, unitsPerPage: 0 },
  maxFenceOctets: 1024,
  replacesInPlace: false,
  cellsNamedIn: 'indications',
  addressesWholePeer: true,
  countsUntilStopped: true,
  etwsDisplaces: true,
  writesToFailedCells: true,
  sharedByConnectors: true,
};

/** The lists of SBc-AP's 5GS extensions are shorter, and an LTE MME passes over them. */
const SBCAP_5GS: Capabilities = { ...SBCAP, maxCells: 16_384, maxTrackingAreas: 2048, widensAtWrongPeer: true };

/** TS 29.518 and TS 38.413. */
const N50: Capabilities = { ...SBCAP, peerName: 'AMF' };

/** TS 48.049. A reply's list of counts holds 6,553 cells, and osmo-bsc broadcasts a count of 0 once. */
const CBSP: Capabilities = {
  peerName: 'BSC',
  maxCells: 6553,
  maxTrackingAreas: 6553,
  period: { unitSeconds: 1.883, maxUnits: 4095, unitsPerPage: 1 },
  maxFenceOctets: 0,
  replacesInPlace: true,
  cellsNamedIn: 'reply',
  addressesWholePeer: true,
  countsUntilStopped: false,
  etwsDisplaces: false,
  writesToFailedCells: true,
  sharedByConnectors: false,
};

/** TS 25.419. */
const SABP: Capabilities = {
  peerName: 'RNC',
  maxCells: 65_535,
  maxTrackingAreas: 65_535,
  period: { unitSeconds: 1, maxUnits: 4096, unitsPerPage: 0 },
  maxFenceOctets: 0,
  replacesInPlace: true,
  cellsNamedIn: 'reply',
  addressesWholePeer: false,
  countsUntilStopped: true,
  etwsDisplaces: false,
  writesToFailedCells: false,
  sharedByConnectors: true,
};

export const CAPABILITIES = { sbcap: SBCAP, n50: N50, cbsp: CBSP, sabp: SABP } as const;

export function capabilitiesOf(pool?: {
  readonly protocol?: keyof typeof CAPABILITIES;
  readonly rat?: string;
}): Capabilities {
  const { protocol = 'sbcap', rat } = pool ?? {};
  return protocol === 'sbcap' && rat === 'nr' ? SBCAP_5GS : CAPABILITIES[protocol];
}

/** The nearest period that a protocol can give a broadcast, in seconds. */
export function periodOnAir(
  { period, pages }: { readonly period: number; readonly pages: number },
  { period: { unitSeconds, maxUnits, unitsPerPage } }: Capabilities,
): number {
  const units = Math.min(Math.max(Math.round(period / unitSeconds), pages * unitsPerPage, 1), maxUnits);
  return Math.round(units * unitSeconds * 1000) / 1000;
}

/** An area's geo-fence, if the protocol can carry it. */
export function fenceOnAir(
  { coordinates }: { readonly coordinates?: Uint8Array },
  { maxFenceOctets }: Capabilities,
): Uint8Array | undefined {
  return coordinates && coordinates.length <= maxFenceOctets ? coordinates : undefined;
}
