// An alert's geo-fences, and the triggers that go on air beside them.
import { decodeCoordinates, encodeCoordinates, MAX_RADIUS_METRES, STEP_DEGREES } from '../cbs/coordinates.ts';
import { encodeTrigger, MAX_TRIGGER_PAIRS, TRIGGER_DCS, TRIGGER_ID } from '../cbs/trigger.ts';
import { fenceOf } from '../geo/fence.ts';
import type { Shape } from '../geo/shape.ts';
import { isWithin } from '../geo/within.ts';
import { takesFence } from './adaptation.ts';
import { type Area, areaDigest, type Broadcast } from './alert.ts';

/** Rounding alone can move the corner of a smaller fence this far outside the larger one. */
const ROUNDING_DEGREES = 1.2 * STEP_DEGREES;

/** Warning Area Coordinates for all the areas of an `info`, if they can have any. */
export function coordinatesOf(shapes: readonly Shape[]): Uint8Array | undefined {
  const fence = fenceOf(shapes);
  const isTooLarge = fence?.some((shape) => shape.kind === 'circle' && shape.radiusMetres > MAX_RADIUS_METRES);
  return fence && !isTooLarge ? encodeCoordinates(fence) : undefined;
}

export function withFence({ coordinates: _, ...area }: Area, coordinates: Uint8Array | undefined): Area {
  return coordinates ? { ...area, coordinates } : area;
}

/** Empty for no fence. */
export function fenceHex({ coordinates }: Pick<Area, 'coordinates'>): string {
  return Buffer.from(coordinates ?? []).toString('hex');
}

/** Whether a phone may be outside the old fence and inside the new. In doubt it is: to ring twice is the lesser harm. */
export function fenceGrows(old: Area, next: Area): boolean {
  if (!old.coordinates || fenceHex(old) === fenceHex(next)) return false;
  if (!next.coordinates) return true;
  const before = decodeCoordinates(old.coordinates);
  return !decodeCoordinates(next.coordinates).every((shape) =>
    before.some((outer) => isWithin(shape, outer, ROUNDING_DEGREES)),
  );
}

/** Broadcasts with the same cells and time share a trigger, which so starts and expires with all that it names. */
export function triggersFor(broadcasts: readonly Broadcast[]): Omit<Broadcast, 'serial'>[] {
  const fenced = broadcasts
    .map(({ area, ...rest }) => ({ ...rest, area: { ...area, shares: area.shares.filter(takesFence) } }))
    .filter(({ area }) => area.coordinates && area.shares.length > 0)
    .toSorted((a, b) => a.messageId - b.messageId || a.serial - b.serial);
  const groups = Map.groupBy(fenced, ({ area, startsAt, expiresAt }) => `${areaDigest(area)}/${startsAt}/${expiresAt}`);
  return [...groups.values()].flatMap((group) =>
    Array.from({ length: Math.ceil(group.length / MAX_TRIGGER_PAIRS) }, (_, i) =>
      triggerFor(group.slice(i * MAX_TRIGGER_PAIRS, (i + 1) * MAX_TRIGGER_PAIRS)),
    ),
  );
}

function triggerFor(named: readonly Broadcast[]): Omit<Broadcast, 'serial'> {
  const { serial: _, area, ...first } = named[0] as Broadcast;
  return {
    ...first,
    // The tag for "no linguistic content".
    language: 'zxx',
    messageId: TRIGGER_ID,
    text: '',
    dcs: TRIGGER_DCS,
    pages: 1,
    content: encodeTrigger(named),
    period: Math.min(...named.map(({ period }) => period)),
    indications: named.some(({ indications }) => indications),
    area: withFence(area, undefined),
  };
}
