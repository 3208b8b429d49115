// What an author needs of the network while writing: its rules, its map, and what an area would reach.
import * as z from 'zod';
import { admit } from '../../core/access/admission.ts';
import { needsRole } from '../../core/access/caller.ts';
import { readingOf } from '../../core/alert/reading.ts';
import { readCap } from '../../core/cap/read.ts';
import { boundsOfTile, cellTile, type MapTile } from '../../core/map/dots.ts';
import type { MapFacts } from '../../core/map/facts.ts';
import { describeReach } from '../../core/map/reach.ts';
import { findAreas } from '../../core/map/search.ts';
import { rulesOf } from '../../core/policy/rules.ts';
import { jsonAnswer, RequestError, refusalAnswer, valueOrRefusal } from '../http/answer.ts';
import { bodyOf, parsedBody } from '../http/request.ts';
import { type Call, type Routes, withAccess } from '../http/route.ts';

const MAX_ZOOM = 20;

const areaSchema = z.object({
  areaDesc: z.string().default(''),
  polygons: z.array(z.string()).default([]),
  circles: z.array(z.string()).default([]),
  geocodes: z.array(z.object({ valueName: z.string(), value: z.string() })).default([]),
});

const reachSchema = z.object({ sender: z.string(), areas: z.array(areaSchema).max(10_000) });

export const MAP_ROUTES: Routes = withAccess({
  'GET /rules': async (_, { network }) => jsonAnswer(rulesOf(network.config)),

  'GET /map': async (_, { network: { bounds = null, config } }) =>
    jsonAnswer({ bounds, tiles: config.map?.tiles ?? null } satisfies MapFacts),

  'GET /map/areas': async (_, { network }) => jsonAnswer(await network.outlines()),

  'GET /map/search': async ({ query: { words = '' } }, { network }) =>
    jsonAnswer(findAreas(await network.places(), words.slice(0, 200))),

  'GET /map/cells/{z}/{x}/{y}': async (call, { network }) => {
    const tile = tileOf(call);
    const overview = await network.overview();
    return jsonAnswer(cellTile(tile.z <= overview.zoom ? [overview] : await network.tilesIn(boundsOfTile(tile)), tile));
  },
});

/** These take as much work as a preview, and count as one. */
export const DRAFTING_ROUTES: Routes = withAccess({
  'POST /map/reach': async (call, access) => {
    const { caller, network } = access;
    call.charge('previews', access);
    const asked = await parsedBody(call, reachSchema);
    valueOrRefusal(needsRole(caller, ['viewer'], asked.sender));
    return jsonAnswer(await describeReach(asked.areas, valueOrRefusal(admit(asked, network.config)), network));
  },

  'POST /messages/read': async (call, access) => {
    call.charge('previews', access);
    const read = readCap(await bodyOf(call));
    if (!read.ok) return refusalAnswer(400, read.problems, read.warnings);
    return jsonAnswer(valueOrRefusal(readingOf(read.value, access.network.config, read.warnings)));
  },
});

function tileOf({ params }: Call): MapTile {
  const numberOf = (text = ''): number => (/^\d{1,7}$/.test(text) ? Number(text) : Number.NaN);
  const [z, x, y] = [numberOf(params.z), numberOf(params.x), numberOf(params.y)];
  if (z <= MAX_ZOOM && Math.max(x, y) < 2 ** z) return { z, x, y };
  throw new RequestError(
    404,
    'not-found',
    `there is no such tile; z runs from 0 to ${MAX_ZOOM}, and x and y to 2^z - 1`,
  );
}
