import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { promisify } from 'node:util';
import { expect } from 'vitest';

const ROOT = join(import.meta.dirname, '../..');
const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));

export const EXAMPLE = readJson(ROOT, 'examples/deployment.json');

export const MUTUAL_TLS = {
  auth: 'mutual-tls',
  domainName: 'cbc.example.org',
  certificateArn: 'arn:aws:acm:eu-central-1:111122223333:certificate/0a1b',
  truststore: 'senders.pem',
};

export const TWO_REGIONS = {
  name: 'cbc',
  first: 'eu-central-1',
  second: 'eu-west-1',
  witness: 'eu-west-2',
  inUse: true,
};
export const KEY_ARNS = ['eu-central-1', 'eu-west-1'].map((region) => `arn:aws:kms:${region}:111122223333:key/0a1b`);

const poolOf = (name, protocol, peer, more = {}) => ({
  name,
  protocol,
  trackingAreas: [`293-41-${name.length}`],
  peers: [{ name, ...peer }],
  ...more,
});

/** In the example's two ranges. */
export const POOLS = {
  mme: poolOf('mme', 'sbcap', { addresses: ['192.0.2.1'] }),
  amf: poolOf('amf', 'n50', { url: 'https://192.0.2.2:8443' }),
  bsc: poolOf('bsc', 'cbsp', { addresses: ['198.51.100.3'] }),
  caller: poolOf('caller', 'cbsp', { addresses: ['192.0.2.4'], dialsIn: true, cbcPort: 48_050 }),
  rnc: poolOf('rnc', 'sabp', { addresses: ['198.51.100.5'] }),
};

/** A folder with the example settings, so changed, a truststore, and a folder `network` with any `pools`. */
export function settingsFolder({ pools, ...changes } = {}, truststore = rootCertificates[0]) {
  const folder = mkdtempSync(join(tmpdir(), 'cbc-synth-'));
  const file = join(folder, 'deployment.json');
  writeFileSync(file, JSON.stringify({ ...EXAMPLE, ...changes }));
  writeFileSync(join(folder, 'senders.pem'), truststore);
  mkdirSync(join(folder, 'network'));
  writeFileSync(
    join(folder, 'network/network.json'),
    JSON.stringify({ localLanguage: 'sl', pools, senders: [{ sender: 'a@example.org' }] }),
  );
  return { folder, file, remove: () => rmSync(folder, { recursive: true }) };
}

const NO_NETWORK = `data:text/javascript,import net from 'node:net';
  net.Socket.prototype.connect = () => { console.error('the synth opened a connection'); process.exit(9); };`;

/** Runs the app as `npm run synth` does, but with no credentials, no network and no Docker on the path. */
export async function synthesize(changes?) {
  const { folder, file, remove } = settingsFolder(changes);
  const outdir = join(folder, 'out');
  const { stderr } = await promisify(execFile)(process.execPath, ['--import', NO_NETWORK, 'bin/app.ts', file], {
    cwd: ROOT,
    env: { CDK_OUTDIR: outdir, PATH: folder, HOME: folder },
  }).catch((error) => {
    remove();
    throw error;
  });
  const template = readJson(outdir, 'Cbc.template.json');
  const all = (type, prefix = '') =>
    Object.entries(template.Resources)
      .filter(([id, { Type }]) => Type === `AWS::${type}` && id.startsWith(prefix))
      .map(([id, { Properties, ...rest }]) => ({ id, ...rest, ...Properties }));
  const lambda = (name) => all('Lambda::Function', `Functions${name}`)[0];
  return { outdir, stderr, template, all, lambda, remove, read: (name) => readJson(outdir, name) };
}

/** A value of a template with its references filled in, each by what `nameOf` makes of the logical id. */
export function resolved(value, nameOf) {
  if (typeof value === 'string') return value;
  if (value['Fn::Join']) return value['Fn::Join'][1].map((part) => resolved(part, nameOf)).join(value['Fn::Join'][0]);
  return nameOf(value.Ref ?? value['Fn::GetAtt'][0]);
}

/** The name in store/schema.ts of a table or queue, from its logical id. */
export const schemaName = (id) => /^Storage(\w+)[0-9A-F]{8}$/.exec(id)?.[1] ?? id;

/**
 * Every logical id of the last release's example is still there. Whatever holds data is as it was too, but for the
 * key's policy, so that CloudFormation has no reason to replace it.
 */
export function expectAsReleased({ Resources }) {
  for (const [id, released] of Object.entries(readJson(ROOT, 'test/data/released-stack.json'))) {
    const { Type, DeletionPolicy, Properties } = Resources[id] ?? {};
    const found = released.Properties
      ? { Type, DeletionPolicy, Properties: { ...Properties, KeyPolicy: undefined } }
      : { Type };
    expect(found, id).toEqual(released);
  }
}
