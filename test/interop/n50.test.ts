// One run over N50, in a network with a three-digit MNC, as tshark and 3GPP's schemas read it; and N50 over TLS.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { Capture } from '../../lab/capture/capture.ts';
import { clientOf } from '../../lab/client.ts';
import { unpack } from '../../lab/simulator/n50/packed.ts';
import { startStack } from '../../lab/stack/stack.ts';
import { http2OptionsFrom } from '../../radio/n50/http2.ts';
import { readRelated } from '../../radio/n50/multipart.ts';
import { amfFor } from '../support/amf.ts';
import { generationNetwork, NRF } from '../support/generations.ts';
import { memoryLog } from '../support/memory.ts';
import { n50Judge } from '../support/n50-schemas.ts';
import { openPki } from '../support/pki.ts';
import { hasShared } from '../support/shared.ts';
import { until } from '../support/stack.ts';
import { areaOf, cap, info } from '../support/world.ts';

const dir = mkdtempSync(join(tmpdir(), 'cbc-n50-'));
afterAll(() => rmSync(dir, { recursive: true }));

describe('a run over N50', () => {
  const pcap = join(dir, 'run.pcap');
  const messages = [];
  const ids = {};

  beforeAll(async () => {
    const capture = Capture.toFile(pcap);
    const network = generationNetwork({ plmn: '310-026', settings: { geofencing: true }, pool: () => ({ nrf: NRF }) });
    const tap = (passage) => {
      capture.record(passage);
      messages.push(unpack(passage.bytes));
    };
    const stack = await startStack({ network, log: memoryLog(), connectors: 1, tap });
    const client = clientOf(stack.url);
    const send = async (identifier, fields) => {
      const { body } = await client.post(cap({ identifier, infos: [info({ language: 'en-GB', ...fields })] }), 25);
      ids[identifier] = body.broadcasts[0];
    };
    const floodIsBack = () =>
      vi.waitUntil(
        async () => (await client.air()).some(({ text, cells }) => text === 'Flood.' && cells.length === 3),
        40_000,
      );
    try {
      await client.setFaults({
        emptyEnbs: ['310-026-2'],
        unknownTrackingAreas: ['310-026-101'],
        refusals: [{ procedure: 'write', cause: 7, times: 1 }],
      });
      await send('flood', {
        instruction: 'Flood.',
        areas: [areaOf(1, 3)],
        parameters: { 'cbc:repetitionPeriod': '5000' },
      });
      await floodIsBack();
      await client.setFaults({});
      await client.fail(['310-026-258']);
      await client.restart('310-026-1');
      await floodIsBack();
      await client.post(cap({ identifier: 'flood', msgType: 'Cancel', infos: [] }), 25);
      await client.setFaults({ forgetfulAmfs: ['west-1', 'west-2'] });
      await send('quake', { instruction: 'Tsunami.', areas: undefined, parameters: { 'cbc:level': 'etws-tsunami' } });
    } finally {
      await stack.close();
      capture.close();
    }
  });

  /** For each packet that passes the filter, every value of each field. tshark runs with no settings. */
  function tshark(filter, fields) {
    const args = ['-n', '-r', pcap, '-Y', filter, '-T', 'json', ...fields.flatMap((field) => ['-e', field])];
    const env = { ...process.env, WIRESHARK_CONFIG_DIR: dir };
    return JSON.parse(execFileSync('tshark', args, { env, encoding: 'utf8', stdio: 'pipe' })).map(
      ({ _source }) => _source.layers,
    );
  }

  it('has NGAP that tshark reads in every message, with no complaint', () => {
    const carried = messages.filter(({ headers }) => headers['content-type']?.startsWith('multipart/'));
    expect(tshark('ngap.procedureCode', ['ngap.procedureCode'])).toHaveLength(carried.length);
    expect(tshark('_ws.malformed || _ws.expert.severity >= warning', ['_ws.expert.message'])).toEqual([]);
  });

  it('has the values that we meant', () => {
    const fields = {
      pdu: 'ngap.NGAP_PDU',
      procedure: 'ngap.procedureCode',
      messageId: 'ngap.MessageIdentifier',
      serial: 'ngap.SerialNumber',
      cells: 'ngap.NRCellIdentity',
      mnc: 'e212.nrcgi.mnc',
      period: 'ngap.RepetitionPeriod',
      count: 'ngap.NumberOfBroadcastsRequested',
      text: 'ngap.WarningMessageContents.decoded_page',
      concurrent: 'ngap.ConcurrentWarningMessageInd',
      warningType: 'ngap.WarningType.value',
      gnb: 'ngap.gNB_ID',
      tac: 'ngap.tAC',
      broadcasts: 'ngap.numberOfBroadcasts',
      ies: 'ngap.id',
    };
    const read = tshark('ngap', Object.values(fields)).map((layers) =>
      Object.fromEntries(
        Object.entries(fields).map(([name, field]) => [name, layers[field]?.join().replaceAll(':', '')]),
      ),
    );
    const about = ({ messageId, serial }) => ({ messageId: `${messageId}`, serial: serial.toString(16) });
    const ncis = (...ids) => ids.map((id) => `0x${id.toString(16).padStart(16, '0')}`).join();
    const [first, all] = [ncis(257, 258, 259), ncis(257, 258, 259, 513, 514, 515, 769, 770, 771)];
    const [flood, quake] = [about(ids.flood), about(ids.quake)];
    const write = { pdu: '0', procedure: '51' };
    const fenced = { period: '5000', count: '0', text: 'Flood.', concurrent: '0', ies: expect.stringMatching(/,141$/) };
    for (const meant of [
      { ...write, ...flood, ...fenced, cells: all },
      { pdu: '1', procedure: '51', ...flood, cells: first },
      { procedure: '33', cells: ncis(258), gnb: '00000010' },
      { procedure: '34', cells: first, gnb: '00000010', tac: '100' },
      { ...write, ...flood, ...fenced, cells: first },
      { pdu: '0', procedure: '32', ...flood, cells: expect.stringContaining(first) },
      { pdu: '1', procedure: '32', ...flood, cells: first, broadcasts: '1,1,1' },
      { ...write, ...quake, text: 'Tsunami.', warningType: '1', concurrent: undefined, cells: undefined },
    ]) {
      expect(read).toContainEqual(expect.objectContaining(meant));
    }
    // With its digits in the order of CBSP, it would be read as 260.
    expect(new Set(read.flatMap(({ mnc }) => mnc?.split(',') ?? []))).toEqual(new Set(['26']));
  });

  it.skipIf(!hasShared)('has only bodies that pass 3GPP’s schemas', () => {
    const faultsOf = n50Judge();
    const requests = new Map();
    const judged = new Set();
    const faults = messages.flatMap((message) => {
      const { headers, stream, body } = message;
      if (headers[':path']) requests.set(stream, headers[':path']);
      if (body.length === 0) return [];
      const name = schemaOf(requests.get(stream), headers);
      judged.add(name);
      const form = Object.fromEntries(new URLSearchParams(`${Buffer.from(body)}`));
      return faultsOf(name, name === 'AccessTokenReq' ? form : readRelated(message).json);
    });
    expect(faults).toEqual([]);
    expect([...judged].sort()).toEqual([...Object.values(SCHEMAS).flat(), 'ProblemDetails'].sort());
    expect(
      faultsOf('N2InformationTransferReqData', { taiList: [{ plmnId: { mcc: '310', mnc: 26 }, tac: '1' }] }),
    ).toHaveLength(3);
  });
});

/** By the end of a path: the request, and its replies of success and of failure. */
const SCHEMAS = {
  token: ['AccessTokenReq', 'AccessTokenRsp'],
  subscriptions: ['NonUeN2InfoSubscriptionCreateData', 'NonUeN2InfoSubscriptionCreatedData'],
  transfer: ['N2InformationTransferReqData', 'N2InformationTransferRspData', 'N2InformationTransferError'],
  callback: ['N2InformationNotification'],
};

function schemaOf(path, { ':status': status, 'content-type': type }) {
  if (type === 'application/problem+json') return 'ProblemDetails';
  return (SCHEMAS[path.split('/').at(-1)] ?? SCHEMAS.callback)[status ? (status < 300 ? 1 : 2) : 0];
}

describe('N50 over TLS', () => {
  const pki = openPki();
  afterAll(pki.close);
  const [authority, rival] = [pki.certificate('Core'), pki.certificate('Rival')];
  const issued = (name, issuer) => pki.certificate(name, { issuer, ip: '127.0.0.1' });
  const [ours, theirs, foreign] = [issued('cbc', authority), issued('amf', authority), issued('cbc', rival)];
  const tls = { cert: theirs.pem, key: readFileSync(theirs.keyPath), ca: authority.pem };
  const optionsOf = (own, ca) =>
    http2OptionsFrom({ CBC_N50_CERT: own.path, CBC_N50_KEY: own.keyPath, CBC_N50_CA: ca.pem });

  it('carries a token, a request and the cells’ answer, with a certificate at each end', async () => {
    const amf = await amfFor({ tls, hasNrf: true });
    const { link, heard } = await amf.connect({ options: optionsOf(ours, authority) });
    link.send(amf.orders.write);
    await until(() => heard.find(([name]) => name === 'indicated')?.[2].cells).toEqual(amf.orders.write.cells);
    expect(amf.requests().map(({ body }) => `${Buffer.from(body)}`)).toContainEqual(
      expect.stringContaining('"https://127.0.0.1:'),
    );
  });

  it.each([
    ['an AMF that our authority did not sign for', ours, rival],
    ['a certificate of ours that the AMF does not take', foreign, authority],
  ])('has no link with %s', async (_, own, ca) => {
    const amf = await amfFor({ tls });
    await expect(amf.connect({ options: optionsOf(own, ca) })).rejects.toThrow();
    expect(amf.requests()).toEqual([]);
  });

  it('names the variable that cannot be used, and not its value', () => {
    expect(() => http2OptionsFrom({ CBC_N50_KEY: 'secret' })).toThrow(
      /^CBC_N50_KEY is neither PEM nor the path of a readable file of PEM$/,
    );
    expect(() => optionsOf({ ...ours, keyPath: theirs.keyPath }, authority)).toThrow('cannot be used together');
  });
});
