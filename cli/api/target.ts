// Which CBC a command calls, and how the caller proves who it is.

import { createSecureContext, type SecureContext } from 'node:tls';
import { getProxyForUrl } from 'proxy-from-env';
import { quote } from '../../core/problem.ts';
import { reasonOf } from '../../core/words.ts';
import type { ApiOptions } from '../deployment-options.ts';
import { readWholeFile } from '../files.ts';
import { readOutput } from '../outputs.ts';
import { refusal } from '../terminal.ts';

export interface Target {
  /** With no slash at its end. */
  readonly url: string;
  readonly tls?: SecureContext;
  /** What `HTTPS_PROXY` and `NO_PROXY` give for this URL. A plain URL is on loopback, and has none. */
  readonly proxy?: URL;
  readonly hasCertificate: boolean;
  /** Present when requests are signed with the user's AWS credentials. */
  readonly region?: string;
}

const LOOPBACK = /^(127(\.\d+){3}|localhost|\[::1\])$/;
const API_GATEWAY = /\.execute-api\.([a-z0-9-]+)\.(vpce\.)?amazonaws\.(com|com\.cn|eu)$/;

export async function targetOf(options: ApiOptions): Promise<Target> {
  const { outputs, cert, key, ca } = options;
  const url = readUrl(outputs === undefined ? options.url : await readOutput(outputs, 'ApiUrl'));
  if (key !== undefined && cert === undefined) throw refusal('bad-certificate', '--key needs its --cert');
  if (cert !== undefined && url.protocol === 'http:') {
    throw refusal('bad-url', `a certificate needs an https URL, and this is ${url.origin}; give --url or --outputs`);
  }
  return {
    url: url.origin + url.pathname.replace(/\/+$/, ''),
    tls: (cert ?? ca) === undefined ? undefined : await tlsOf(options),
    proxy: url.protocol === 'https:' ? proxyFor(url) : undefined,
    hasCertificate: cert !== undefined,
    region: options.region ?? API_GATEWAY.exec(url.hostname)?.[1],
  };
}

function readUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.username) {
    throw refusal('bad-url', `${quote(text, 300)} is not the URL of an API; write it like https://cbc.example.org`);
  }
  if (url.protocol === 'https:' || LOOPBACK.test(url.hostname)) return url;
  throw refusal('bad-url', `${url.origin} is not encrypted, which only a CBC on loopback may be; use https`);
}

function proxyFor(url: URL): URL | undefined {
  let text = getProxyForUrl(url.href);
  if (!text) return undefined;
  // As curl has it, a proxy with no scheme speaks plain HTTP.
  if (!Object.values(process.env).includes(text)) text = text.replace(/^https:/, 'http:');
  if (URL.canParse(text) && /^https?:/i.test(text)) return new URL(text);
  throw refusal(
    'bad-proxy',
    'HTTPS_PROXY or ALL_PROXY names no HTTP proxy; write it like http://proxy.example.org:3128',
  );
}

async function tlsOf(options: ApiOptions): Promise<SecureContext> {
  const read = async (path?: string): Promise<Buffer | undefined> => (path === undefined ? path : readWholeFile(path));
  const [cert, key, ca] = await Promise.all([options.cert, options.key ?? options.cert, options.ca].map(read));
  try {
    return createSecureContext({ cert, key, ca, passphrase: process.env.CBC_KEY_PASSPHRASE });
  } catch (error) {
    throw refusal(
      'bad-certificate',
      `the certificate and key cannot be used (${reasonOf(error)}); give a pair in PEM with --cert and --key, and any passphrase in CBC_KEY_PASSPHRASE`,
    );
  }
}
