// One request and its reply. It uses Node's own client, as `fetch` cannot present a certificate.
import { request as http, type IncomingMessage } from 'node:http';
import { request as https, type RequestOptions } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { checkServerIdentity } from 'node:tls';
import { reasonOf } from '../../core/words.ts';
import { refusal } from '../terminal.ts';
import type { Target } from './target.ts';

export interface Reply {
  readonly status: number;
  readonly retryAfter?: string;
  readonly bytes: Buffer;
}

/** No reply came. */
export interface Silence {
  readonly error: NodeJS.ErrnoException;
  /** False if no connection was made, so that the request cannot have arrived. */
  readonly connected: boolean;
}

/** With a body it is a POST. */
export type Exchange = (path: string, body?: Uint8Array) => Promise<Reply | Silence>;

type Headers = Record<string, string>;
type Signer = (url: string, method: string, headers: Headers, body?: Uint8Array) => Promise<Headers>;

const CONNECT_MS = 10_000;
/** API Gateway gives up after 29 s. */
const REPLY_MS = 35_000;

const typeOf = (path: string): string => (/^\/alerts(\/preview)?(\?|$)/.test(path) ? 'xml' : 'json');

export async function exchangeWith(target: Target): Promise<Exchange> {
  const sign = target.region === undefined ? undefined : await signerFor(target.region);
  const isSecure = target.url.startsWith('https:');
  const route = target.proxy ? await tunnel(target.proxy, target.url) : { agent: false };

  return async (path, body) => {
    const url = target.url + path;
    const method = body ? 'POST' : 'GET';
    const plain = { accept: 'application/json', ...(body && { 'content-type': `application/${typeOf(path)}` }) };
    const headers = sign ? await sign(url, method, plain, body) : plain;
    let connected = false;
    // A connection of its own: one that was kept could have been closed while the user read the preview.
    const options = { method, headers, secureContext: target.tls, ...route };
    const request = (isSecure ? https : http)(url, options);
    const { promise: responded, resolve, reject } = Promise.withResolvers<IncomingMessage>();
    const fail = (error: Error): void => {
      // While a proxy has yet to answer, the request has no socket, and would tell of no error.
      reject(error);
      request.destroy(error);
    };
    const giveUp = (): void => fail(Object.assign(new Error('timed out'), { code: 'ETIMEDOUT' }));
    request.once('proxyConnect', ({ statusCode }: { statusCode: number }) => {
      if (statusCode !== 200) fail(Object.assign(new Error(`HTTP ${statusCode}`), { code: 'EPROXY' }));
    });
    let timer = setTimeout(giveUp, CONNECT_MS);
    request.once('socket', (socket) =>
      socket.once(isSecure ? 'secureConnect' : 'connect', () => {
        connected = true;
        clearTimeout(timer);
        timer = setTimeout(giveUp, REPLY_MS);
      }),
    );
    try {
      request.on('response', resolve).on('error', reject).end(body);
      const response = await responded;
      const { statusCode: status = 0, headers: replied } = response;
      return { status, retryAfter: replied['retry-after'], bytes: await buffer(response) };
    } catch (error) {
      return { error: error as NodeJS.ErrnoException, connected };
    } finally {
      clearTimeout(timer);
    }
  };
}

/** By CONNECT, so the proxy sees only TLS, and the client certificate reaches the CBC. */
async function tunnel(proxy: URL, url: string): Promise<RequestOptions> {
  const { HttpsProxyAgent } = await import('https-proxy-agent');
  // Node would hold the certificate of a CBC that is named by its address against the proxy's name.
  const host = new URL(url).hostname.replace(/^\[|\]$/g, '');
  return {
    agent: new HttpsProxyAgent(proxy),
    checkServerIdentity: (_, certificate) => checkServerIdentity(host, certificate),
  };
}

/** Signature Version 4. Its libraries are loaded only for those who sign. */
async function signerFor(region: string): Promise<Signer> {
  const [{ AwsV4Signer }, { awsCredentials }] = await Promise.all([
    import('aws4fetch'),
    import('../../store/aws/credentials.ts'),
  ]);
  const credentials = awsCredentials();
  return async (url, method, headers, bytes) => {
    const { accessKeyId, secretAccessKey, sessionToken } = await credentials().catch((error: unknown) => {
      throw refusal(
        'no-aws-credentials',
        `this API needs AWS credentials (${reasonOf(error)}); set AWS_PROFILE, or sign in with \`aws sso login\``,
      );
    });
    const identity = { accessKeyId, secretAccessKey, sessionToken, region, service: 'execute-api' };
    const signed = await new AwsV4Signer({
      ...identity,
      url,
      method,
      headers,
      body: bytes && Buffer.from(bytes),
    }).sign();
    return Object.fromEntries(signed.headers);
  };
}
