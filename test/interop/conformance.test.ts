// Every case on every generation, and tshark's reading of their captures. The store is in memory, which is much
// quicker: dynamo-local/cases.test.ts, postgres/cases.test.ts and rights.test.ts run the cases on the real clients.
import { execFile } from 'node:child_process';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, describe, expect, it, vi } from 'vitest';
import { CASES } from '../../lab/conformance/catalogue.ts';
import { failuresOf } from '../../lab/conformance/result.ts';
import { CASES_AT_ONCE, Threads, trialsOf } from '../../lab/conformance/threads.ts';

vi.setConfig({ maxConcurrency: CASES_AT_ONCE });

const threads = new Threads();
afterAll(() => threads.close());

const dir = await mkdtemp(join(tmpdir(), 'cbc-conformance-'));
afterAll(() => rm(dir, { recursive: true }));

/** Those whose peers send no faulty bytes. */
const sound = [];

describe.concurrent('the cases', () => {
  for (const { given, options } of trialsOf(CASES)) {
    it(`pass ${given.id} on ${options.generation}: ${given.title}`, { timeout: 900_000 }, async ({ expect }) => {
      const result = await threads.run(given, { ...options, inMemory: true });
      expect(failuresOf(result)).toEqual([]);
      if (!given.malformed) sound.push(result);
    });
  }
});

const IDENTIFIERS = {
  '2G': 'cbsp.message_id',
  '3G': 'sabp.Message_Identifier',
  '4G': 'sbc-ap.Message_Identifier',
  '5G': 'ngap.MessageIdentifier',
};
const FILE_HEADER = 24;
const RECORD_HEADER = 16;
const IP_HEADER = 20;
const FIRST_CBC_PORT = 49_152;
const PORTS_PER_CASE = 16;

/** One capture of them all, as tshark takes long to start. Each case's packets get ports of their own. */
function joined(pcaps) {
  const records = pcaps.map((pcap, place) => {
    const bytes = Buffer.from(pcap.subarray(FILE_HEADER));
    for (let at = 0; at < bytes.length; at += RECORD_HEADER + bytes.readUInt32LE(at + 8)) {
      for (const offset of [0, 2].map((port) => at + RECORD_HEADER + IP_HEADER + port)) {
        const port = bytes.readUInt16BE(offset);
        if (port >= FIRST_CBC_PORT) bytes.writeUInt16BE(port + PORTS_PER_CASE * place, offset);
      }
    }
    return bytes;
  });
  return Buffer.concat([pcaps[0].subarray(0, FILE_HEADER), ...records]);
}

describe('tshark', () => {
  it.each(Object.entries(IDENTIFIERS))(
    'reads what passed on %s, with no complaint',
    { timeout: 300_000 },
    async (name, field) => {
      const results = sound.filter(({ generation }) => generation === name);
      const pcap = join(dir, `${name}.pcap`);
      await writeFile(pcap, joined(results.map((result) => result.pcap)));
      const transport = name === '4G' ? 'sctp' : 'tcp';
      const fields = [
        `${transport}.srcport`,
        `${transport}.dstport`,
        field,
        '_ws.malformed',
        '_ws.expert.message',
      ].flatMap((one) => ['-e', one]);
      const args = [
        '-n',
        '-r',
        pcap,
        '-Y',
        `${field} || _ws.malformed || (_ws.expert.severity >= note && !(tcp.flags.syn == 1))`,
        '-T',
        'fields',
        '-E',
        'occurrence=f',
      ];
      const { stdout } = await promisify(execFile)('tshark', [...args, ...fields], { maxBuffer: 2 ** 28 });
      const frames = stdout
        .split('\n')
        .filter(Boolean)
        .map((line) => line.split('\t'))
        .map(([from, to, ...rest]) => [Math.max(from, to), ...rest]);
      const caseOf = (port) => results[Math.floor((port - FIRST_CBC_PORT) / PORTS_PER_CASE)].case.id;

      expect(
        frames.filter(([, , ...complaints]) => complaints.join('')).map(([port, ...rest]) => [caseOf(port), ...rest]),
      ).toEqual([]);
      // SABP's identifier is shown as bits.
      const numberOf = (text) => (name === '3G' ? Number.parseInt(text.replaceAll(':', ''), 16) : Number(text));
      const read = frames.map(([port, identifier]) => `${caseOf(port)} ${numberOf(identifier)}`);
      const sent = results.flatMap(({ case: { id }, wire }) =>
        wire.flatMap(({ messageId }) => (messageId ? `${id} ${messageId}` : [])),
      );
      expect(new Set(read)).toEqual(new Set(sent));
    },
  );
});
