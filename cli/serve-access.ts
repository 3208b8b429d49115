// Who can reach `cbc serve`, from its options and their files.
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { BlockList, isIP } from 'node:net';
import { createSecureContext } from 'node:tls';
import { quote } from '../core/problem.ts';
import { fingerprintOf } from '../core/trust/certificate.ts';
import { reasonOf } from '../core/words.ts';
import type { Access } from '../server/serve.ts';
import { readWholeFile } from './files.ts';
import { refusal } from './terminal.ts';

export interface AccessOptions {
  readonly host: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly clientCa?: string;
  readonly importers?: string;
}

const ALL_THREE = '--tls-cert, --tls-key and --client-ca';

const LOOPBACK = new BlockList();
LOOPBACK.addSubnet('127.0.0.0', 8);
LOOPBACK.addAddress('::1', 'ipv6');

/** Never a name: that could point anywhere by the time we listen. */
export function addressOf({ host }: AccessOptions): string {
  if (host === 'localhost') return '127.0.0.1';
  if (isIP(host)) return host;
  throw refusal('bad-host', `--host is ${quote(host)}; give an IP address of this machine, or :: or 0.0.0.0 for all`);
}

/** Nothing for a server on loopback without TLS. */
export async function readAccess(options: AccessOptions): Promise<Access | undefined> {
  const { tlsCert, tlsKey, clientCa, importers } = options;
  if (tlsCert === undefined || tlsKey === undefined || clientCa === undefined) {
    const address = addressOf(options);
    if ((tlsCert ?? tlsKey ?? clientCa ?? importers) !== undefined) {
      throw refusal('tls-needed', `mutual TLS needs all of ${ALL_THREE}`);
    }
    if (LOOPBACK.check(address, isIP(address) === 6 ? 'ipv6' : 'ipv4')) return undefined;
    throw refusal('tls-needed', `${address} is beyond loopback, where anybody could send an alert; give ${ALL_THREE}`);
  }
  const [[own, cert], [, ca]] = [await certificatesIn(tlsCert), await certificatesIn(clientCa)];
  const files = { cert, ca, key: await readWholeFile(tlsKey), passphrase: process.env.CBC_KEY_PASSPHRASE };
  try {
    createSecureContext(files);
    // OpenSSL takes a key of another kind than the certificate's, and then fails every handshake.
    if (!own[0]?.checkPrivateKey(createPrivateKey(files))) throw new Error('they are no pair');
  } catch (error) {
    const remedy = 'give a pair in PEM, and any passphrase in CBC_KEY_PASSPHRASE';
    throw refusal('bad-certificate', `--tls-cert and --tls-key cannot be used (${reasonOf(error)}); ${remedy}`);
  }
  return {
    ...files,
    importers: importers === undefined ? [] : (await certificatesIn(importers))[0].map(fingerprintOf),
  };
}

/** And the same as plain PEM. OpenSSL stops without a word at an authority that it cannot read. */
async function certificatesIn(path: string): Promise<[X509Certificate[], Buffer]> {
  const bytes = await readWholeFile(path);
  const blocks = bytes.toString().split('-----BEGIN CERTIFICATE-----').slice(1);
  const named = quote(path, 300);
  if (blocks.length === 0) {
    throw refusal('bad-certificate', `${named} holds no certificate in PEM; convert it with \`openssl x509\``);
  }
  const certificates = blocks.map((block, i) => {
    try {
      return new X509Certificate(`-----BEGIN CERTIFICATE-----${block}`);
    } catch {
      throw refusal('bad-certificate', `certificate ${i + 1} of ${named} is damaged; write it again`);
    }
  });
  return [certificates, Buffer.from(certificates.join(''))];
}
