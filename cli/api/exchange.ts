// One request and its reply. It uses Node's own client, as `fetch` cannot present a certificate.
import { request as http, type IncomingMessage } from 'node:http';
import { request as https } from 'node:https';
import { buffer } from 'node:stream/consumers';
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

export async function exchangeWith(target: Target): Promise<Exchange> {
  const sign = target.region === undefined ? undefined : await signerFor(target.region);
  const isSecure = target.url.startsWith('https:');

  return async (path, body) => {
    const url = target.url + path;
    const method = body ? 'POST' : 'GET';
    const plain = { accept: 'application/json', ...(body && { 'content-type': 'application/xml' }) };
    const headers = sign ? await sign(url, method, plain, body) : plain;
    let connected = false;
    // A connection of its own: one that was kept could have been closed while the user read the preview.
    const options = { method, headers, agent: false, secureContext: target.tls };
    const request = (isSecure ? https : http)(url, options);
    const giveUp = (): void => void request.destroy(Object.assign(new Error('timed out'), { code: 'ETIMEDOUT' }));
    let timer = setTimeout(giveUp, CONNECT_MS);
    request.once('socket', (socket) =>
      socket.once(isSecure ? 'secureConnect' : 'connect', () => {
        connected = true;
        clearTimeout(timer);
        timer = setTimeout(giveUp, REPLY_MS);
      }),
    );
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        request.on('response', resolve).on('error', reject).end(body);
      });
      const { statusCode: status = 0, headers: replied } = response;
      return { status, retryAfter: replied['retry-after'], bytes: await buffer(response) };
    } catch (error) {
      return { error: error as NodeJS.ErrnoException, connected };
    } finally {
      clearTimeout(timer);
    }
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
