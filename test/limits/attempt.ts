// npx node test/limits/attempt.ts GROUP [NAME...] [--cells N]
//
// Tries the cases of a group (past, within or sbcap) on the real submit handler or decoder, and prints a line of JSON for each.
import { parseArgs } from 'node:util';
import { readNetwork } from '../../core/network/read.ts';
import { submitHandler } from '../../lambdas/api.ts';
import { receiveMessage } from '../../radio/sbcap/codec.ts';
import { call } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { openPki } from '../support/pki.ts';
import { checkedValue, NOW, networkFiles } from '../support/world.ts';
import { CAP_PAST, CAP_WITHIN, SBCAP, SIGNER } from './cases.ts';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { cells: { type: 'string', default: '3000' } },
});
const [group, ...names] = positionals;

/** Masts of three sectors on a square grid, with geo-fencing on. */
function network(cells) {
  const pki = openPki();
  const senders = [{ sender: SIGNER, signingCertificates: [pki.certificate('signer').pem] }];
  pki.close();
  const side = Math.ceil(Math.sqrt(cells / 3));
  const rows = Array.from({ length: cells }, (_, i) => {
    const mast = Math.floor(i / 3);
    const place = [45 + (2 * Math.floor(mast / side)) / side, 14 + (2 * (mast % side)) / side];
    return [293, 41, 100 + (mast % 4), 256 * mast + (i % 3), ...place, Math.round(200_000 / side), 120 * (i % 3), 120];
  });
  const csv = Buffer.from(['mcc,mnc,tac,eci,lat,lon,radius,azimuth,beamwidth', ...rows].join('\n'));
  return checkedValue(readNetwork({ ...networkFiles({ senders, settings: { geofencing: true } }), cells: csv }));
}

async function capAttempts() {
  const services = await memoryServices();
  await services.store.networks.import(network(Number(values.cells)), NOW);
  const handler = submitHandler(services);
  return async (body) => {
    services.backend.tables.alerts.items.clear();
    const reply = await call(handler, 'POST /alerts', { body });
    return {
      outcome: [
        reply.statusCode,
        ...(reply.json.problems?.slice(0, 1).map(({ code, message }) => `${code}: ${message}`) ?? []),
      ].join(' '),
      replyBytes: reply.body.length,
    };
  };
}

function decode(bytes) {
  const { message, faults } = receiveMessage(bytes);
  return { outcome: message ? 'accepted' : faults[0].kind };
}

const attempt = group === 'sbcap' ? decode : await capAttempts();
for (const [name, , make] of { past: CAP_PAST, within: CAP_WITHIN, sbcap: SBCAP }[group]) {
  if (names.length > 0 && !names.includes(name)) continue;
  const input = make();
  const before = process.threadCpuUsage();
  const result = await attempt(input);
  const { user, system } = process.threadCpuUsage(before);
  const cost = {
    cpuMs: Math.round((user + system) / 1000),
    peakMegabytes: Math.round(process.resourceUsage().maxRSS / 1024),
  };
  console.log(JSON.stringify({ name, bytes: Buffer.byteLength(input), ...result, ...cost }));
}
