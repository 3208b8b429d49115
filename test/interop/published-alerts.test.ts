// `cbc demo` on every published CAP file. It runs in this process, which loads the stack's code only once.
import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { run } from '../cli/support.ts';
import { hasShared, sharedPath } from '../support/shared.ts';

const REFUSED = {
  'au-nsw-rfs-edxl-de-multi.xml': 'many-alerts',
  'se-smhi-many-alerts-wrapper.xml': 'many-alerts',
  'us-nws-atom-index-not-cap.xml': 'not-cap',
  // Its polygons hold elements of its own making.
  'se-krisinformation-news.xml': 'markup',
  // Its polygon has two different points.
  'de-dwd-thunderstorm-update.xml': 'broken-shape',
  'oasis-cap12-homeland-security.xml': 'area-not-located',
  'ca-naad-wind-update-french-first.xml': 'text-too-long',
  'uk-ea-severe-flood.xml': 'text-too-long',
  'us-nws-hurricane-update-multipolygon.xml': 'text-too-long',
  // These end an alert, and the demo has none.
  'uk-ea-cancel-minimal.xml': 'unknown-alert',
  'us-ipaws-cancel-no-info-signed.xml': 'unknown-alert',
  'us-tsunami-cancellation-as-update.xml': 'unknown-alert',
};

const LANGUAGES = {
  'oasis-cap12-thunderstorm.xml': ['en-US'],
  'tg-meteo-rain-signed.xml': ['fr'],
  'is-imo-wind-bilingual.xml': ['is-IS', 'en-US'],
  'de-dwd-heavy-rain-8-languages.xml': ['de-DE', 'en', 'fr', 'es', 'ar', 'ru', 'tr', 'pl'],
};

describe.skipIf(!hasShared)('cbc demo on a published alert', () => {
  const files = hasShared ? readdirSync(sharedPath('cap/real')).filter((name) => name.endsWith('.xml')) : [];
  const demo = (name) => run(['demo', sharedPath(`cap/real/${name}`)]);

  it.each(files.filter((name) => !REFUSED[name]))('broadcasts and cancels %s', async (name) => {
    const { status, stdout, stderr } = await demo(name);
    expect([status, stderr.split('\n').filter((line) => line && !line.startsWith('warning: '))]).toEqual([0, []]);
    expect(stdout).toMatch(/is active.*message identifier.*is stopped.*Nothing is on air/s);
    const shown = Array.from(stdout.matchAll(/ in (\S+), message identifier/g), ([, language]) => language);
    if (LANGUAGES[name]) expect(shown).toEqual(LANGUAGES[name]);
  });

  it.each(Object.entries(REFUSED))('refuses %s as %s', async (name, code) => {
    const { status, stdout, stderr } = await demo(name);
    expect([status, stdout.includes('Write-Replace')]).toEqual([1, false]);
    expect(stderr).toMatch(new RegExp(`^error: .* \\[${code}\\]$`, 'm'));
  });
});
