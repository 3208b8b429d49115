// What differs between the four generations of radio, as data.

export const RATS = ['gsm', 'umts', 'lte', 'nr'] as const;

/** A radio access technology. */
export type Rat = (typeof RATS)[number];

export interface Generation {
  readonly name: '2G' | '3G' | '4G' | '5G';
  /** What a pool lists as the ground that it serves, and the name and size of its code. */
  readonly area: 'location area' | 'tracking area';
  readonly areaCode: 'LAC' | 'TAC';
  readonly areaBits: number;
  /** The least that can be addressed, and the name and size of its identity. */
  readonly cell: 'cell' | 'service area';
  readonly cellCode: 'CI' | 'SAC' | 'ECI' | 'NCI';
  readonly cellBits: number;
  /** What the leading bits of that identity name. */
  readonly station: string;
  /** What the CBC speaks to. */
  readonly peer: 'BSC' | 'RNC' | 'MME' | 'AMF';
  /**
   * A CI or SAC is unique only within its location area, so the LAC leads the cell's identity (TS 23.003, 4.3.1 and
   * 12.5). And a location area, unlike a tracking area, may be split among pools.
   */
  readonly hasLocationAreas: boolean;
}

const LOCATION_AREAS = {
  area: 'location area',
  areaCode: 'LAC',
  areaBits: 16,
  cellBits: 32,
  station: 'location area',
  hasLocationAreas: true,
} as const;

const TRACKING_AREAS = { area: 'tracking area', areaCode: 'TAC', cell: 'cell', hasLocationAreas: false } as const;

export const GENERATIONS: Readonly<Record<Rat, Generation>> = {
  gsm: { name: '2G', peer: 'BSC', ...LOCATION_AREAS, cell: 'cell', cellCode: 'CI' },
  umts: { name: '3G', peer: 'RNC', ...LOCATION_AREAS, cell: 'service area', cellCode: 'SAC' },
  lte: { name: '4G', peer: 'MME', ...TRACKING_AREAS, areaBits: 16, cellCode: 'ECI', cellBits: 28, station: 'eNB' },
  nr: { name: '5G', peer: 'AMF', ...TRACKING_AREAS, areaBits: 24, cellCode: 'NCI', cellBits: 36, station: 'gNB' },
};

/** A value for each radio, the oldest first. */
export function byRat<T>(value: (rat: Rat) => T): Record<Rat, T> {
  return Object.fromEntries(RATS.map((rat) => [rat, value(rat)])) as Record<Rat, T>;
}
