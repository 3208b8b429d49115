// tshark, with no settings, reads the capture of a run on 2G and 3G: what we sent, and what the simulator answered.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { parseCell } from '../../core/cells/ids.ts';
import { CAPABILITIES } from '../../core/policy/capabilities.ts';
import { Capture } from '../../lab/capture/capture.ts';
import { clientOf } from '../../lab/client.ts';
import { startStack } from '../../lab/stack/stack.ts';
import { nameOf } from '../../radio/cbsp/cells.ts';
import { encodeCbsp } from '../../radio/cbsp/codec.ts';
import { MESSAGES as CBSP } from '../../radio/cbsp/messages.ts';
import { periodField } from '../../radio/cbsp/periods.ts';
import { SABP } from '../../radio/sabp/codec.ts';
import { MESSAGES } from '../../radio/sabp/messages.ts';
import { controllerNetwork, gsmOf, umtsOf } from '../support/controllers.ts';
import { memoryLog } from '../support/memory.ts';
import { areaOf, cap, info } from '../support/world.ts';

const folder = mkdtempSync(join(tmpdir(), 'capture-'));
afterAll(() => rmSync(folder, { recursive: true }));

const PLMN_FIELDS = { cbsp: 'e212', sabp: 'e212.sai' };
const FIELDS = {
  cbsp: 'msg_type message_id new_serial_nr old_serial_nr cell_id_disc lac ci channel_ind category rep_period num_bcast_req num_of_pages dcs cb_page_content cause num_bcast_compl recovery_ind bcast_msg_type emergency_ind warn_type warning_period keepalive_rep_period',
  sabp: 'SABP_PDU procedureCode Message_Identifier New_Serial_Number Old_Serial_Number lac sac Category Repetition_Period Number_of_Broadcasts_Requested Data_Coding_Scheme no_of_pages cb_page_content cause Cause number_of_broadcasts_completed Recovery_Indication Paging_ETWS_Indicator Warning_Type',
};

/** For each message, the fields that it has. */
function read(path, protocol) {
  const fields = {
    mcc: `${PLMN_FIELDS[protocol]}.mcc`,
    mnc: `${PLMN_FIELDS[protocol]}.mnc`,
    complaint: '_ws.expert.message',
    ...Object.fromEntries(FIELDS[protocol].split(' ').map((name) => [name, `${protocol}.${name}`])),
  };
  const args = [
    '-n',
    '-r',
    path,
    '-Y',
    protocol,
    '-T',
    'fields',
    ...Object.values(fields).flatMap((name) => ['-e', name]),
  ];
  const env = { ...process.env, WIRESHARK_CONFIG_DIR: folder };
  const output = execFileSync('tshark', args, { env, encoding: 'utf8', maxBuffer: 2 ** 26, stdio: 'pipe' });
  return output
    .split('\n')
    .filter(Boolean)
    .map((line) =>
      Object.fromEntries(
        line
          .replaceAll('\\r', '')
          .split('\t')
          .flatMap((value, i) => (value ? [[Object.keys(fields)[i], value]] : [])),
      ),
    );
}

async function eventually(isSo) {
  while (!(await isSo())) await new Promise((resolve) => setTimeout(resolve, 25));
}

const LONG = 'Poplava. '.repeat(12).trim();
const passed = { cbsp: 0, sabp: 0 };
const hex = (number) => number.toString(16).padStart(4, '0');
let cbsp;
let sabp;
let serial;

beforeAll(async () => {
  const path = join(folder, 'run.pcap');
  const capture = Capture.toFile(path);
  const tap = (passage) => {
    capture.record(passage);
    if (passage.protocol in passed) passed[passage.protocol]++;
  };
  const network = controllerNetwork({ pool: { 'bsc-1': { keepAliveSeconds: 1 } } });
  const stack = await startStack({ network, log: memoryLog(), tap, connectors: 1 });
  try {
    const client = clientOf(stack.url);
    const { simulator } = stack;
    let sent = Date.now();
    async function post(identifier, msgType, fields) {
      sent += 1000;
      const infos = fields ? [info({ areas: [areaOf(1, 2)], ...fields })] : [];
      return (await client.post(cap({ identifier, msgType, sent, infos }), 25)).body;
    }
    const heard = (mme, start) => () =>
      simulator.exchanges().some((one) => one.mme === mme && Buffer.from(one.bytes).toString('hex').startsWith(start));

    ({ serial } = (await post('A', 'Alert', { expires: Date.now() + 590_000 })).broadcasts[0]);
    await post('A', 'Update', { instruction: LONG });
    await client.fail([...gsmOf(1), ...umtsOf(1)]);
    await post('A', 'Cancel');
    for (const cell of [...gsmOf(1), ...umtsOf(1)]) await client.restart(cell);
    await client.setFaults({ missingCells: [...gsmOf(2), ...umtsOf(2)] });
    await post('B', 'Alert', { parameters: { 'cbc:level': 'etws-tsunami' } });
    await post('B', 'Cancel');
    await client.setFaults({});
    await post('C', 'Alert', { areas: [areaOf(1, 8)] });
    await post('C', 'Cancel');
    // A request, from a peer that may send none, is sound to tshark and an error to us.
    simulator.inject('bsc-1', Uint8Array.of(16, 0, 0, 4, 4, 0, 1, 6));
    simulator.inject(
      'rnc-1',
      SABP.encodePdu({ kind: 'initiating', procedure: 0, criticality: 'reject', ies: [], extensions: [] }),
    );
    for (const isSo of [heard('bsc-1', '15'), heard('bsc-1', '17'), heard('rnc-1', '0007')]) await eventually(isSo);
  } finally {
    await stack.close();
    capture.close();
  }
  [cbsp, sabp] = [read(path, 'cbsp'), read(path, 'sabp')];
});

const ofType = (type) => cbsp.filter(({ msg_type }) => msg_type === String(CBSP[type].code));

describe('CBSP', () => {
  const cells = { mcc: '310,310', mnc: '260,260', lac: '0x01f4,0x01f4', ci: '0x03e9,0x03ea' };
  const first = { mcc: '310', mnc: '260', cell_id_disc: '0', lac: '0x01f4', ci: '0x03e9' };

  it('is read in every message of every type, with no complaint', () => {
    expect(cbsp).toHaveLength(passed.cbsp);
    expect(Object.keys(CBSP).filter((type) => ofType(type).length === 0)).toEqual([]);
    expect(cbsp.filter(({ complaint }) => complaint)).toEqual([]);
  });

  it('has the values that we meant in a write, a replacement and a kill, and in their replies', () => {
    const [old, next] = [serial, serial + 1].map((one) => `0x${hex(one)}`);
    const about = { ...cells, message_id: '0x1113', channel_ind: '0x00' };
    const write = { ...about, msg_type: '1', cell_id_disc: '0', category: '0x00', rep_period: '32', dcs: '0x10' };
    const [written, replaced] = ofType('WriteReplace');
    expect(written).toEqual({
      ...write,
      new_serial_nr: old,
      num_bcast_req: '10',
      num_of_pages: '1',
      cb_page_content: 'slPoplava.',
    });
    expect(replaced).toMatchObject({
      ...write,
      new_serial_nr: next,
      old_serial_nr: old,
      num_bcast_req: '65535',
      num_of_pages: '2',
    });
    expect(replaced.cb_page_content.replace(/(^|,)sl/g, '')).toBe(LONG);
    expect(ofType('WriteReplaceComplete').slice(0, 2)).toMatchObject([
      { ...about, new_serial_nr: old },
      { ...about, new_serial_nr: next, old_serial_nr: old, num_bcast_compl: '1,1' },
    ]);
    expect(ofType('Kill')[0]).toMatchObject({ ...about, old_serial_nr: next });
    expect(ofType('KillFailure')[0]).toMatchObject({
      ...about,
      old_serial_nr: next,
      cause: '0x02',
      num_bcast_compl: '1',
    });
    expect(ofType('KillComplete').at(-1)).toMatchObject({ message_id: '0x1113', channel_ind: '0x00' });
    expect(ofType('WriteReplaceFailure')).toMatchObject([{ message_id: '0x1101', ci: '0x03ea,0x03e9', cause: '0x09' }]);
    expect(ofType('WriteReplace').at(-1)).toMatchObject({ cell_id_disc: '6' });
  });

  it('has them in a primary notification, in reports and in the upkeep of the link', () => {
    // tshark shows only the second octet of the warning type. osmo-bsc.test.ts has another reader for this message.
    const primary = { ...cells, message_id: '0x1101', emergency_ind: '0x01', warn_type: '0x80', warning_period: '30' };
    expect(ofType('WriteReplace').filter(({ channel_ind }) => !channel_ind)).toMatchObject([primary]);
    expect(ofType('Failure')).toMatchObject([{ ...first, cause: '0x0a', bcast_msg_type: '0' }]);
    expect(ofType('Restart')).toMatchObject([
      { cell_id_disc: '6' },
      { cell_id_disc: '6' },
      { ...first, recovery_ind: '0x01' },
    ]);
    expect(ofType('KeepAlive')[0]).toEqual({ msg_type: '22', keepalive_rep_period: '1' });
    expect(ofType('ErrorIndication')).toEqual([{ msg_type: '21', cause: '0x04' }]);
  });
});

describe('SABP', () => {
  const KINDS = ['initiating', 'successful', 'unsuccessful'];
  const named = (type) =>
    sabp.filter(
      ({ SABP_PDU, procedureCode }) =>
        KINDS[SABP_PDU] === MESSAGES[type].kind && +procedureCode === MESSAGES[type].procedure,
    );
  const areas = { mcc: '310,310', mnc: '260,260', lac: '0258,0258', sac: '07d1,07d2' };
  const first = { mcc: '310', mnc: '260', lac: '0258', sac: '07d1' };

  it('is read in every message of every type, with no complaint', () => {
    expect(sabp).toHaveLength(passed.sabp);
    expect(Object.keys(MESSAGES).filter((type) => named(type).length === 0)).toEqual([]);
    expect(sabp.filter(({ complaint }) => complaint)).toEqual([]);
  });

  it('has the values that we meant in a write, a replacement and a kill, and in their replies', () => {
    const [old, next] = [hex(serial), hex(serial + 1)];
    const about = { ...areas, Message_Identifier: '1113' };
    const write = { ...about, Category: '0', Repetition_Period: '60', Data_Coding_Scheme: '10' };
    const [written, replaced, etws] = named('WriteReplace');
    expect([written, replaced, etws]).toMatchObject([
      { ...write, New_Serial_Number: old, Number_of_Broadcasts_Requested: '10', cb_page_content: 'slPoplava.' },
      {
        ...write,
        New_Serial_Number: next,
        Old_Serial_Number: old,
        Number_of_Broadcasts_Requested: '0',
        no_of_pages: '2',
      },
      { ...write, Message_Identifier: '1101', Paging_ETWS_Indicator: '0', Warning_Type: '0380' },
    ]);
    expect(replaced.cb_page_content.replace(/(^|,)sl/g, '')).toBe(LONG);
    expect(named('WriteReplaceComplete').slice(0, 2)).toMatchObject([
      { ...about, New_Serial_Number: old, number_of_broadcasts_completed: '0,0' },
      { ...about, New_Serial_Number: next, number_of_broadcasts_completed: '1,1' },
    ]);
    expect(named('WriteReplaceFailure')).toMatchObject([{ Message_Identifier: '1101', sac: '07d2,07d1', cause: '8' }]);
    expect(named('Kill')[0]).toMatchObject({ ...about, Old_Serial_Number: next });
    expect(named('KillFailure')).toMatchObject([{ ...about, Old_Serial_Number: next, cause: '2' }]);
    expect(named('KillComplete')[0]).toMatchObject({
      ...first,
      Message_Identifier: '1101',
      number_of_broadcasts_completed: '1',
    });
  });

  it('has them in reports', () => {
    expect(named('Failure')).toMatchObject([first]);
    expect(named('Restart')).toMatchObject([{ ...first, Recovery_Indication: '0' }]);
    expect(named('ErrorIndication')).toMatchObject([{ Cause: '15' }]);
  });
});

it('tshark reads the longest lists, MNCs of either length, and the longest periods', () => {
  const path = join(folder, 'long.pcap');
  const capture = Capture.toFile(path);
  const plmns = ['293-41', '310-026', '310-260'];
  const cellsOf = (rat, count) =>
    Array.from({ length: count }, (_, i) => parseCell(`${rat}:${plmns[i % 3]}-65534-${i}`));
  const record = (protocol, bytes) =>
    capture.record({ at: 0, mme: { name: protocol, addresses: [] }, protocol, direction: 'sent', bytes });
  const cells = cellsOf('gsm', CAPABILITIES.cbsp.maxCells).map(nameOf);
  record(
    'cbsp',
    encodeCbsp({ type: 'WriteReplace', messageId: 1, newSerial: 2, cells, period: periodField(4095 * 1.883) }),
  );
  // In fragments of PER.
  record('sabp', SABP.encode({ type: 'Kill', messageId: 1, oldSerial: 2, areas: cellsOf('umts', 3000) }));
  capture.close();

  const [[write], [kill]] = [read(path, 'cbsp'), read(path, 'sabp')];
  const mncs = (count) => Array.from({ length: count }, (_, i) => [41, 26, 260][i % 3]).join();
  expect([write.complaint, write.rep_period, write.mnc]).toEqual([undefined, '4095', mncs(6553)]);
  expect([kill.complaint, kill.sac.split(',').at(-1), kill.mnc]).toEqual([undefined, hex(2999), mncs(3000)]);
});
