import { makeCellTable } from '../../../core/cells/cell-table.ts';
import { cellParts, makeCell, makeTai, parsePlmn } from '../../../core/cells/ids.ts';

export const PLMN = parsePlmn('293-41');

/** A table in which each cell's identity is its position in `cells`. */
export const tableOf = (cells) =>
  makeCellTable(cells.map((cell, i) => ({ cell: makeCell(PLMN, i), tai: makeTai(PLMN, 100 + (i % 3)), ...cell })));

export const idsOf = (roster) => [...roster.cells].map((cell) => cellParts(cell).id);

/** Numbers from 0 to 1 that depend only on the seed. */
export function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** A jagged ring whose points lie between `near` and `far` degrees of latitude from `centre`. */
export function star(random, centre, near, far, points) {
  const ring = Array.from({ length: points }, (_, i) => {
    const [angle, reach] = [(2 * Math.PI * i) / points, near + (far - near) * random()];
    const lon = centre.lon + (reach * Math.cos(angle)) / Math.cos((centre.lat * Math.PI) / 180);
    return { lat: centre.lat + reach * Math.sin(angle), lon };
  });
  return [...ring, ring[0]];
}

export const polygon = (outer, ...holes) => ({ kind: 'polygon', outer, holes });

/** Cells of every kind, and an area among them, within about a degree of `lat` on the prime meridian. */
export function sceneAt(lat, seed, size) {
  const random = seeded(seed);
  const spot = (spread) => ({
    lat: lat + spread * (2 * random() - 1),
    lon: (spread * (2 * random() - 1)) / Math.cos((lat * Math.PI) / 180),
  });
  const cells = Array.from({ length: size }, (_, i) => {
    const cell = { ...spot(1), radius: Math.round(200 + 40_000 * random() ** 3) };
    if (i % 3 === 0) return cell;
    if (i % 3 === 1)
      return { ...cell, azimuth: Math.round(360 * random()), beamwidth: Math.round(10 + 300 * random()) };
    const reach = 0.02 + 0.4 * random() ** 2;
    const holed = polygon(star(random, cell, reach * 0.7, reach, 8), star(random, cell, reach * 0.2, reach * 0.5, 5));
    return { ...cell, coverage: [holed, polygon(star(random, spot(1), 0.01, 0.03, 3))] };
  });
  const middle = spot(0.3);
  const kinds = [
    () => polygon(star(random, middle, 0.55, 0.8, 30), star(random, middle, 0.2, 0.45, 9)),
    () => polygon(star(random, spot(1), 0.001, 0.8 * random() ** 2 + 0.002, 3 + Math.floor(20 * random()))),
    () => ({ kind: 'circle', centre: spot(1), radiusMetres: 10 + 70_000 * random() ** 2 }),
  ];
  return { cells, shapes: [kinds[seed % 3](), kinds[1 + (seed % 2)]()] };
}

/** The same scene, moved east round the Earth. */
export function turned(scene, degrees) {
  const wrap = (lon) => ((lon + degrees + 540) % 360) - 180;
  return JSON.parse(JSON.stringify(scene), (key, value) => (key === 'lon' ? wrap(value) : value));
}
