import { describe, expect, it } from 'vitest';
import { makePass } from '../../connector/pass.ts';
import { appendEvents } from '../../core/delivery/pool-log.ts';
import { listAlerts } from '../../service/query/list.ts';
import { MARKER_GRACE_MS, sweep } from '../../service/sweep/sweep.ts';
import { post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { accepted, indicated, workOff } from '../support/pools.ts';
import { codesOf, info, MINUTE, NOW } from '../support/world.ts';

const HOUR = 60 * MINUTE;
const cancel = (identifier = 'A') => ({ msgType: 'Cancel', identifier, infos: [] });
const openIds = async ({ store }) => (await store.alerts.markers()).map(({ value }) => value.alertId);

/** Loses every job, moves the clock on, sweeps, and returns the jobs that the sweep made. */
async function swept(services, later = 0) {
  for (const jobs of Object.values(services.jobs)) jobs.length = 0;
  services.clock.now += later;
  await sweep(services);
  return [...services.jobs.urgent, ...services.jobs.normal].map(({ pool }) => pool);
}

describe('the sweep', () => {
  it('queues an alert whose job was lost, and nothing for one that is on air', async () => {
    const services = await memoryServices();
    await post(services);
    expect(await swept(services)).toEqual(['west']);
    await workOff(services);
    expect(await swept(services, HOUR)).toEqual([]);
    expect(await openIds(services)).toHaveLength(1);
  });

  it('queues an expiry once it is within 15 minutes, and again when it is due', async () => {
    const services = await memoryServices();
    await post(services, { infos: [info({ expires: NOW + HOUR })] });
    await workOff(services);
    expect(await swept(services, 44 * MINUTE)).toEqual([]);
    expect(await swept(services, 2 * MINUTE)).toEqual(['west']);
    await workOff(services);
    expect(await swept(services, MINUTE), 'a delayed job is on its way').toEqual([]);
    expect(await swept(services, 13 * MINUTE)).toEqual(['west']);
  });

  it("queues a delivery that is behind its pool's log", async () => {
    const services = await memoryServices();
    await post(services);
    await workOff(services);
    await services.store.pools.changeLog('west', (log) => appendEvents(log, [{ kind: 'reconnect', blind: true }]));
    expect(await swept(services)).toEqual(['west']);
  });

  it('keeps an alert open, and its Stop coming, for a day after a write that was never answered', async () => {
    const services = await memoryServices();
    await post(services);
    await workOff(services, () => []);
    await post(services, cancel());
    const open = [];
    for (const later of [HOUR, HOUR, 24 * HOUR, HOUR]) {
      open.push([await swept(services, later), (await openIds(services)).length]);
      await workOff(services);
    }
    expect(open).toEqual([
      [['west'], 1],
      [['west'], 1],
      [['west'], 1],
      [[], 0],
    ]);
  });

  it('closes an alert only when its Stop has been accepted, and a late answer opens it again', async () => {
    const services = await memoryServices();
    const { json } = await post(services);
    let write;
    await workOff(services, (order) => {
      write = order;
      return [accepted(order), indicated(order)];
    });
    await post(services, cancel());
    expect(await swept(services, HOUR)).toEqual(['west']);
    await workOff(services, (order) => [accepted(order, 12)]);
    await swept(services, HOUR);
    expect(await openIds(services)).toEqual([json.id]);
    await workOff(services);
    await swept(services, HOUR);
    expect(await openIds(services)).toEqual([]);

    const { settings } = (await services.store.networks.current()).config;
    const situation = async () => ({
      now: services.now(),
      connector: 'c',
      reachable: ['west-1'],
      anotherConnectorReaches: false,
      settings,
    });
    const { orders } = await makePass({ alertId: json.id, pool: 'west', news: [accepted(write)], situation }, services);
    expect(orders.map(({ procedure }) => procedure)).toEqual(['stop']);
    expect(await openIds(services)).toEqual([json.id]);
  });

  it('puts on air a message whose attempt died after it was stored', async () => {
    const services = await memoryServices();
    const isAlert = (name, [, value]) => name === 'alerts.put' && value.kind === 'alert';
    await post(services.through((name, go, args) => (isAlert(name, args) ? Promise.reject(new Error('dead')) : go())));
    await swept(services, 1000);
    const [id] = await openIds(services);
    expect(await services.store.alerts.alert(id)).toMatchObject({ revision: 1, broadcasts: [{ text: 'Poplava.' }] });
    expect(services.jobs.normal).toMatchObject([{ alertId: id, pool: 'west' }]);
  });

  it('removes the marker and frees the code of an attempt that died, but not while it could be alive', async () => {
    const services = await memoryServices({ settings: { messageCodes: [5, 5] } });
    const isCommit = (name, [, value]) => name === 'alerts.put' && 'body' in value;
    await post(services.through((name, go, args) => (isCommit(name, args) ? Promise.reject(new Error('dead')) : go())));
    await swept(services, MARKER_GRACE_MS - 1000);
    expect(await openIds(services)).toHaveLength(1);
    await swept(services, 2000);
    expect(await openIds(services)).toEqual([]);
    expect(await post(services, { identifier: 'B' })).toMatchObject({ statusCode: 202 });
  });
});

describe('an alert that is off air', () => {
  async function ended() {
    const services = await memoryServices();
    const { json } = await post(services);
    await workOff(services);
    await post(services, cancel());
    await workOff(services);
    await swept(services, 1000);
    return { services, id: json.id };
  }
  const partitions = ({ backend }) => new Set([...backend.tables.alerts.items.values()].map(({ pk }) => pk));

  it('is read by no sweep and no live list until it is closed', async () => {
    const { services, id } = await ended();
    const asked = [];
    const watched = services.through((_name, go, args) => asked.push(JSON.stringify(args)) && go());
    services.clock.now += MARKER_GRACE_MS - 1000;
    await sweep(watched);
    expect((await listAlerts({ show: 'live' }, { senders: 'all' }, watched)).alerts).toEqual([]);
    expect(asked.filter((args) => args.includes(id))).toEqual([]);
    expect(partitions(services)).toContain('aside');
    await swept(services, 1);
    expect([...partitions(services)].filter((pk) => ['open', 'aside'].includes(pk))).toEqual([]);
  });

  it('is open again if it has changed with no marker by then', async () => {
    const { services, id } = await ended();
    const entry = await services.store.alerts.entry(id);
    await services.store.alerts.put(id, { ...entry.value, ending: undefined, revision: 3 }, entry);
    expect(await swept(services, MARKER_GRACE_MS)).toEqual(['west']);
    expect([await openIds(services), partitions(services).has('aside')]).toEqual([[id], false]);
  });

  it('stays in sight while the writer of its marker may yet commit', async () => {
    const { services, id } = await ended();
    for (const revision of [3, undefined]) {
      await services.store.alerts.mark({ alertId: id, touchedAt: services.clock.now, messageIds: [], revision });
      await swept(services, 1000);
      expect(await openIds(services)).toEqual([id]);
    }
  });
});

describe('message codes', () => {
  const serialOf = ({ json }) => [(json.broadcasts[0].serial >> 4) & 1023, json.broadcasts[0].serial & 15];

  async function finish(services, identifier) {
    await post(services, cancel(identifier));
    await workOff(services);
    await swept(services, 3 * MINUTE);
  }

  it('rest for 24 hours after their alert went off air', async () => {
    const services = await memoryServices({ settings: { messageCodes: [7, 7] } });
    await post(services);
    await finish(services, 'A');
    services.clock.now += 24 * HOUR;
    const reply = await post(services, { identifier: 'B', sent: services.clock.now });
    expect([serialOf(reply), reply.json.warnings, services.published]).toEqual([[7, 0], [], []]);
  });

  it('when all are resting, are read once for many alerts, and no two hosts take the same', async () => {
    const services = await memoryServices({ settings: { messageCodes: [1, 6] } });
    const oldestFirst = [];
    for (const identifier of 'ABCDEF') {
      oldestFirst.push(serialOf(await post(services, { identifier }))[0]);
      await finish(services, identifier);
    }
    let reads = 0;
    const host = services.through((name, go, [pk]) => {
      if (name === 'alerts.query' && pk.startsWith('code#')) reads++;
      return go();
    });
    const taken = [];
    for (const identifier of 'GHI') taken.push(serialOf(await post(host, { identifier }))[0]);
    expect(reads).toBe(1);
    for (const [identifier, at] of Object.entries({ J: services, K: host, L: services })) {
      taken.push(serialOf(await post(at, { identifier }))[0]);
    }
    expect(taken).toEqual(oldestFirst);
  });

  it('when none has rested, are taken longest rested first, with an unused update number and an alarm', async () => {
    const services = await memoryServices({ settings: { messageCodes: [7, 8] } });
    await post(services, { identifier: 'B' });
    const [code] = serialOf(await post(services));
    await post(services, { msgType: 'Update', infos: [info({ instruction: 'Nova.' })] });
    await finish(services, 'A');
    await finish(services, 'B');
    const reply = await post(services, { identifier: 'D' });
    expect([serialOf(reply), codesOf(reply.json.warnings)]).toEqual([[code, 2], ['code-reused']]);
    expect(services.published).toMatchObject([{ kind: 'codes-exhausted' }]);
  });

  it('are never taken from an open alert', async () => {
    const services = await memoryServices({ settings: { messageCodes: [7, 7] } });
    await post(services);
    await swept(services, 48 * HOUR);
    expect(await post(services, { identifier: 'B' })).toMatchObject({
      statusCode: 422,
      json: { problems: [{ code: 'no-message-code' }] },
    });
  });
});
