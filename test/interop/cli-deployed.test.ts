// `cbc` as a process, against servers on loopback that stand where API Gateway would, and at a real terminal.
import { spawn } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { statusHandler, submitHandler } from '../../lambdas/api.ts';
import { closeServer, listenOnLoopback } from '../../server/loopback.ts';
import { createClients } from '../../store/aws/backend.ts';
import { memoryCbc, run, serve } from '../cli/support.ts';
import { folderWith } from '../support/cli.ts';
import { call } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { openPki } from '../support/pki.ts';
import { workOff } from '../support/pools.ts';
import { cap, codesOf, info } from '../support/world.ts';

const ROLE = 'arn:aws:iam::111122223333:role/noc';
const pki = openPki();
afterAll(pki.close);

/** Hands a request to the handlers, under the stage `live`, as the caller that `identify` finds it to be from. */
function gateway(services, identify) {
  return async (request, response) => {
    const url = new URL(request.url, 'http://127.0.0.1');
    const body = await buffer(request);
    const identity = await identify(request, url, body);
    if (!identity) return response.writeHead(403).end('{"message":"The signature does not match"}');
    const [, id] = /([0-9a-f]{20})/.exec(url.pathname) ?? [];
    const route = `${request.method} ${url.pathname.replace(/^\/live/, '').replace(id, '{id}')}`;
    await workOff(services);
    const handler = (request.method === 'POST' ? submitHandler : statusHandler)(services);
    const query = Object.fromEntries(url.searchParams);
    const reply = await call(handler, route, { body, headers: request.headers, path: { id }, query, identity });
    response.writeHead(reply.statusCode, reply.headers).end(reply.body);
  };
}

/** With none of this machine's environment or home, so that the SDK can find only what `env` gives it. */
function start(command, args, env = {}) {
  const own = { PATH: process.env.PATH, HOME: folderWith(), AWS_EC2_METADATA_DISABLED: 'true', ...env };
  const child = spawn(command, args, { env: own });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { text: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => {
    output.text += text;
  });
  return { child, output, ended: once(child, 'close').then(([status]) => status) };
}

describe('by IAM', () => {
  const credentials = { accessKeyId: 'AKIDDUMMY', secretAccessKey: 'dummy/secret', sessionToken: 'dummy+token==' };

  /** The AWS SDK signs what arrived once more, and the two signatures must agree. */
  async function signedByRole({ method, headers }, url, body) {
    const [, names] = /SignedHeaders=([^,]+)/.exec(headers.authorization ?? '') ?? [];
    if (!names) return undefined;
    const { sns } = createClients({ dynamo: 'http://127.0.0.1:1', messaging: 'http://127.0.0.1:1' });
    const { constructor: Signer } = await sns.config.signer();
    const settings = { credentials, region: 'eu-central-1', service: 'execute-api', applyChecksum: false };
    const again = await new Signer({ ...settings, sha256: sns.config.sha256 }).sign(
      {
        method,
        body,
        path: url.pathname,
        query: Object.fromEntries(url.searchParams),
        headers: Object.fromEntries(names.split(';').map((name) => [name, headers[name]])),
      },
      { signingDate: new Date(headers['x-amz-date'].replace(/(....)(..)(..)T(..)(..)/, '$1-$2-$3T$4:$5:')) },
    );
    return again.headers.authorization === headers.authorization ? { userArn: ROLE } : undefined;
  }

  it("signs with a profile's credentials, and says when they are wrong or missing", async () => {
    const services = await memoryServices({ operators: [{ name: 'noc', roles: [ROLE] }] });
    const ApiUrl = `${await serve(gateway(services, signedByRole))}/live`;
    const profile = (name, secret) =>
      `[${name}]\naws_access_key_id=AKIDDUMMY\naws_secret_access_key=${secret}\naws_session_token=dummy+token==\n`;
    const dir = folderWith({
      credentials: profile('noc', credentials.secretAccessKey) + profile('wrong', 'other'),
      'outputs.json': JSON.stringify({ Cbc: { ApiUrl, Resources: '{"queueUrls":{}}' } }),
      'alert.xml': cap({ infos: [info({ instruction: "Požar (1+1) & it's near." })] }),
    });
    async function cbc(args, AWS_PROFILE) {
      const env = {
        AWS_PROFILE,
        AWS_SHARED_CREDENTIALS_FILE: join(dir, 'credentials'),
        CBC_OUTPUTS: join(dir, 'outputs.json'),
      };
      const { output, ended } = start(
        process.execPath,
        ['bin/cbc.ts', ...args, '--region', 'eu-central-1', '--json'],
        env,
      );
      return { status: await ended, ...JSON.parse(output.text) };
    }
    expect(await cbc(['send', join(dir, 'alert.xml'), '--yes'], 'noc')).toMatchObject({ state: 'active' });
    expect((await cbc(['list', '--search', "požar (1+1) & it's"], 'noc')).alerts).toHaveLength(1);
    expect(await cbc(['list'], 'wrong')).toMatchObject({ status: 1, problems: [{ code: 'not-allowed' }] });
    expect(await cbc(['list'], undefined)).toMatchObject({ status: 1, problems: [{ code: 'no-aws-credentials' }] });
  }, 120_000);
});

describe('by mutual TLS', () => {
  it("presents a certificate, checks the server's, and says which was refused", async () => {
    const ca = pki.certificate('Authority');
    const [own, noc, unlisted] = ['localhost', 'noc', 'unlisted'].map((name) =>
      pki.certificate(name, { issuer: ca, days: 9 }),
    );
    const services = await memoryServices({ operators: [{ name: 'noc', certificates: [noc.pem] }] });
    services.clock.now = Date.parse(new X509Certificate(unlisted.pem).validFrom) + 1000;
    const server = createServer(
      { cert: own.pem, key: readFileSync(own.keyPath), ca: ca.pem, requestCert: true },
      gateway(services, ({ socket }) => ({
        clientCert: { clientCertPem: socket.getPeerX509Certificate().toString() },
      })),
    );
    onTestFinished(() => closeServer(server));
    const url = `https://localhost:${new URL(await listenOnLoopback(server)).port}`;
    const as = ({ path, keyPath }) => ['--cert', path, '--key', keyPath, '--ca', ca.path];
    const cbc = async (...args) => (await run([...args, '--url', url, '--json'], { input: cap() })).json;

    const { id, state } = await cbc('send', '-', '--yes', ...as(noc));
    const both = pki.file(noc.pem + readFileSync(noc.keyPath));
    expect([state, (await cbc('cancel', id, '--cert', both, '--ca', ca.path)).state]).toEqual(['active', 'stopped']);
    for (const [args, code] of [
      [as(unlisted), 'unknown-caller'],
      [['--ca', ca.path], 'not-allowed'],
      [as(noc).slice(0, 4), 'untrusted-server'],
      [as({ ...noc, keyPath: unlisted.keyPath }), 'bad-certificate'],
    ]) {
      expect(codesOf((await cbc('list', ...args)).problems)).toEqual([code]);
    }
  });
});

describe('at a terminal', () => {
  it.each([
    ['y\r', 0, 1],
    ['\u0003', 1, 0],
  ])('cbc send asks, and on %j exits with %i', async (typed, status, sent) => {
    const { url, alerts } = await memoryCbc();
    const file = join(folderWith({ 'alert.xml': cap() }), 'alert.xml');
    // `script` gives it a pseudo-terminal.
    const { child, output, ended } = start('script', ['-qec', '"$NODE" bin/cbc.ts send "$FILE"', '/dev/null'], {
      NODE: process.execPath,
      FILE: file,
      CBC_URL: url,
    });
    await expect.poll(() => output.text, { timeout: 50_000 }).toMatch(/Poplava.*\[y\/N\]/s);
    expect(await alerts()).toEqual([]);
    child.stdin.write(typed);
    expect([await ended, (await alerts()).length]).toEqual([status, sent]);
  });
});
