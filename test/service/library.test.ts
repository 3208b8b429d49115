import { describe, expect, it } from 'vitest';
import { doChores } from '../../service/chores.ts';
import { COUNTY, desk, PEOPLE } from '../support/people.ts';
import { areaOf, cap, info, MINUTE, makeNetwork, NOW, SENDER } from '../support/world.ts';

describe('a template', () => {
  const flood = { sender: SENDER, name: 'Flood', content: { text: 'Poplava.' } };

  it("is saved once however often it is sent, never over a colleague's change, and under each person's name", async () => {
    const at = await desk();
    for (const _ of [1, 2]) expect((await at.author('PUT /templates/t', flood)).json.version).toBe(1);
    at.clock.now += 1000;
    await at.officer('PUT /templates/t', { ...flood, content: { text: 'Sava.' }, version: 1 });
    expect((await at.author('PUT /templates/t', { ...flood, name: 'Late', version: 1 })).code).toBe('changed');
    expect((await at.viewer('GET /templates/t')).json).toMatchObject({
      changedBy: 'The officer',
      content: { text: 'Sava.' },
    });
    at.clock.now += 1000;
    for (const _ of [1, 2]) expect((await at.author('DELETE /templates/t')).status).toBe(200);
    expect((await at.viewer('GET /templates')).json.templates).toEqual([]);
    expect(
      (await at.operator('GET /actions')).json.events.map(({ action, caller }) => `${action}: ${caller.split(',')[0]}`),
    ).toEqual([
      'saved a template: person "The author"',
      'saved a template: person "The officer"',
      'deleted a template: person "The author"',
    ]);
  });

  it("is out of another sender's sight and reach", async () => {
    const at = await desk();
    await at.author('PUT /templates/t', flood);
    const taking = { ...flood, sender: 'town@example.org', version: 1 };
    expect([
      (await at.townsman('PUT /templates/t', taking)).status,
      (await at.townsman('PUT /templates/u', flood)).status,
    ]).toEqual([403, 403]);
    await at.townsman('DELETE /templates/t');
    expect([
      (await at.townsman('GET /templates/t')).status,
      (await at.townsman('GET /templates')).json.templates,
    ]).toEqual([404, []]);
    expect((await at.viewer('GET /templates')).json.templates).toMatchObject([{ sender: SENDER, version: 1 }]);
  });
});

describe('a monthly test', () => {
  const [MARCH, APRIL] = ['2026-03-02T11:00:00.000Z', '2026-04-06T10:00:00.000Z'];
  const monthly = (fields = {}) => ({
    ...{ name: 'Sirens', week: 1, weekday: 1, time: '12:00', timeZone: 'Europe/Ljubljana', minutes: 10 },
    cap: cap({ status: 'Test', ...fields }),
  });
  const choresAt = (at, time, later = 0) => {
    at.clock.now = Date.parse(time) + later;
    return Promise.all([doChores(at.services), doChores(at.services)]);
  };
  const sent = async (at) =>
    (await at.viewer('GET /alerts')).json.alerts.map(({ identifier, expiresAt }) => `${identifier} ${expiresAt}`);

  it('goes out once a month at the local time, whichever hosts see that it is due', async () => {
    const at = await desk();
    expect((await at.author('PUT /schedules/s', monthly())).json.nextAt).toBe(MARCH);
    await choresAt(at, MARCH, -1000);
    expect(await sent(at)).toEqual([]);
    await choresAt(at, MARCH, 30_000);
    // To move it to a later day does not send this month's again.
    const moved = await at.author('PUT /schedules/s', { ...monthly(), week: 2, version: 1 });
    expect(moved.json).toMatchObject({ nextAt: '2026-04-13T10:00:00.000Z', last: { outcome: 'sent' } });
    await at.author('PUT /schedules/s', { ...monthly(), version: 2 });
    await choresAt(at, APRIL);
    expect(await sent(at)).toEqual([
      'monthly-s-2026-04 2026-04-06T10:10:00.000Z',
      'monthly-s-2026-03 2026-03-02T11:10:00.000Z',
    ]);
    const { events } = (await at.viewer(`GET /alerts/${moved.json.last.alertId}/events`)).json;
    expect(events[0].caller).toMatch(/^the monthly test "Sirens", saved by person "The author"/);
  });

  it('cannot be a live alert, nor one that would be refused', async () => {
    const at = await desk();
    const codeOf = async (body) => (await at.author('PUT /schedules/s', body)).code;
    expect(await codeOf(monthly({ status: 'Actual' }))).toBe('not-a-test');
    expect(await codeOf(monthly({ infos: [info({ parameters: { 'cbc:level': 'level-1' } })] }))).toBe('test-as-live');
    expect(await codeOf(monthly({ infos: [info({ areas: [areaOf(20)] })] }))).toBe('no-cells');
    expect(await codeOf({ ...monthly(), timeZone: 'Mars' })).toBe('bad-body');
  });

  it('is not sent late, and an alarm tells of one that was missed or refused', async () => {
    const at = await desk();
    await at.author('PUT /schedules/s', monthly());
    await choresAt(at, MARCH, 10 * MINUTE);
    await at.store.networks.import(makeNetwork({ ...PEOPLE, enbs: [2, 3, 4, 5, 6, 7, 8] }), NOW);
    await choresAt(at, APRIL);
    expect(await sent(at)).toEqual([]);
    expect(at.published.filter(({ kind }) => kind === 'never-sent').map(({ message }) => message)).toEqual([
      expect.stringContaining('was over before'),
      expect.stringContaining('was refused'),
    ]);
  });

  it('waits for a second person where its sender needs one, from the day before', async () => {
    const at = await desk();
    await at.officer('PUT /schedules/s', monthly({ sender: COUNTY }));
    await choresAt(at, MARCH, -20 * 60 * MINUTE);
    const [{ id, digest, mayApprove }, ...others] = (await at.officer('GET /approvals')).json.approvals;
    expect([mayApprove, others]).toEqual([false, []]);
    await choresAt(at, MARCH, -31 * MINUTE);
    expect(at.published).toEqual([]);
    await at.approver(`POST /approvals/${id}/approve`, { digest });
    expect((await at.viewer(`GET /alerts/${id}`)).json).toMatchObject({
      state: 'scheduled',
      broadcasts: [{ startsAt: MARCH }],
    });
  });

  async function waitingTest() {
    const at = await desk();
    await at.author('PUT /schedules/s', monthly({ sender: COUNTY }));
    await choresAt(at, MARCH, -20 * 60 * MINUTE);
    const held = async () => (await at.viewer('GET /approvals')).json.approvals;
    const approve = ({ id, digest }) => at.approver(`POST /approvals/${id}/approve`, { digest });
    return { at, held, approve, first: (await held())[0] };
  }

  it.each(['the chores', 'an approver'])('is withdrawn once it is deleted, if next seen by %s', async (who) => {
    const { at, held, approve, first } = await waitingTest();
    await at.author('DELETE /schedules/s');
    await (who === 'the chores' ? doChores(at.services) : approve(first));
    expect(await held()).toMatchObject([{ state: 'withdrawn' }]);
    expect([(await approve(first)).code, await at.store.alerts.markers()]).toEqual(['not-waiting', []]);
  });

  it.each([
    ['time', { time: '13:00' }, '2026-03-02T12:00:00.000Z'],
    ['name', { name: 'Horns' }, MARCH],
  ])('is put before approvers anew when its %s changes while it waits', async (_, change, startsAt) => {
    const { at, held, approve, first } = await waitingTest();
    await at.author('PUT /schedules/s', { ...monthly({ sender: COUNTY }), ...change, version: 1 });
    await choresAt(at, MARCH, -19 * 60 * MINUTE);
    expect((await approve(first)).code).toBe('changed');
    expect((await approve((await held())[0])).json).toMatchObject({ state: 'sent', broadcasts: [{ startsAt }] });
  });

  it('is not put before approvers again in a month for which it was approved', async () => {
    const { at, approve, first } = await waitingTest();
    await approve(first);
    const changed = await at.author('PUT /schedules/s', { ...monthly({ sender: COUNTY }), name: 'Horns', version: 1 });
    expect(changed.json.nextAt).toBe(APRIL);
  });
});
