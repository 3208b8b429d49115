import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { septetsOf } from '../../core/cbs/gsm7.ts';
import { encodePages } from '../../core/cbs/pages.ts';
import { Capture } from '../../lab/capture/capture.ts';
import { encodeMessage } from '../../radio/sbcap/codec.ts';

/** The pages that tshark finds in a Write-Replace Warning Request for each of these. */
function pagesByTshark(encoded) {
  const folder = mkdtempSync(join(tmpdir(), 'cap-pages-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, 'pages.pcap');
  const capture = Capture.toFile(path);
  for (const { dcs, content } of encoded) {
    const request = { messageId: 4371, serial: 0x4000, repetitionPeriod: 60, numberOfBroadcasts: 1, dcs, content };
    const bytes = encodeMessage({ type: 'WriteReplaceWarningRequest', ...request });
    capture.record({ at: 0, mme: { name: 'west-1', addresses: ['127.0.0.11'] }, direction: 'sent', bytes });
  }
  capture.close();
  const field = 'sbc-ap.WarningMessageContents.decoded_page';
  const env = { ...process.env, WIRESHARK_CONFIG_DIR: folder };
  const json = execFileSync('tshark', ['-n', '-r', path, '-Y', 'sbcap', '-T', 'json', '-e', field], {
    env,
    stdio: 'pipe',
  });
  return JSON.parse(json).map((packet) => packet._source.layers[field]);
}

test('tshark reads our pages as the text, in every coding and with the whole 7-bit alphabet', () => {
  const alphabet = Array.from({ length: 0x2100 }, (_, code) => String.fromCharCode(code))
    .filter((character) => septetsOf(character).length > 0 && !'\r\f'.includes(character))
    .reverse()
    .join('')
    .replace(' \n', '\n.');
  const cases = [
    [alphabet, 'en', true, 0x01],
    ['Umaknite se takoj [do 5 €]! '.repeat(9).trim(), 'sl', true, 0x10],
    ['Reka narašča, umaknite se. '.repeat(9).trim(), 'sl', true, 0x11],
    ['1234567@', 'en', false, 0x0f],
    ['津波警報。'.repeat(20), 'ja', false, 0x48],
  ];
  const encoded = cases.map(([text, language, languageTag]) => encodePages(text, language, { languageTag }).value);
  expect(encoded.map(({ dcs }) => dcs)).toEqual(cases.map(([, , , dcs]) => dcs));

  // tshark leaves the language on each page, and shows the two octets of a UCS-2 one as a single character.
  const prefixes = { 16: 'sl\r', 17: '\u7336' };
  const texts = pagesByTshark(encoded).map((pages, index) => {
    const prefix = prefixes[encoded[index].dcs] ?? '';
    expect(pages.map((page) => page.slice(0, prefix.length))).toEqual(Array(encoded[index].pages).fill(prefix));
    return pages.map((page) => page.slice(prefix.length).replace(/\r+$/, '')).join('');
  });
  expect(texts).toEqual(cases.map(([text]) => text));
});
