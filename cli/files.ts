import { createReadStream } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { LIMITS } from '../core/cap/limits.ts';
import { type Checked, passed, quote, refused } from '../core/problem.ts';
import { refusal } from './terminal.ts';

const FAULTS: Readonly<Record<string, string>> = {
  ENOENT: 'does not exist',
  EISDIR: 'is a folder',
  EACCES: 'may not be opened by this user',
};

export function describeFileError(path: string, error: unknown): string {
  const { code = 'unknown error' } = error as NodeJS.ErrnoException;
  return `${quote(path, 300)} ${FAULTS[code] ?? `cannot be opened (${code})`}`;
}

/** `-` is standard input. It stops just past what the CAP reader takes, which then says so. */
export async function readCapFile(path: string): Promise<Checked<Uint8Array>> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of (path === '-' ? process.stdin : createReadStream(path)) as AsyncIterable<Buffer>) {
      chunks.push(chunk);
      size += chunk.length;
      if (size > LIMITS.bytes) break;
    }
  } catch (error) {
    return refused('unreadable-file', `${describeFileError(path, error)}; name a CAP file`);
  }
  return passed(Buffer.concat(chunks));
}

export function readWholeFile(path: string): Promise<Buffer> {
  return readFile(path).catch((error: unknown) => {
    throw refusal('unreadable-file', describeFileError(path, error));
  });
}

export function writeWholeFile(path: string, text: string): Promise<void> {
  return writeFile(path, text).catch((error: unknown) => {
    throw unwritable(path, error);
  });
}

/** A refusal for a fault of the file system. Any other error stays as it is. */
export function unwritable(path: string, error: unknown): unknown {
  const { code, path: faulty } = error as NodeJS.ErrnoException;
  if (faulty === undefined) return error;
  const fault = code === 'ENOENT' ? `the folder of ${quote(path, 300)} does not exist` : describeFileError(path, error);
  return refusal('unwritable-file', `${fault}; name a file that you can write`);
}

/** Nothing, for what is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    return undefined;
  }
}
