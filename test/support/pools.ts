import { makePass } from '../../connector/pass.ts';
import { verdictOf } from '../../radio/sbcap/causes.ts';

/**
 * Does a connector's work on the queued jobs with no MME: each order gets the news that `answer` returns for it,
 * by default an acceptance and an indication of all its cells.
 */
export async function workOff(services, answer = (order) => [accepted(order), indicated(order)]) {
  const { settings, pools } = (await services.store.networks.current()).config;
  for (const { alertId, pool } of [...services.jobs.urgent.splice(0), ...services.jobs.normal.splice(0)]) {
    const reachable = pools.find(({ name }) => name === pool)?.mmes.map(({ name }) => name) ?? [];
    const situation = async () => ({
      now: services.now(),
      connector: 'c',
      reachable,
      anotherConnectorReaches: false,
      settings,
    });
    let news = [];
    do {
      const { orders = [] } = await makePass({ alertId, pool, news, situation }, services);
      news = orders.flatMap(answer);
    } while (news.length > 0);
  }
}

export const accepted = (order, cause = 0) => ({
  kind: 'answer',
  order,
  rivals: [],
  ...verdictOf(cause),
  unknownTais: [],
});

export function indicated({ procedure, messageId, serial, cells }, fields = {}) {
  return { kind: 'indication', procedure, messageId, serial, cells, emptyEnbs: [], ...fields };
}
