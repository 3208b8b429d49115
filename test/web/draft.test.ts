// What the console writes, as the server reads it.
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { preview } from '../../core/alert/preview.ts';
import { encodePages, measure } from '../../core/cbs/pages.ts';
import { viewOf } from '../../core/network/view.ts';
import { rulesOf } from '../../core/policy/rules.ts';
import { capOf } from '../../web/draft/cap.ts';
import { gapsOf, modeOf, newDraft } from '../../web/draft/draft.ts';
import { placesOfFile } from '../../web/draft/files.ts';
import { cellsOf, checkedValue, MINUTE, makeNetwork, NOW, SENDER } from '../support/world.ts';

const region = { name: 'West', shapes: [], geocodes: [{ valueName: 'REGION', value: '01' }] };
const texts = [{ language: 'sl', text: 'Voda <raste> & "hitro" ]]>' }];
const draft = (fields = {}) =>
  newDraft({ sender: SENDER, mode: 'Actual', level: 'level-2', texts, places: [region], ...fields });

function previewOf(fields, options?) {
  const network = makeNetwork(options);
  return preview(Buffer.from(capOf(draft(fields), rulesOf(network.config), NOW)), viewOf(network), NOW);
}

const box = (west, south, east, north) => [
  [west, south],
  [east, south],
  [east, north],
  [west, north],
  [west, south],
];
const fileOf = (json) => placesOfFile(Buffer.from(JSON.stringify(json)), 'flood.geojson');

describe('a draft', () => {
  it.each(['eu-alert', 'de-alert', 'uk', 'us-wea', 'canada'])(
    'goes out as typed under the profile %s',
    async (profile) => {
      const [level] = { uk: ['level-3'], canada: ['level-1'] }[profile] ?? ['level-2'];
      const { problems, broadcasts } = await previewOf({ level, start: NOW + 10 * MINUTE }, { profile });
      expect(problems).toEqual([]);
      const [startsAt, expiresAt] = [10, 70].map((minutes) => new Date(NOW + minutes * MINUTE).toISOString());
      expect(broadcasts).toMatchObject([{ level, text: texts[0].text, cells: cellsOf(1, 2), startsAt, expiresAt }]);
    },
  );

  it.each([
    ['place', { places: [] }],
    ['mode', { mode: undefined }],
    ['level', { level: undefined }],
    ['text', { texts: [...texts, { language: 'en', text: ' ' }] }],
    ['blank', { texts: [{ language: 'sl', text: 'Reka {{reka}}' }] }],
    ['end', { end: { at: null } }],
    ['part', { purpose: 'stop-part', places: [] }],
  ])('never becomes a message while it lacks its %s', (gap, fields) => {
    expect(gapsOf(draft(fields))).toEqual([gap]);
    expect(() => previewOf(fields)).toThrow(`lacks its ${gap}`);
  });

  it('is shown as a test or an exercise if its level is one, whatever its status', () => {
    const modes = ['level-2', 'monthly-test', 'exercise'].map((level) => modeOf('Actual', level));
    expect(modes).toEqual(['Actual', 'Test', 'Exercise']);
  });
});

describe('a GeoJSON file', () => {
  it('keeps its holes, and an island in one', async () => {
    const coordinates = [
      [box(14.05, 45.8, 14.55, 46.2), box(14.15, 45.9, 14.45, 46.1)],
      [box(14.29, 45.99, 14.31, 46.01)],
    ];
    const { broadcasts } = await previewOf({ places: checkedValue(fileOf({ type: 'MultiPolygon', coordinates })) });
    expect(broadcasts[0].cells).toEqual(cellsOf(1, 3, 5));
  });

  it.each([
    [
      { type: 'Polygon', crs: { properties: { name: 'EPSG:3794' } }, coordinates: [box(1, 1, 2, 2)] },
      /EPSG:3794.*WGS 84/,
    ],
    [{ type: 'Polygon', coordinates: [box(460_000, 100_000, 470_000, 110_000)] }, /flood/],
    [{ type: 'LineString', coordinates: box(1, 1, 2, 2) }, /no polygon/],
    [[], /not GeoJSON, KML or CAP/],
  ])('is refused with its cause: %j', (json, cause) => {
    expect(fileOf(json).problems[0].message).toMatch(cause);
  });
});

it('counts the characters left as the encoder does', () => {
  const piece = fc.constantFrom('a', '€', 'č', '🌊', '“', 'b'.repeat(90), 'c'.repeat(500));
  const property = fc.property(
    fc.array(piece, { minLength: 1 }),
    fc.constantFrom('en', 'sl'),
    fc.boolean(),
    (pieces, language, languageTag) => {
      const text = pieces.join('');
      const { left, costly } = measure(text, language, { languageTag });
      const fits = (longer) => encodePages(longer, language, { languageTag }).ok;
      expect(costly.includes('č')).toBe(text.includes('č'));
      expect(costly).not.toContain('“');
      if (left < 0) expect([fits(text), fits([...text].slice(0, left).join(''))]).toEqual([false, true]);
      else expect([fits(text + 'x'.repeat(left)), fits(text + 'x'.repeat(left + 1))]).toEqual([true, false]);
    },
  );
  fc.assert(property, { seed: 18, numRuns: 100 });
});
