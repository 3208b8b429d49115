import { describe, expect, it } from 'vitest';
import { post } from '../support/http.ts';
import { memoryServices } from '../support/memory.ts';
import { codesOf, info, MINUTE, NOW, SENDER } from '../support/world.ts';

const saying = (CMAMtext, BLOCKCHANNEL?, fields = {}) => [info({ parameters: { CMAMtext, BLOCKCHANNEL }, ...fields })];
const blocked = { msgType: 'Update', identifier: 'U', references: 'A', sent: NOW + 9000, infos: saying('B', 'CMAS') };

async function started() {
  const services = await memoryServices({ profile: 'us-wea' });
  const { json } = await post(services, { infos: saying('A') });
  const stored = async () => ({ ...(await services.store.alerts.alert(json.id)), folded: undefined });
  return { id: json.id, store: services.store, stored, send: (fields) => post(services, fields) };
}

describe('a message that the profile keeps from phones', () => {
  it.each([{ infos: blocked.infos }, blocked])('starts no alert (%#)', async (fields) => {
    const services = await memoryServices({ profile: 'us-wea' });
    const { statusCode, json } = await post(services, fields);
    expect([statusCode, json.outcome, codesOf(json.warnings)]).toEqual([200, 'ignored', ['not-for-phones']]);
    expect([(await services.store.alerts.list(9)).ids, services.jobs.normal]).toEqual([[], []]);
  });

  it('as an Update leaves its alert as it is, and says so each time', async () => {
    const { send, stored } = await started();
    const before = await stored();
    for (const { statusCode, json } of [await send(blocked), await send(blocked)]) {
      expect([statusCode, codesOf(json.warnings)]).toEqual([200, ['not-for-phones', 'still-on-air']]);
    }
    expect(await stored()).toEqual(before);
  });

  it("as an Update goes into its alert's audit trail", async () => {
    const { send, id, store } = await started();
    await send(blocked);
    const { events } = await store.audit.read(id);
    expect(events).toContainEqual(expect.objectContaining({ identifier: 'U', outcome: 'ignored' }));
  });

  it('can be named alone by the next Update, and that one by a Cancel that is blocked too', async () => {
    const { send, stored } = await started();
    await send(blocked);
    await send({ ...blocked, identifier: 'V', references: 'U' });
    expect((await send({ ...blocked, msgType: 'Cancel', identifier: 'C', references: 'V' })).statusCode).toBe(202);
    expect((await stored()).ending.cause).toBe('cancelled');
  });

  it.each([
    ['a later Update that names it', { references: 'U', sent: NOW + MINUTE }],
    ['an earlier Update that comes late', { references: 'A', sent: NOW + 1000 }],
  ])('does not hold back %s', async (_, fields) => {
    const { send, id } = await started();
    await send(blocked);
    const { json } = await send({ msgType: 'Update', identifier: 'V', infos: saying('New'), ...fields });
    expect(json).toMatchObject({ id, broadcasts: [{ text: 'New' }] });
  });

  it('ends its alert if it has expired', async () => {
    const { send, stored } = await started();
    await send({ ...blocked, infos: saying('B', 'CMAS', { expires: NOW }) });
    expect((await stored()).ending.cause).toBe('expired');
  });

  it.each([{ status: 'Test' }, { sender: 'other@example.org', references: `${SENDER},A,2026-03-01T12:00:00Z` }])(
    'learns nothing of an alert that it may not change (%#)',
    async (fields) => {
      const { send } = await started();
      expect(codesOf((await send({ ...blocked, ...fields })).json.warnings)).not.toContain('still-on-air');
    },
  );
});
