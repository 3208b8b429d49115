// The messages of SABP that the CBC sends or is sent (TS 25.419, 9.3.3). It asks no RNC for its load or status.
import { extension, type IeDefinition, type MessageTable, mandatory, optional } from '../per/protocol.ts';
import { IE } from './ies.ts';

type Values = { readonly [Key in keyof typeof IE]: (typeof IE)[Key] extends IeDefinition<infer T> ? T : never };

type Message<Type, Must extends keyof Values, May extends keyof Values> = { readonly type: Type } & Pick<Values, Must> &
  Partial<Pick<Values, May>>;

type Written = 'messageId' | 'serial';
type Killed = 'messageId' | 'oldSerial';

export type WriteReplace = Message<
  'WriteReplace',
  Written | 'areas' | 'period' | 'count' | 'dcs' | 'content',
  'oldSerial' | 'category' | 'security' | 'paging' | 'warningType'
>;

export type Kill = Message<'Kill', Killed | 'areas', never>;

export type SabpReply =
  | Message<'WriteReplaceComplete', Written | 'completed', 'diagnostics'>
  | Message<'WriteReplaceFailure', Written | 'failures', 'completed' | 'diagnostics'>
  | Message<'KillComplete', Killed | 'completed', 'diagnostics'>
  | Message<'KillFailure', Killed | 'failures', 'completed' | 'diagnostics'>;

export type ErrorIndication = Message<'ErrorIndication', never, 'messageId' | 'anySerial' | 'cause' | 'diagnostics'>;

/** The list of a Restart or a Failure is mandatory, but marked "ignore", so the message may come through without it. */
export type SabpMessage =
  | WriteReplace
  | Kill
  | SabpReply
  | Message<'Restart', never, 'areas' | 'recovery'>
  | Message<'Failure', never, 'areas'>
  | ErrorIndication;

export const PROCEDURE = { writeReplace: 0, kill: 1, restart: 4, failure: 6, errorIndication: 7 } as const;

const WRITE = { procedure: PROCEDURE.writeReplace, criticality: 'reject' } as const;
const KILL = { procedure: PROCEDURE.kill, criticality: 'reject' } as const;
const REPORT = { kind: 'initiating', criticality: 'ignore' } as const;

const WRITTEN = { messageId: mandatory(IE.messageId), serial: mandatory(IE.serial) };
const KILLED = { messageId: mandatory(IE.messageId), oldSerial: mandatory(IE.oldSerial) };
const DIAGNOSED = { diagnostics: optional(IE.diagnostics, 'ignore') };
const COMPLETE = { completed: mandatory(IE.completed), ...DIAGNOSED };
const FAILED = { failures: mandatory(IE.failures), completed: optional(IE.completed, 'ignore'), ...DIAGNOSED };

export const MESSAGES: MessageTable<SabpMessage> = {
  WriteReplace: {
    name: 'Write-Replace',
    kind: 'initiating',
    ...WRITE,
    slots: {
      ...WRITTEN,
      oldSerial: optional(IE.oldSerial, 'ignore'),
      areas: mandatory(IE.areas),
      category: optional(IE.category, 'ignore'),
      period: mandatory(IE.period),
      count: mandatory(IE.count),
      dcs: mandatory(IE.dcs),
      content: mandatory(IE.content),
      security: extension(IE.security),
      paging: extension(IE.paging),
      warningType: extension(IE.warningType),
    },
  },
  WriteReplaceComplete: {
    name: 'Write-Replace Complete',
    kind: 'successful',
    ...WRITE,
    slots: { ...WRITTEN, ...COMPLETE },
  },
  WriteReplaceFailure: {
    name: 'Write-Replace Failure',
    kind: 'unsuccessful',
    ...WRITE,
    slots: { ...WRITTEN, ...FAILED },
  },
  Kill: { name: 'Kill', kind: 'initiating', ...KILL, slots: { ...KILLED, areas: mandatory(IE.areas) } },
  KillComplete: { name: 'Kill Complete', kind: 'successful', ...KILL, slots: { ...KILLED, ...COMPLETE } },
  KillFailure: { name: 'Kill Failure', kind: 'unsuccessful', ...KILL, slots: { ...KILLED, ...FAILED } },
  Restart: {
    name: 'Restart',
    procedure: PROCEDURE.restart,
    ...REPORT,
    slots: { areas: mandatory(IE.areas, 'ignore'), recovery: optional(IE.recovery, 'ignore') },
  },
  Failure: {
    name: 'Failure',
    procedure: PROCEDURE.failure,
    ...REPORT,
    slots: { areas: mandatory(IE.areas, 'ignore') },
  },
  ErrorIndication: {
    name: 'Error Indication',
    procedure: PROCEDURE.errorIndication,
    ...REPORT,
    slots: {
      messageId: optional(IE.messageId, 'ignore'),
      anySerial: optional(IE.anySerial, 'ignore'),
      cause: optional(IE.cause, 'ignore'),
      ...DIAGNOSED,
    },
  },
};
