// The messages of CBSP that the CBC sends or is sent (TS 48.049, 8.1.3). It asks no BSC for its load or status.
import type { Field, Fields } from './elements.ts';

export interface MessageDefinition {
  readonly code: number;
  readonly name: string;
  readonly mandatory: readonly Field[];
}

const WRITTEN = ['messageId', 'newSerial'] as const;
const KILLED = ['messageId', 'oldSerial'] as const;

export const MESSAGES = {
  WriteReplace: { code: 1, name: 'WRITE-REPLACE', mandatory: [...WRITTEN, 'cells'] },
  WriteReplaceComplete: { code: 2, name: 'WRITE-REPLACE COMPLETE', mandatory: WRITTEN },
  WriteReplaceFailure: { code: 3, name: 'WRITE-REPLACE FAILURE', mandatory: [...WRITTEN, 'failures'] },
  Kill: { code: 4, name: 'KILL', mandatory: [...KILLED, 'cells'] },
  KillComplete: { code: 5, name: 'KILL COMPLETE', mandatory: KILLED },
  KillFailure: { code: 6, name: 'KILL FAILURE', mandatory: [...KILLED, 'failures'] },
  Restart: { code: 19, name: 'RESTART', mandatory: ['cells'] },
  Failure: { code: 20, name: 'FAILURE', mandatory: ['failures'] },
  ErrorIndication: { code: 21, name: 'ERROR INDICATION', mandatory: ['cause'] },
  KeepAlive: { code: 22, name: 'KEEP-ALIVE', mandatory: ['keepAlivePeriod'] },
  KeepAliveComplete: { code: 23, name: 'KEEP-ALIVE COMPLETE', mandatory: [] },
} as const satisfies Record<string, MessageDefinition>;

export type CbspType = keyof typeof MESSAGES;

export type CbspMessage<Type extends CbspType = CbspType> = {
  [T in Type]: { readonly type: T } & Partial<Fields> & Pick<Fields, (typeof MESSAGES)[T]['mandatory'][number]>;
}[Type];
