import { unmarshall } from '@aws-sdk/util-dynamodb';
import { describe, expect, it } from 'vitest';
import { entryId, isOver } from '../../core/alert/alert.ts';
import { submitHandler } from '../../lambdas/api.ts';
import { DAY_MS } from '../../service/archive/old.ts';
import { contextOf } from '../../service/intake/places.ts';
import { settle } from '../../service/intake/settle.ts';
import { archived, cancelOf, itemsIn, memoryTables, pass, restored } from '../store/keeping.ts';
import { readSet } from '../stored/data-set.ts';
import { folderWith } from '../support/cli.ts';
import { call, post } from '../support/http.ts';
import { intercepted, memoryServices } from '../support/memory.ts';
import { workOff } from '../support/pools.ts';
import { areaOf, info, MINUTE, NOW, SENDER } from '../support/world.ts';

const over = (first, last, fields = {}) => ({ infos: [info({ areas: [areaOf(first, last)], ...fields })] });
const updateOf = (references, identifier, fields = {}) => ({
  ...{ msgType: 'Update', identifier, references, sent: NOW + 1000, ...over(1, 2, { instruction: identifier }) },
  ...fields,
});
const english = (fields) => info({ language: 'en-GB', ...fields });

/** Each ends with its alert off air. */
const STORIES = {
  'a Cancel': [{}, cancelOf('A')],
  'a Cancel of an Update': [{}, updateOf('A', 'B'), cancelOf('B')],
  'partial Cancels that leave nothing': [
    over(1, 2),
    cancelOf('A', over(1)),
    cancelOf('A', { identifier: 'C2', ...over(2) }),
  ],
  'a Cancel that repeats an earlier area': [over(1), updateOf('A', 'B'), cancelOf('B', over(1))],
  'a Cancel that came first': [cancelOf('B'), {}, updateOf('A', 'B')],
  'a Cancel of one of two that were joined': [{}, { identifier: 'Z' }, updateOf('A Z', 'B'), cancelOf('Z')],
  'an Update that expires': [{}, updateOf('A', 'B', over(1, 2, { expires: NOW + MINUTE }))],
  'a language cancelled, and the other expired': [
    { infos: [info({ expires: NOW + MINUTE }), english()] },
    cancelOf('A', { infos: [info({ areas: [], parameters: { 'cbc:cancelLanguage': 'en-GB' } })] }),
  ],
};

async function ended(story) {
  const services = await memoryServices();
  for (const fields of story) {
    await post(services, fields);
    await workOff(services);
  }
  await pass(services, 31 * DAY_MS);
  return services;
}

async function liveIn({ store, now }) {
  const alerts = await Promise.all((await store.alerts.list(99)).ids.map(store.alerts.alert));
  return alerts.filter((alert) => !isOver(alert, now())).map(({ identifier }) => identifier);
}

describe.each(Object.entries(STORIES))('an alert that ended by %s', (title, story) => {
  it('stays off air when its messages come again, or a late Update does', async () => {
    const services = await ended(story);
    expect((await archived(services, folderWith())).alerts).toBeGreaterThan(0);
    expect((await services.store.alerts.list(9)).ids).toEqual([]);
    const again = story.toReversed().flatMap((fields) => [fields, { ...fields, sent: services.now() }]);
    const late = title.includes('expires') ? [updateOf('A', 'late', { sent: NOW + 500 })] : [];
    for (const fields of [...again, ...late]) {
      expect((await post(services, fields)).statusCode).toBeLessThan(500);
      expect(await liveIn(services)).toEqual([]);
    }
    const { json } = await post(services, updateOf('A', 'new', { sent: services.now() }));
    if (title.includes('expire')) expect(await liveIn(services)).toEqual(['new']);
    else expect(json.problems[0].code).toMatch(/cancelled/);
  });

  it('stays off air at each step of its removal, and a second run finishes that', async () => {
    const services = await ended(story);
    const dir = folderWith();
    let runs = 0;
    for (let isDone = false; !isDone && runs < 40; runs++) {
      let changes = 0;
      const dying = intercepted(services.backend, async (name, go, [key, value]) => {
        const before = /overwrite|delete/.test(name) && (await services.backend.tables[name.split('.')[0]].get(key));
        const isChange = before && before.value.body?.digest !== (value.body?.digest ?? 'deleted');
        if (isChange && changes++ > 0) throw new Error('dead');
        return go();
      });
      const result = await archived({ ...services, ...services.over(dying) }, dir, dying.tables).catch(
        ({ message }) => message,
      );
      isDone = result !== 'dead';
      await settle([{ id: entryId(SENDER, 'A') }], contextOf(services, await services.store.networks.current()));
      expect(await liveIn(services)).toEqual([]);
      await pass(services, 31 * DAY_MS);
    }
    expect(runs).toBeGreaterThan(3);
    expect(Object.keys(await itemsIn(services.backend.tables)).join()).not.toMatch(
      /entry#|delivery#|audit (?!refusals)/,
    );
  });
});

it('keeps an alert whose Stop is unanswered, and one that a newer message names', async () => {
  const services = await ended([{}, cancelOf('A')]);
  await post(services, { identifier: 'B' });
  await workOff(services);
  await post(services, cancelOf('B'));
  await workOff(services, () => []);
  services.clock.now += 31 * DAY_MS;
  await post(services, updateOf('A', 'late'));
  expect(await archived(services, folderWith())).toEqual({ alerts: 0 });
});

it('removes nothing when the file cannot be written, or a message comes meanwhile', async () => {
  const services = await ended(STORIES['an Update that expires']);
  const before = await itemsIn(services.backend.tables);
  await expect(archived(services, `${folderWith()}/missing`)).rejects.toThrow('ENOENT');
  expect(await itemsIn(services.backend.tables)).toEqual(before);

  const update = updateOf('B', 'new', { sent: services.now(), infos: [info({ areas: [] })] });
  let posted;
  const busy = intercepted(services.backend, async (name, go) => {
    if (name === 'audit.scan') posted ??= await post(services, update);
    return go();
  });
  expect((await archived(services, folderWith(), busy.tables)).alerts).toBe(0);
  await pass(services, MINUTE);
  expect([posted.statusCode, await liveIn(services)]).toEqual([202, ['new']]);
});

it('archives the alerts of format 1, whose messages then bring none of them back', async () => {
  const { items, facts } = await readSet('0.1.0-b');
  const services = await memoryServices();
  for (const [name, list] of Object.entries(items)) {
    for (const { pk, sk, format, etag: _, ...value } of list.map((item) => unmarshall(item))) {
      await services.backend.tables[name].copy({ pk, sk, format, value });
    }
  }
  const send = (body) => call(submitHandler(services), 'POST /alerts', { body });
  services.clock.now = facts.writtenAt;
  await pass(services, 40 * DAY_MS);
  const live = await liveIn(services);
  const stopped = facts.alerts.filter(({ status }) => status.state === 'stopped');

  const { alerts, file } = await archived(services, folderWith());
  expect(stopped.length).toBeGreaterThan(0);
  expect(alerts).toBeGreaterThanOrEqual(stopped.length);
  const opened = await restored(file, memoryTables(), services.clock);
  for (const { status, messages } of stopped) {
    expect(await services.store.alerts.alert(status.id)).toBeUndefined();
    expect((await opened.store.alerts.alert(status.id)).ending.cause).toBe('cancelled');
    expect((await send(messages[0])).statusCode).toBe(200);
  }
  expect(await liveIn(services)).toEqual(live);
});
