// `cbc up` as a process, read by tools that we did not write: its capture by tshark, its replies by xmllint.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { clientOf } from '../../lab/client.ts';
import { closeServer, listenOnLoopback } from '../../server/loopback.ts';
import { cbcUp, folderWith } from '../support/cli.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { until } from '../support/stack.ts';
import { areaOf, cap, cellsOf, info, MINUTE, networkFiles } from '../support/world.ts';

function networkFolder(options?) {
  const { config, cells, areas } = networkFiles(options);
  return folderWith({ 'network.json': config, 'cells.csv': cells, 'areas.geojson': areas });
}

/** Each packet that passes the filter, as lists of values by field. tshark runs with no settings. */
function tshark(pcap, filter, fields) {
  const args = ['-n', '-r', pcap, '-Y', filter, '-T', 'json', ...fields.flatMap((field) => ['-e', field])];
  const env = { ...process.env, WIRESHARK_CONFIG_DIR: folderWith() };
  return JSON.parse(execFileSync('tshark', args, { env, encoding: 'utf8', stdio: 'pipe' })).map(
    ({ _source }) => _source.layers,
  );
}

const octets = (field) => Number.parseInt(field.replaceAll(':', ''), 16);
const cellsIn = (packet) => (packet['sbc-ap.cell_ID'] ?? []).map((field) => `293-41-${octets(field) / 16}`);

describe('the capture of a real run', () => {
  it('has no malformed packet, and the identifier, serial number, cells and text that were asked for', async () => {
    const pcap = join(folderWith(), 'run.pcap');
    const stack = await cbcUp(['--network', networkFolder(), '--pcap', pcap]);
    const client = clientOf(stack.url);
    const slovenian = 'POPLAVA: reka narašča. Takoj se umaknite v višje ležeče kraje. Če ste ogroženi, pokličite 112.';
    const english =
      'FLOOD: the river is rising [fast]. Move to higher ground now, and stay out of basements. In danger, call 112.';
    const where = { areas: [areaOf(2, 5)], expires: Date.now() + 30 * MINUTE };
    const infos = [
      info({ instruction: slovenian, ...where }),
      info({ language: 'en-GB', instruction: english, ...where }),
    ];
    const { body: alert } = await client.post(cap({ infos }), 25);
    expect((await client.post(cap({ msgType: 'Cancel', infos: [] }), 25)).body.state).toBe('stopped');
    await stack.stop();

    expect(tshark(pcap, '_ws.malformed || _ws.expert || !sbcap', ['frame.number'])).toEqual([]);
    const fields = [
      'ip.dst',
      'sctp.dstport',
      'sctp.data_payload_proto_id',
      'sbc-ap.Message_Identifier',
      'sbc-ap.Serial_Number',
      'sbc-ap.cell_ID',
      'sbc-ap.tAC',
    ];
    const content = [
      'sbc-ap.Repetition_Period',
      'sbc-ap.Number_of_Broadcasts_Requested',
      'sbc-ap.WarningMessageContents.decoded_page',
    ];
    const addressed = (packet) => ({
      to: [packet['ip.dst'][0], packet['sctp.dstport'][0], packet['sctp.data_payload_proto_id'][0]].join(' '),
      messageId: Number(packet['sbc-ap.Message_Identifier'][0]),
      serial: octets(packet['sbc-ap.Serial_Number'][0]),
      tacs: packet['sbc-ap.tAC'].map(Number),
      cells: cellsIn(packet),
    });
    const sorted = (requests) => requests.sort((a, b) => a.messageId - b.messageId || a.to.localeCompare(b.to));
    const expected = [4371, 4384].flatMap((messageId, i) => [
      {
        to: '127.0.0.11 29168 24',
        messageId,
        serial: alert.broadcasts[i].serial,
        tacs: [100, 101],
        cells: cellsOf(2, 3, 4),
      },
      { to: '127.0.0.21 29168 24', messageId, serial: alert.broadcasts[i].serial, tacs: [102], cells: cellsOf(5) },
    ]);

    const writes = tshark(pcap, 'sbc-ap.Write_Replace_Warning_Request_element', [...fields, ...content]);
    expect(sorted(writes.map(addressed))).toEqual(expected);
    expect(sorted(tshark(pcap, 'sbc-ap.Stop_Warning_Request_element', fields).map(addressed))).toEqual(expected);
    for (const write of writes) {
      const [[period], [count], pages] = content.map((field) => write[field]);
      const isSlovenian = addressed(write).messageId === 4371;
      // tshark shows the two octets that name a UCS-2 page's language as one character: "sl" in septets is 0x7336.
      const shown = pages.map((page) => (isSlovenian ? page.replace(/^\u7336/, '') : page)).join('');
      expect([period, count, shown]).toEqual(['60', '30', isSlovenian ? slovenian : english]);
    }
    const confirmed = tshark(
      pcap,
      'sbc-ap.Write_Replace_Warning_Indication_element && sbc-ap.Message_Identifier == 4371',
      fields,
    );
    expect(confirmed.flatMap(cellsIn).sort()).toEqual(cellsOf(2, 3, 4, 5).sort());
  });
});

describe.skipIf(!hasShared)('the replies and reports of a real run', () => {
  const validate = (xml) =>
    spawnSync('xmllint', ['--nonet', '--noout', '--schema', sharedPath('cap/xsd/CAP-v1.2.xsd'), '-'], {
      input: xml,
      encoding: 'utf8',
    });

  it('are valid against the OASIS schema', async () => {
    const reports = [];
    const server = createServer(async (request, response) => response.end(void reports.push(await text(request))));
    const sender = 'r&d<@example.org';
    const senders = [{ sender, reportUrl: await listenOnLoopback(server) }];
    onTestFinished(() => closeServer(server));
    const { url } = await cbcUp(['--network', networkFolder({ senders })]);

    const replies = [];
    for (const body of [
      cap({ sender, identifier: ']]><x y="&' }),
      cap({ sender, identifier: ']]><x y="&' }),
      cap({ status: 'System' }),
      '\u0000<\ufffe',
      readFileSync('package.json'),
      cap({ sender: 'nobody' }),
      cap({ infos: [info({ areas: [{ areaDesc: '</note>\u0085' }] })] }),
      cap({ msgType: 'Cancel', references: '<unknown>' }),
    ]) {
      const response = await fetch(`${url}/alerts?wait=25`, { method: 'POST', body });
      replies.push({ status: response.status, xml: await response.text() });
    }
    await clientOf(url).fail(cellsOf(1));
    await until(() => reports.filter((xml) => xml.includes('<circle>'))).toHaveLength(1);

    const typeOf = (xml) => /<msgType>(\w+)/.exec(xml)[1];
    expect(replies.map(({ status, xml }) => `${status} ${typeOf(xml)}`)).toEqual([
      '202 Ack',
      '200 Ack',
      '200 Ack',
      '400 Error',
      '400 Error',
      '403 Error',
      '422 Error',
      '422 Error',
    ]);
    for (const xml of [...replies.map((reply) => reply.xml), ...reports])
      expect(validate(xml).stderr).toBe('- validates\n');
    expect(validate(replies[0].xml.replace('>Ack<', '>Yes<')).status).not.toBe(0);
  });
});
