// What `up` and `demo` share: a stack with its data folder and capture file, and their faults in plain words.

import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { quote } from '../core/problem.ts';
import { reasonOf } from '../core/words.ts';
import { Capture } from '../lab/capture/capture.ts';
import { type Stack, type StackOptions, startStack } from '../lab/stack/stack.ts';
import { describeFileError } from './files.ts';
import { portRefusal } from './port.ts';
import { refusal } from './terminal.ts';

export interface LocalOptions extends StackOptions {
  readonly pcap?: string;
}

export async function openStack(options: LocalOptions): Promise<Stack> {
  await using parts = new AsyncDisposableStack();
  const capture =
    options.pcap === undefined ? undefined : parts.adopt(openCapture(options.pcap), (opened) => opened.close());
  const dataDir =
    options.dataDir ??
    parts.adopt(await mkdtemp(join(tmpdir(), 'cbc-')), (dir) => rm(dir, { recursive: true, force: true }));
  const tap: StackOptions['tap'] = (passage) => {
    capture?.record(passage);
    options.tap?.(passage);
  };
  const stack = await startStack({ ...options, dataDir, tap }).catch((error: unknown) => {
    throw explained(error, options);
  });
  parts.defer(stack.close);
  const kept = parts.move();
  return { ...stack, close: () => kept.disposeAsync() };
}

function openCapture(path: string): Capture {
  try {
    return Capture.toFile(path);
  } catch (error) {
    throw refusal('unwritable-file', `the capture file ${describeFileError(path, error)}`);
  }
}

export function explained(error: unknown, { port, dataDir = '' }: Pick<LocalOptions, 'port' | 'dataDir'>): unknown {
  const { code = '', syscall, cause } = error as NodeJS.ErrnoException;
  if (syscall === 'listen') return portRefusal(port, code);
  if (['pool-in-use', 'no-database', 'database-in-use'].includes(code)) return refusal(code, reasonOf(error));
  if (!code.startsWith('LEVEL_')) return error;
  const reason = (cause as NodeJS.ErrnoException | undefined)?.code;
  const fault = reason === 'LEVEL_LOCKED' ? 'is in use by another stack' : `cannot be opened (${reason ?? code})`;
  return refusal('data-unavailable', `the data folder ${quote(dataDir, 300)} ${fault}; give another with --data`);
}
