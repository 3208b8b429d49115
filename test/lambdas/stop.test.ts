import { X509Certificate } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { rootCertificates } from 'node:tls';
import { describe, expect, it } from 'vitest';
import { lambdaContext } from '../../lab/stack/lambda-runtime.ts';
import { stopHandler } from '../../lambdas/stop/handler.ts';
import { post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { workOff } from '../support/pools.ts';
import { dashboardOf, textOf, widgetContext } from '../support/widgets.ts';
import { info, makeNetwork, NOW } from '../support/world.ts';

const SENDER = 'floods@example.org';

async function onAir(fields = {}) {
  const services = await memoryServices({ senders: [{ sender: SENDER }] });
  const send = async (more) => {
    services.clock.now += 1000;
    const { json } = await post(services, { sender: SENDER, sent: services.clock.now, ...more });
    await workOff(services);
    return json;
  };
  const { id } = await send(fields);
  return {
    services,
    id,
    send,
    update: (identifier, named = ['A']) =>
      send({
        identifier,
        msgType: 'Update',
        references: named.map((name) => `${SENDER},${name},2026-03-01T12:00:00+00:00`).join(' '),
        infos: [info({ instruction: `Text ${identifier}.` })],
      }),
    ask: async (stopServices = services, which = id) =>
      (await dashboardOf(services, stopServices)({ view: 'alert', id: which })).press('Stop this alert'),
    invoke: async (event) => textOf(await stopHandler(services, 0)(event, lambdaContext())),
    ending: async (which = id) => (await services.store.alerts.alert(which)).ending?.cause,
  };
}

describe("the dashboard's Stop", () => {
  it('that ran out of time, and goes on at a later invocation, does not stop what was sent in between', async () => {
    const { services, id, update, ending } = await onAir();
    const thawed = Promise.withResolvers();
    const frozen = services.through((name, go) => (name === 'alerts.put' ? thawed.promise.then(go) : go()));
    const context = { ...lambdaContext(), getRemainingTimeInMillis: () => 0 };
    expect(textOf(await stopHandler(frozen, 0)({ id, confirmed: 1 }, context))).toContain('may still be on air');
    await update('U');
    thawed.resolve();
    await nextTurn();
    expect(await ending()).toBeUndefined();
  });

  it('asks first, showing the text, and stops nothing on No, on a refresh or when called with only an id', async () => {
    const { id, ask, invoke, ending } = await onAir();
    const asked = await ask();
    expect(asked.text).toMatch(/^Stop A\?.*cannot be started again.*Poplava\./);
    expect((await asked.refresh()).text).toBe(asked.text);
    expect((await asked.press('No')).text).toContain('Timeline');
    expect(await invoke({ id })).toBe(asked.text);
    expect(await ending()).toBeUndefined();
  });

  it('takes the urgent queue, claims no more than the network said, and is audited with no name', async () => {
    const { services, id, ask } = await onAir();
    const answered = await (await ask()).press('Yes', { reason: 'Ana: <false> alarm' });
    expect(answered.text).toContain('It may be on air until every pool has answered');
    expect(services.jobs.urgent).toMatchObject([{ alertId: id, pool: 'west' }]);
    await workOff(services);
    expect((await answered.refresh()).text).toContain('It is off air.');

    const event = (await services.store.audit.read(id)).events.at(-1);
    expect(event).toMatchObject({ type: 'message', msgType: 'Cancel', outcome: 'stored', sourceIp: undefined });
    expect(event.caller).toMatch(/^operator at the dashboard, which names no user \(request [\w-]{36}\)$/);
    expect(Buffer.from(await services.store.blobs.get(event.cap)).toString()).toContain('Ana: &lt;false&gt; alarm');
  });

  it('is harmless when it is repeated, at once or later, and keeps an Update from bringing the alert back', async () => {
    const { services, id, ask, update } = await onAir();
    const asked = await ask();
    await Promise.all([asked.press('Yes'), asked.press('Yes')]);
    await workOff(services);
    services.clock.now += 5000;
    expect((await services.store.alerts.alert(id)).revision).toBe(2);
    const again = await asked.press('Yes');
    expect(again.text).toContain('It had already ended.');
    await workOff(services);
    expect((await again.refresh()).text).toContain('It is off air.');
    expect(services.published).toEqual([]);
    expect((await update('B')).problems[0].code).toBe('already-cancelled');
  });

  it('asks once more when the sender has changed the alert, and then cannot be outrun', async () => {
    const { ask, update, ending } = await onAir();
    const asked = await ask();
    await update('B');
    const again = await asked.press('Yes');
    expect(again.text).toMatch(/Nothing was stopped yet.*Text B\./);
    expect(await ending()).toBeUndefined();
    await update('C');
    await again.press('Yes');
    expect(await ending()).toBe('cancelled');
  });

  it('keeps the reason over a refresh, and does not take a change that a refresh brought as read', async () => {
    const { ask, update, ending } = await onAir();
    const asked = await ask();
    await update('B');
    const refreshed = await (await asked.refresh({ reason: 'Ana: </textarea> "false"\r\nalarm' })).refresh();
    expect(refreshed.text).toMatch(/has changed since you opened it.*Ana: <\/textarea> "false" alarm.*Text B\./);
    const heldBack = await refreshed.press('Yes');
    expect(await ending()).toBeUndefined();
    const stopped = await (await heldBack.refresh()).press('Yes');
    expect(await ending()).toBe('cancelled');
    expect((await stopped.press('See the alert')).text).toMatch(/Timeline.*note "Ana: <\/textarea> .*false.*CAP as/);
  });

  it('does not stop an alert that has taken the place of the one that was shown', async () => {
    const { id, send, ask, update, ending } = await onAir();
    const other = (await send({ identifier: 'Z', infos: [info({ instruction: 'Drugo.' })] })).id;
    const asked = { [id]: await ask(), [other]: await ask(undefined, other) };
    const heir = (await update('B', ['A', 'Z'])).id;
    expect((await asked[heir === id ? other : id].press('Yes')).text).toContain('Nothing was stopped.');
    expect(await ending(heir)).toBeUndefined();
  });

  const signingCertificates = [
    rootCertificates.find((pem) => new X509Certificate(pem).publicKey.asymmetricKeyType === 'rsa'),
  ];
  it.each([
    ['must now sign its CAP', {}, [{ sender: SENDER, signingCertificates }]],
    ['has been removed', {}, []],
    ['sent an exercise', { status: 'Exercise' }, undefined],
    ['put spaces in the identifier', { identifier: 'flood no 1' }, undefined],
    ['put markup and Hebrew in the identifier', { identifier: '<b>&"א\'>' }, undefined],
  ])('works when the sender %s', async (_, fields, senders) => {
    const { services, ask, ending } = await onAir(fields);
    if (senders) await services.store.networks.import(makeNetwork({ senders }), NOW);
    await (await ask()).press('Yes');
    expect(await ending()).toBe('cancelled');
  });

  it('says that the alert may still be on air when the store fails, and stops it at the next try', async () => {
    const { services, ask, ending } = await onAir();
    let isDown = true;
    const failing = services.through((name, call) =>
      isDown && name === 'alerts.put' ? Promise.reject(new Error('throttled')) : call(),
    );
    const failed = await (await ask(failing)).press('Yes');
    expect(failed.text).toContain('The alert may still be on air. Throttled.');
    isDown = false;
    await failed.press('Try again');
    expect(await ending()).toBe('cancelled');
  });

  it('says that a Stop is stored but will be late when its queue is down', async () => {
    const { services, ask, ending } = await onAir();
    const failing = services.through((name, call) =>
      name === 'urgent.send' ? Promise.reject(new Error('no')) : call(),
    );
    expect((await (await ask(failing)).press('Yes')).text).toContain('may wait a minute for the sweep');
    expect(await ending()).toBe('cancelled');
  });

  it("takes no confirmation from a widget's own parameters, and says what is wrong with an event", async () => {
    const { id, invoke, ending } = await onAir();
    const params = { id, confirmed: 'any' };
    expect(await invoke({ ...params, widgetContext: widgetContext(params) })).toContain('only the button may confirm');
    expect(await invoke({ ...params, describe: true })).toContain('no widget itself');
    expect(await invoke({ id, confirmed: true })).toContain('parameters are wrong. confirmed');
    expect(await invoke({ id: '0'.repeat(20), confirmed: 1 })).toContain('there is no alert 0000');
    expect(await ending()).toBeUndefined();
  });
});
