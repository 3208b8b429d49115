// `cbc revocations import`
import { X509Certificate } from 'node:crypto';
import { quote } from '../core/problem.ts';
import { nameOf } from '../core/trust/certificate.ts';
import { readRevocationList } from '../core/trust/read-crl.ts';
import { editionOf } from '../core/trust/revocation.ts';
import { counted, isoTime } from '../core/words.ts';
import { openDeployment } from './deployment.ts';
import type { DeploymentOptions } from './deployment-options.ts';
import { readWholeFile } from './files.ts';
import { orRefuse, print, printJson, Refusal } from './terminal.ts';

export interface RevocationsOptions extends DeploymentOptions {
  readonly issuer: string;
  readonly json?: boolean;
}

export async function revocationsImport(file: string, options: RevocationsOptions): Promise<boolean> {
  const issuer = await readIssuer(options.issuer);
  const read = readRevocationList(await readWholeFile(file), issuer, Date.now());
  const list = orRefuse(read);
  await using deployment = await openDeployment(options);
  const { store } = deployment;
  const changed = orRefuse(await store.revocations.import(list)) === 'newer';

  const nextUpdate = list.nextUpdate === undefined ? null : isoTime(list.nextUpdate);
  if (options.json) {
    printJson({
      issuer: nameOf(list.issuer),
      number: list.number ?? null,
      thisUpdate: isoTime(list.thisUpdate),
      nextUpdate,
      revoked: list.serials.size,
      changed,
      warnings: read.warnings,
    });
    return true;
  }
  print(
    `The list of ${quote(nameOf(list.issuer), 200)} (${editionOf(list)}) is ${changed ? 'now' : 'already'} in force.`,
  );
  print(
    `It revokes ${counted(list.serials.size, 'certificate')}.${nextUpdate ? ` The next is due by ${nextUpdate}.` : ''}`,
  );
  return true;
}

async function readIssuer(path: string): Promise<X509Certificate> {
  const bytes = await readWholeFile(path);
  const refusal = (fault: string): Refusal =>
    new Refusal([
      { code: 'bad-issuer', message: `${quote(path, 300)} ${fault}; give that of the list's issuer alone` },
    ]);
  // Node would take the first of a chain, and say nothing.
  if (bytes.indexOf('BEGIN CERTIFICATE') !== bytes.lastIndexOf('BEGIN CERTIFICATE')) {
    throw refusal('holds several certificates');
  }
  try {
    return new X509Certificate(bytes);
  } catch {
    throw refusal('holds no certificate');
  }
}
