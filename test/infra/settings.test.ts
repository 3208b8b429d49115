import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { describe, expect, it, onTestFinished } from 'vitest';
import { portsOf } from '../../infra/ports.ts';
import { readSettings } from '../../infra/read-settings.ts';
import { endpointsToMake } from '../../infra/settings.ts';
import { EXAMPLE, KEY_ARNS, MUTUAL_TLS, POOLS, settingsFolder, TWO_REGIONS } from '../support/synth.ts';

function fileOf(changes?, truststore?) {
  const { file, remove } = settingsFolder(changes, truststore);
  onTestFinished(remove);
  return file;
}

const [first, second] = EXAMPLE.zones;
const zone = (changes) => ({ zones: [first, { ...second, ...changes }] });
const mmes = (changes) => ({ mmes: { ...EXAMPLE.mmes, ...changes } });
const api = (changes) => ({ api: { ...MUTUAL_TLS, ...changes } });
const regions = (changes) => ({ twoRegions: { ...TWO_REGIONS, ...changes } });
const networkOf = (...pools) => ({ network: 'network', pools });
const existing = { kind: 'existing', id: 'vpc-0123456789abcdef0', cidr: '10.20.0.0/16', hasEndpoints: true };

describe('the settings', () => {
  it('take the example, and fill in the defaults', () => {
    expect(readSettings(fileOf())).toMatchObject({ stackName: 'Cbc', connectors: { instanceType: 't3.small' } });
  });

  it('open SCTP where the MMEs are, and every range for an AMF or NRF that has only a name', () => {
    const nrf = { url: 'http://nrf.example.org', nfInstanceId: '3fa85f64-5717-4562-b3fc-2c963f66afa6' };
    const { openings } = portsOf(readSettings(fileOf(networkOf(POOLS.mme, { ...POOLS.amf, nrf }))));
    const [near, far] = EXAMPLE.mmes.ranges;
    expect(openings.map(({ way, port, range }) => [way, port, range])).toEqual([
      ['out', 'sctp', near],
      ['in', 'sctp', near],
      ['out', 8443, near],
      ['in', 29_518, near],
      ['out', 80, near],
      ['out', 80, far],
    ]);
  });

  it('make only the endpoints that the VPC lacks, and need no subnet once it has them all', () => {
    const some = readSettings(fileOf({ vpc: { ...existing, hasEndpoints: ['logs', 'ecr.api', 'ecr.dkr'] } }));
    expect(endpointsToMake(some)).toEqual(['sqs', 'sns', 'ecs', 'ecs-agent', 'ecs-telemetry']);
    const hasEndpoints = endpointsToMake(readSettings(fileOf()));
    expect(() => readSettings(fileOf({ vpc: { ...existing, hasEndpoints } }))).toThrow('the VPC has its endpoints');
  });

  it('find the truststore beside the settings file', () => {
    const file = fileOf(api({}));
    expect(readSettings(file).api.truststore).toBe(join(file, '../senders.pem'));
  });

  it('leave a truststore in S3 where it is', () => {
    const truststore = 's3://trust/senders-2.pem';
    expect(readSettings(fileOf(api({ truststore }))).api.truststore).toBe(truststore);
  });

  it.each([
    ['an API that is open', { api: { auth: 'none' } }, 'api.auth: give an "auth" of "mutual-tls" or "iam"'],
    ['no word of the API', { api: undefined }, 'no route may be anonymous'],
    ['mutual TLS with no domain', api({ domainName: undefined }), 'api.domainName: mutual TLS needs a domain'],
    ['a truststore that is not there', api({ truststore: 'gone.pem' }), 'gone.pem cannot be read'],
    [
      "another region's certificate",
      api({ certificateArn: MUTUAL_TLS.certificateArn.replace('eu-central', 'us-east') }),
      'api.certificateArn: give a certificate of account 111122223333 in eu-central-1',
    ],
    ['alarms that nobody hears', { alarms: { subscribers: [] } }, 'alarms.subscribers: list at least one'],
    ['alarms in the clear', { alarms: { subscribers: [{ https: 'http://example.org' }] } }, 'https://'],
    ['one zone', { zones: [first] }, 'list two zones'],
    ['one zone twice', zone({ name: first.name }), 'name two different zones'],
    ["another region's zone", zone({ name: 'eu-west-1a' }), 'zones.1.name: give a zone of eu-central-1'],
    ['a wide subnet', zone({ connectorSubnet: '10.20.0.0/24' }), 'from /26 to /28, as the MMEs must trust'],
    ['a range that starts midway', zone({ connectorSubnet: '10.20.0.17/28' }), 'give the first address'],
    ['subnets that overlap', zone({ connectorSubnet: '10.20.0.0/27' }), 'overlaps zones.0.connectorSubnet'],
    ['a subnet outside the VPC', zone({ connectorSubnet: '10.20.1.0/28' }), "within the VPC's 10.20.0.0/24"],
    ['no room for endpoints', zone({ endpointSubnet: undefined }), 'zones.1.endpointSubnet: give a free /28'],
    ['endpoints twice', { vpc: existing }, 'the VPC has its endpoints; leave this out'],
    ['an endpoint of no use', { vpc: { ...existing, hasEndpoints: ['ecr'] } }, 'of sqs, sns, logs, ecr.api,'],
    [
      'a subscriber twice',
      { alarms: { subscribers: Array(2).fill({ sms: '+38640123456' }) } },
      'subscribers.1: it is listed twice',
    ],
    ['no MMEs', mmes({ ranges: [] }), "mmes.ranges: list the ranges of the MMEs' addresses"],
    ['a network folder that is not there', { network: 'elsewhere' }, 'has no network.json'],
    [
      'a network with a fault',
      networkOf({ ...POOLS.bsc, protocol: 'x25' }),
      'network: network.json: pools[0].protocol',
    ],
    [
      'a peer outside the ranges',
      { ...networkOf(POOLS.rnc), ...mmes({ ranges: ['192.0.2.0/24'] }) },
      'none holds 198.51.100.5',
    ],
    ['a callback at any port', networkOf({ ...POOLS.amf, callbackPort: 0 }), 'callbackPort 0'],
    ['SCTP from anywhere', mmes({ ranges: ['0.0.0.0/0'] }), 'from /8 to /32'],
    ['a route through NAT', mmes({ route: { kind: 'nat' } }), 'do not carry SCTP'],
    ["a gateway's id of the wrong kind", mmes({ route: { kind: 'vpn-gateway', id: 'tgw-01234567' } }), 'such as vgw-'],
    ['a peering of a new VPC', mmes({ route: { kind: 'peering', id: 'pcx-01234567' } }), 'has no peering yet'],
    ['distant MMEs with no gateway', mmes({ route: { kind: 'local' } }), 'name a gateway in mmes.route'],
    ["MMEs in the VPC's own range", mmes({ ranges: ['10.20.0.128/25'] }), 'would stay in the VPC'],
    ['an Arm host', { connectors: { instanceType: 't4g.small' } }, 'give an x86-64 type'],
    ['a host too small for two connectors', { connectors: { instanceType: 't3.micro' } }, 'no smaller than'],
    ['logs that are soon gone', { logRetentionDays: 1 }, 'logRetentionDays: give one of 30, 60'],
    ['an account as a number', { account: 111122223333 }, 'account: give the 12 digits'],
    ['no word of whether the shared tables are in use', regions({ inUse: undefined }), 'the shared tables start empty'],
    ['a witness in a region that has a replica', regions({ witness: 'eu-west-1' }), 'three different regions'],
    ['regions of two sets', regions({ witness: 'us-east-1' }), 'from one of these sets: us-east-1,'],
    ['a stack in neither region', regions({ first: 'eu-west-3' }), "name this stack's region, eu-central-1"],
    ['keys in the wrong order', regions({ keyArns: KEY_ARNS.toReversed() }), 'keyArns.0: give a key of account'],
    ['a misspelt setting', { warmSubmit: 1 }, 'there is no setting "warmSubmit"'],
  ])('refuse %s, with the remedy', (_, changes, remedy) => {
    expect(() => readSettings(fileOf(changes))).toThrow(remedy);
  });

  it.each([
    ['a private key', `${rootCertificates[0]}\n-----BEGIN PRIVATE KEY-----`, 'keep only certificates'],
    ['nothing', '', 'it holds no certificate authority'],
    ['a damaged certificate', rootCertificates[0].replace(/\n.{20}/, '\n'), 'export it again'],
  ])('refuse a truststore that holds %s', (_, pem, remedy) => {
    expect(() => readSettings(fileOf(api({}), pem))).toThrow(remedy);
  });

  it('say what to do about a file that is missing or is not JSON', () => {
    const file = fileOf();
    expect(() => readSettings(`${file}.gone`)).toThrow('copy examples/deployment.json');
    writeFileSync(file, '{');
    expect(() => readSettings(file)).toThrow('it is not JSON');
  });
});
