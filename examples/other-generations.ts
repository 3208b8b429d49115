// What examples/four-generations has beside the 4G of examples/network: 2G, 3G and 5G on some of the same masts.

export interface Mast {
  /** Of its LTE cells. */
  readonly tac: number;
  /** As columns of cells.csv: `lat,lon`, and `azimuth,beamwidth` for each sector. */
  readonly place: string;
  readonly beams: readonly string[];
  readonly radius: number;
}

const GNB_ID_BITS = 24;
const FIRST_GNB = 2_000_000;

/** Each generation has areas of its own, over the same regions. */
const AREA_BASE = { gsm: 2000, umts: 3000, nr: 500_000 };

const isInTown = ({ radius }: Mast): boolean => radius < 5000;

export function otherCells(masts: readonly Mast[]): string[] {
  return masts.flatMap((mast, i) => {
    const { tac, place, radius, beams } = mast;
    const row = (rat: keyof typeof AREA_BASE, id: number, metres: number, beam = ','): string =>
      [293, 41, AREA_BASE[rat] + tac, id, place, metres, beam, rat].join();
    const nci = (sector: number): number => (FIRST_GNB + i) * 2 ** (36 - GNB_ID_BITS) + sector + 1;
    return [
      ...(i % (isInTown(mast) ? 6 : 1) === 0 ? [row('gsm', i + 1, Math.max(radius, 2000))] : []),
      ...(i % 3 === 1 ? [row('umts', i + 1, radius)] : []),
      ...(isInTown(mast) && i % 2 === 0 ? beams.map((beam, sector) => row('nr', nci(sector), radius, beam)) : []),
    ];
  });
}

export function otherPools(masts: readonly Mast[]): object[] {
  const areas = (rat: keyof typeof AREA_BASE, isOwn: (mast: Mast) => boolean): string[] => [
    ...new Set(masts.filter(isOwn).map(({ tac }) => `293-41-${AREA_BASE[rat] + tac}`)),
  ];
  const isWest = ({ tac }: Mast): boolean => tac < 200;
  const controller = (name: string, protocol: string, trackingAreas: string[], host: number): object => ({
    name,
    protocol,
    trackingAreas,
    peers: [{ name: `${name}-1`, addresses: [`127.0.0.${host}`] }],
  });
  return [
    controller('bsc-west', 'cbsp', areas('gsm', isWest), 41),
    controller(
      'bsc-east',
      'cbsp',
      areas('gsm', (mast) => !isWest(mast)),
      42,
    ),
    controller(
      'rnc',
      'sabp',
      areas('umts', () => true),
      51,
    ),
    {
      name: 'amf',
      protocol: 'n50',
      gnbIdBits: GNB_ID_BITS,
      trackingAreas: areas('nr', isInTown),
      peers: [1, 2].map((n) => ({ name: `amf-${n}`, url: `http://127.0.0.6${n}:8080` })),
    },
  ];
}
