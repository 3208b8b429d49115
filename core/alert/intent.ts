// What a message asks for, before anything is known of the alerts that it names.
import type { CapInfo, CapMessage } from '../cap/message.ts';
import { profileOf } from '../policy/choice.ts';
import type { NetworkConfig } from '../policy/config.ts';
import { whyWithheld } from '../policy/withheld.ts';
import { type Checked, passed, refused } from '../problem.ts';

/** `withhold` is an Update that the profile keeps from phones: it changes no broadcast, but later messages may name it. */
export type Intent = 'start' | 'update' | 'end' | 'ignore' | 'withhold';

export function intentOf(message: CapMessage, config: NetworkConfig, now: number): Checked<Intent> {
  const { status, msgType, scope, infos } = message;
  if (status === 'System' || (status === 'Test' && msgType === 'Alert' && infos.length === 0)) {
    return passed('ignore', [{ code: 'link-test', message: 'this is a link test: it is acknowledged, and no more' }]);
  }
  if (msgType === 'Ack' || msgType === 'Error') {
    return passed('ignore', [{ code: 'no-request', message: `msgType ${msgType} asks for no broadcast` }]);
  }
  if (status === 'Draft') {
    return refused('draft', 'status is Draft, which is never acted on; send it as Actual, Exercise or Test');
  }
  if (scope !== 'Public') {
    return refused('not-public', `scope is ${scope}, but every phone in a cell gets a broadcast; only Public is taken`);
  }
  const live = infos.filter(({ expires }) => expires === undefined || Date.parse(expires) > now);
  // An end comes before the profile: no parameter may keep a broadcast from stopping.
  if (msgType === 'Cancel' || (msgType === 'Update' && infos.length > 0 && live.length === 0)) return passed('end');
  const why = whyAllWithheld(live.length > 0 ? live : infos, config);
  if (why === undefined) return passed(msgType === 'Alert' ? 'start' : 'update');
  const warning = { code: 'not-for-phones', message: `${why}, so this ${msgType} is not broadcast` };
  return passed(msgType === 'Alert' ? 'ignore' : 'withhold', [warning]);
}

function whyAllWithheld(infos: readonly CapInfo[], config: NetworkConfig): string | undefined {
  const reasons = infos.map((info) => whyWithheld(info, profileOf(config)));
  return reasons.includes(undefined) ? undefined : reasons[0];
}

export interface Target {
  readonly sender: string;
  readonly identifier: string;
}

/** The messages that an Update or Cancel names. Their times are never compared: senders rewrite them. */
export function targetsOf(message: CapMessage): Target[] {
  const named = message.references.length > 0 ? message.references : [message];
  const targets = named.map(({ sender = message.sender, identifier }) => ({ sender, identifier }));
  return [...new Map(targets.map((target) => [JSON.stringify(target), target])).values()];
}

/** CAP forbids spaces in an identifier, but they are sent. Several bare words may then be one identifier. */
export function spacedTarget({ references, sender }: CapMessage): Target | undefined {
  if (references.length < 2 || references.some((reference) => reference.sender !== undefined)) return undefined;
  return { sender, identifier: references.map(({ identifier }) => identifier).join(' ') };
}
