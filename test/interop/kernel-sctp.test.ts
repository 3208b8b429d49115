// Kernel SCTP, in one boot of a QEMU guest. The scenarios are in guest/, and their seconds are the guest's own.
import { execFileSync } from 'node:child_process';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { fileHeader } from '../../lab/capture/packets.ts';
import { folderWith } from '../support/cli.ts';
import { runGuest } from './guest/qemu.ts';

const LIMIT_MS = 18 * 60_000;

let guest;
beforeAll(async () => {
  guest = await runGuest(LIMIT_MS);
}, LIMIT_MS + 120_000);

function seen(scenario) {
  const { seen, error } = guest.results[scenario] ?? { error: 'the guest never got that far' };
  if (error) throw new Error(`${scenario}: ${error}\n\nThe guest's console ends:\n${guest.console.slice(-6000)}`);
  return seen;
}

function tshark(packets, filter, fields) {
  const folder = folderWith();
  const records = packets
    .map((packet) => Buffer.from(packet, 'base64'))
    .flatMap((bytes) => [new Uint8Array(Uint32Array.of(0, 0, bytes.length, bytes.length).buffer), bytes]);
  writeFileSync(join(folder, 'guest.pcap'), Buffer.concat([fileHeader(), ...records]));
  const args = ['-n', '-r', 'guest.pcap', '-Y', filter, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])];
  const env = { ...process.env, WIRESHARK_CONFIG_DIR: folder };
  return execFileSync('tshark', args, { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' })
    .split('\n')
    .filter(Boolean)
    .map((line) => line.split('\t'));
}

function expectOnAndOff({ serial, cells, on, off }, text, count) {
  expect(on).toMatch(new RegExp(`^on air: message 4371, serial ${serial}, in ${count} cells?: ${text}$`));
  expect(off).toBe(`off air: message 4371, serial ${serial}`);
  expect(cells).toMatchObject({ requested: count, failed: 0, stopped: count });
}

describe("the image's files on kernel SCTP", () => {
  it('associate with every MME, from only the addresses that reach it, and are then healthy', () => {
    const { health, up, addresses } = seen('startUp');
    expect([health, up.sort()]).toEqual([0, ['east-1', 'west-1']]);
    expect(addresses.sort()).toEqual(['0000:0000:0000:0000:0000:0000:0000:0001', '127.0.0.1']);
  });

  it('carry an alert and its cancel', () => {
    expectOnAndOff(seen('alert'), 'Text of flood.', 2);
    expect(seen('alert').answered[0]).toMatchObject({ pool: 'west', latencyMs: expect.any(Number) });
  });

  it('send what tshark reads as SBc-AP: in order, on stream 0, with payload protocol 24', () => {
    const fields = ['sctp.data_payload_proto_id', 'sctp.data_sid', 'sctp.data_u_bit', 'sbc-ap.procedureCode'];
    expect(tshark(seen('alert').packets, 'sctp.dstport == 29168 && sctp.chunk_type == 0', fields)).toEqual([
      ['24', '0x0000', '0', '0'],
      ['24', '0x0000', '0', '1'],
    ]);
  });

  it('carry an alert and its cancel over IPv6', () => {
    expectOnAndOff(seen('ipv6'), 'Text of storm.', 1);
  });

  it('write what is live again, with its serial number, to an MME that was killed and started again', () => {
    const { before, after, onAir } = seen('mmeRestart');
    expect([after, onAir]).toEqual([before, 1]);
  });

  it("keep the association when the first of an MME's two addresses is lost, and log its loss and return", () => {
    expectOnAndOff(seen('addressLost'), 'Text of quake.', 2);
    expect(seen('addressLost')).toMatchObject({
      associationsLost: 0,
      paths: [
        { message: 'path down', mme: 'west-1', address: '127.0.0.11' },
        { message: 'path up', mme: 'west-1', address: '127.0.0.11' },
      ],
    });
  });

  it('drain on SIGTERM, and leave an open request to the next connector', () => {
    const drain = seen('drain');
    expect(drain).toMatchObject({ status: 0, last: ['draining', 'stopped'], health: 1, cells: { confirmed: 2 } });
    expect(drain.seconds).toBeLessThan(30);
  });
});

describe('cbc simulate', () => {
  it('ends cleanly on Ctrl-C', () => {
    expect(seen('simulatorStops')).toBe(0);
  });
});

describe('the kernel transport', () => {
  it('says that there is no SCTP until the module is loaded', () => {
    expect(() => seen('noSctp')).toThrow(/^noSctp: Error: this kernel has no SCTP/);
  });

  it("carries a 65,535-cell request whole, in packets that fit a VPN's MTU", () => {
    // Of 1,406 octets the headers of IP, SCTP and DATA take 48, and a chunk ends on a multiple of four.
    const chunksEachWay = Math.ceil(statSync('test/data/sbcap/write-65535-cells.bin').size / 1356);
    expect(seen('largest')).toEqual({ isIntact: true, chunksEachWay, log: [] });
  });

  it('names net.core.wmem_max when the default buffer is too small for that request, and carries on', () => {
    expect(seen('smallBuffer')).toMatchObject({
      error: expect.stringContaining('net.core.wmem_max to 1048576'),
      log: [{ level: 'warn', remedy: expect.stringContaining('net.core.wmem_max') }],
      after: 'still up',
    });
  });

  it('keeps the order of messages that must wait for room', () => {
    expect(seen('burst')).toEqual([...Array(24).keys()]);
  });

  it('uses all the local addresses that it is given, of both families, and refuses one that the host lacks', () => {
    const { addresses, ...rest } = seen('localAddresses');
    expect(addresses.sort()).toEqual(['0000:0000:0000:0000:0000:0000:0000:0001', '127.0.2.1', '127.0.2.2']);
    expect(rest).toEqual({ after: 'over IPv6', endings: [], foreign: expect.stringContaining('192.0.2.1') });
  });

  it('associates when the first address is dead from the start', () => {
    expect(seen('firstAddressDead').echoed).toBe('by the second');
  });

  it('notices a dead peer within 15 s, however many addresses it has or was thought to have', () => {
    const deaths = [...seen('deadPeer'), seen('firstAddressDead').death];
    expect(deaths.map(({ endings }) => endings)).toEqual(
      Array(4).fill([expect.stringMatching(/stopped answering|silent/)]),
    );
    expect(Math.max(...deaths.map(({ seconds }) => seconds))).toBeLessThan(15);
  });

  it('keeps an idle association of which only one path in four is left', () => {
    expect(seen('idle')).toEqual({ endings: [], after: 'still up' });
  });

  it('ends an association that the peer restarts', () => {
    expect(seen('peerRestart')).toEqual(['the peer restarted']);
  });

  it('says within seconds why an association does not come up', () => {
    expect(seen('noAssociation').errors).toEqual([
      expect.stringMatching(/127.0.1.11.*ECONNREFUSED/),
      expect.stringMatching(/127.0.1.12.*ETIMEDOUT/),
      'this host has no route to 127.0.1.12',
      'this host has no local address of the same IP version as ::1',
    ]);
    expect(seen('noAssociation').seconds).toBeLessThan(8);
  });

  it('reports each end but its own once, and leaves no descriptor open', () => {
    const { leaked, endings } = seen('descriptors');
    const [aborted, shutDown] = [/aborted/, /shut the association down/].map((text) => [expect.stringMatching(text)]);
    expect(endings).toEqual(Array.from({ length: 10 }, (_, i) => [[], aborted, shutDown][i % 3]));
    expect(leaked).toBe(0);
  });
});
