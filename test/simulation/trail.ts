// Whatever crashed, the audit trail has every message that was taken and every request that reached an MME.
import { idOf } from './network.ts';

export async function checkTrail(world, { direct: { store } }, network, messages) {
  const { ids } = await store.alerts.list(100);
  const events = [];
  for (const id of ids) {
    for (let page = { next: '' }; page.next !== undefined; events.push(...page.events)) {
      page = await store.audit.read(id, page.next);
    }
  }

  const requests = events.filter(({ type }) => type === 'request');
  if (requests.some(({ recovered }) => recovered)) world.count('request recovered for the trail');
  const recorded = Map.groupBy(
    requests.flatMap((one) => Array(one.batches ?? 1).fill(one)),
    (one) => `${one.procedure} ${idOf(one)} from ${one.connector} to ${one.mme}`,
  );
  const sent = Map.groupBy(
    network.requests,
    (one) => `${one.procedure} ${one.id} from ${one.process.name} to ${one.mme}`,
  );
  for (const [name, { length }] of sent) {
    world.ensure(recorded.get(name)?.length >= length, 'audit trail', () => `it lacks a ${name}`);
  }

  for (const { identifier, replies } of messages) {
    if (!replies.some(({ alerts }) => alerts.length > 0)) continue;
    const isThere = events.some((event) => event.type === 'message' && event.identifier === identifier);
    world.ensure(isThere, 'audit trail', () => `it lacks the message ${identifier}`);
  }
}
