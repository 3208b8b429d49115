// What a message asks for, before anything is known of the alerts that it names.

import type { CapInfo, CapMessage } from '../cap/message.ts';
import { profileOf } from '../policy/choice.ts';
import type { NetworkConfig } from '../policy/config.ts';
import { whyWithheld } from '../policy/withheld.ts';
import { type Checked, passed, refused } from '../problem.ts';
import { isAllClear } from './all-clear.ts';

/** `withhold` is an Update that the profile keeps from phones: it changes no broadcast, but later messages may name it. */
export type Intent = 'start' | 'update' | 'cancel' | 'expired' | 'all-clear' | 'ignore' | 'withhold';

export function endsAlert(intent: Checked<Intent>): boolean {
  return intent.ok && ['cancel', 'expired', 'all-clear'].includes(intent.value);
}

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
  if (msgType === 'Cancel') return passed('cancel');
  if (msgType === 'Update' && infos.length > 0 && live.every((info) => isAllClear(info, config))) {
    return passed(infos.some((info) => isAllClear(info, config)) ? 'all-clear' : 'expired');
  }
  const why = whyAllWithheld(live.length > 0 ? live : infos, config);
  if (why === undefined) return passed(msgType === 'Alert' ? 'start' : 'update');
  const warning = { code: 'not-for-phones', message: `${why}, so this ${msgType} is not broadcast` };
  return passed(msgType === 'Alert' ? 'ignore' : 'withhold', [warning]);
}

function whyAllWithheld(infos: readonly CapInfo[], config: NetworkConfig): string | undefined {
  const reasons = infos.map((info) => whyWithheld(info, profileOf(config)));
  return reasons.includes(undefined) ? undefined : reasons[0];
}
