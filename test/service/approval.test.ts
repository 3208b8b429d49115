import { describe, expect, it } from 'vitest';
import { doChores } from '../../service/chores.ts';
import { submit } from '../../service/intake/submit.ts';
import { COUNTY, desk, PEOPLE, signedIn } from '../support/people.ts';
import { areaOf, cap, codesOf, info, MINUTE, makeNetwork, NOW } from '../support/world.ts';

const alert = (fields = {}) => cap({ sender: COUNTY, ...fields });
const saying = (instruction, fields = {}) => ({ infos: [info({ instruction, ...fields })] });
const naming = (msgType, identifier, references, fields = {}) =>
  alert({ msgType, identifier, references, sent: NOW + 1000, ...fields });
const approve = (ask, { id, digest }) => ask(`POST /approvals/${id}/approve`, { digest });
const hold = async (ask, body = alert()) => (await ask('POST /alerts', body)).json.approval;

/** The texts that the connectors would be told to broadcast. */
async function standing({ store }) {
  const alerts = await Promise.all(
    (await store.alerts.markers()).map(({ value }) => store.alerts.alert(value.alertId)),
  );
  return alerts.flatMap((one) => (one && !one.ending ? one.broadcasts.map(({ text }) => text) : []));
}

const steps = async (ask, id) =>
  (await ask(`GET /alerts/${id}/events`)).json.events.map(
    ({ action, outcome, caller }) => `${action ?? outcome}: ${caller}`,
  );

describe('a sender that needs approval', () => {
  it('has nothing on air until a second person agrees, and the trail names both', async () => {
    const at = await desk();
    const posted = await at.author('POST /alerts?wait=25', alert());
    const { id, approval } = posted.json;
    expect([posted.status, posted.json.state, posted.headers.location]).toEqual([
      202,
      'awaiting-approval',
      `/alerts/${id}`,
    ]);
    expect((await at.viewer(`GET /alerts/${id}`)).json.state).toBe('awaiting-approval');
    expect((await at.viewer('GET /alerts?show=live')).json.alerts).toMatchObject([{ id, state: 'awaiting-approval' }]);
    expect((await at.approver(`GET /approvals/${id}`)).json).toMatchObject({
      mayApprove: true,
      cap: expect.stringContaining('Poplava.'),
    });
    await doChores(at.services);
    expect([await standing(at), at.jobs.normal]).toEqual([[], []]);

    at.clock.now += 1000;
    expect((await approve(at.approver, approval)).json).toMatchObject({ state: 'sent', alertId: id });
    expect(await standing(at)).toEqual(['Poplava.']);
    const [author, approver] = ['author', 'approver'].map((name) => `person "The ${name}", subject "${name}"`);
    expect(await steps(at.viewer, id)).toEqual([
      `requested: ${author}`,
      `approved: ${approver}`,
      `stored: ${author}, approved by ${approver}`,
    ]);
  });

  it("holds a machine's and an operator's message too, and takes no machine's approval", async () => {
    const at = await desk();
    const approval = await hold(at.machine);
    for (const ask of [at.machine, at.operator, at.author, at.viewer])
      expect((await approve(ask, approval)).status).toBe(403);
    expect((await approve(at.townsman, approval)).status).toBe(404);
    expect((await at.operator('POST /alerts', alert({ identifier: 'B' }))).code).toBe('role-needed');
    // Nor does an Update that names nothing known start an alert of its own.
    expect((await at.machine('POST /alerts', naming('Update', 'C', 'unknown'))).json.state).toBe('awaiting-approval');
    expect(await standing(at)).toEqual([]);
  });

  it('lets nobody approve their own, from another session or after another has posted it again', async () => {
    const at = await desk();
    const approval = await hold(at.officer);
    await at.author('POST /alerts', alert({ sent: NOW + 5000 }));
    expect((await approve(await signedIn(at.services, 'officer'), approval)).code).toBe('own-message');
    expect(await standing(at)).toEqual([]);
  });

  it('voids an approval by any change, which a late try of the first version does not undo', async () => {
    const at = await desk();
    const first = await hold(at.author);
    const second = await hold(at.author, alert({ ...saying('Potres.'), sent: NOW + 1000 }));
    expect((await approve(at.approver, first)).code).toBe('changed');
    expect((await at.author('POST /alerts', alert())).code).toBe('out-of-date');
    await approve(at.approver, second);
    expect(await standing(at)).toEqual(['Potres.']);
    expect((await at.author('POST /alerts', alert({ ...saying('Požar.'), sent: NOW + 2000 }))).code).toBe(
      'identifier-taken',
    );
  });

  it('holds an Update while the approved text stays on air, and shows the area that it keeps', async () => {
    const at = await desk();
    const first = await hold(at.author, alert({ infos: [info({ areas: [] })] }));
    await approve(at.approver, first);
    const update = await hold(at.author, naming('Update', 'B', 'A', saying('Voda raste.', { areas: [] })));
    expect(update).toMatchObject({ alertId: first.id, broadcasts: [{ wholeNetwork: true, cellCount: 24 }] });
    await doChores(at.services);
    expect(await standing(at)).toEqual(['Poplava.']);
    await approve(at.approver, update);
    expect(await standing(at)).toEqual(['Voda raste.']);
    expect((await at.viewer(`GET /alerts/${update.id}`)).json).toMatchObject({ id: first.id, revision: 2 });
  });

  it('lets an Update take the place of the Alert that still waits', async () => {
    const at = await desk();
    const first = await hold(at.machine);
    await approve(at.approver, await hold(at.machine, naming('Update', 'B', 'A', saying('Potres.'))));
    expect((await approve(at.approver, first)).code).toBe('not-waiting');
    expect(await standing(at)).toEqual(['Potres.']);
  });

  it('sends back with a reason, which a repeat does not undo and a mended message does', async () => {
    const at = await desk();
    const first = await hold(at.author);
    const back = (reason) => at.approver(`POST /approvals/${first.id}/send-back`, { digest: first.digest, reason });
    expect([(await back(' ')).status, (await back('Wrong river')).status, (await back('Wrong river')).status]).toEqual([
      400, 200, 200,
    ]);
    expect(await hold(at.author)).toMatchObject({
      state: 'sent-back',
      decision: { by: 'The approver', reason: 'Wrong river' },
    });
    expect((await approve(at.officer, first)).code).toBe('not-waiting');
    const mended = await hold(at.author, alert(saying('Sava.')));
    expect([mended.state, mended.decision]).toEqual(['awaiting-approval', undefined]);
    expect((await at.author(`POST /approvals/${first.id}/withdraw`)).json.state).toBe('withdrawn');
    expect((await approve(at.officer, mended)).code).toBe('not-waiting');
    expect(await standing(at)).toEqual([]);
  });

  it.each(['author', 'approver', 'operator', 'machine'])(
    'never holds the Cancel of an %s, which ends what waits too',
    async (who) => {
      const at = await desk();
      await approve(at.approver, await hold(at.author));
      const update = await hold(at.author, naming('Update', 'B', 'A', saying('Voda raste.')));
      const other = await hold(at.author, alert({ identifier: 'X' }));
      const cancel = (name) =>
        at[who]('POST /alerts', naming('Cancel', `end-${name}`, name, { infos: [], sent: NOW + 2000 }));
      expect([(await cancel('A')).status, (await cancel('X')).status, (await cancel('X')).status]).toEqual([
        202, 202, 200,
      ]);
      for (const held of [update, other])
        expect((await approve(at.officer, held)).json.problems[0].message).toMatch(/it was cancelled/);
      expect([await standing(at), at.published]).toEqual([[], []]);
    },
  );

  it.each(['Cancel', 'Update'])('keeps an Actual message waiting though a Test %s names it', async (msgType) => {
    const at = await desk();
    const first = await hold(at.author);
    await at.author('POST /alerts', naming(msgType, 'B', 'A', { status: 'Test' }));
    await approve(at.approver, first);
    expect(await standing(at)).toEqual(['Poplava.']);
  });

  it('ends, with a Cancel of a waiting Alert, the Update that took its place', async () => {
    const at = await desk();
    await hold(at.author);
    const update = await hold(at.author, naming('Update', 'B', 'A', saying('Potres.')));
    const { status, json } = await at.author('POST /alerts', naming('Cancel', 'C', 'A', { infos: [] }));
    expect([status, json.approval]).toMatchObject([202, { id: update.id, state: 'cancelled' }]);
  });

  describe.each([
    ['Cancel', 'Cancel', { infos: [] }],
    ['expired Update', 'Update', saying('Konec.', { expires: NOW - 1000 })],
  ])('with a chain of Updates that waits, and its %s', (_, msgType, fields) => {
    const ending = (name) => naming(msgType, 'end', name, { ...fields, sent: NOW + 500 });
    async function chain(isOnAir) {
      const at = await desk();
      const first = await hold(at.author);
      if (isOnAir) await approve(at.approver, first);
      const updates = [];
      for (const [identifier, name] of ['BA', 'CB', 'DC', 'EB'])
        updates.push(await hold(at.author, naming('Update', identifier, name, saying(`${identifier}.`))));
      return { at, waiting: updates.slice(2), other: await hold(at.author, alert({ identifier: 'X' })) };
    }
    const statesOf = (at, held) =>
      Promise.all(held.map(async ({ id }) => (await at.viewer(`GET /approvals/${id}`)).json.state));

    it.each([false, true].flatMap((isOnAir) => [...'ABCD'].map((name) => [name, isOnAir])))(
      'withdraws all of it by naming %s (Alert on air: %s), and nothing else',
      async (name, isOnAir) => {
        const { at, waiting, other } = await chain(isOnAir);
        expect((await at.author('POST /alerts', ending(name))).status).toBe(202);
        expect(await statesOf(at, [...waiting, other])).toEqual(['cancelled', 'cancelled', 'awaiting-approval']);
        for (const held of waiting) expect((await approve(at.approver, held)).code).toBe('not-waiting');
        expect(await standing(at)).toEqual([]);
      },
    );

    it.each([false, true])(
      'sends none of it though the request died after intake (Alert on air: %s)',
      async (isOnAir) => {
        const { at, waiting } = await chain(isOnAir);
        await submit({ bytes: Buffer.from(ending('A')), credential: { kind: 'operator', name: 'noc' } }, at.services);
        await approve(at.approver, waiting[0]);
        await doChores(at.services);
        expect([await statesOf(at, waiting), await standing(at)]).toEqual([['cancelled', 'cancelled'], []]);
      },
    );

    it('withdraws a waiting Alert by naming an Update of it that was refused', async () => {
      const at = await desk();
      const first = await hold(at.author);
      const nowhere = saying('Drugje.', { areas: [areaOf(20)] });
      expect((await at.author('POST /alerts', naming('Update', 'B', 'A', nowhere))).code).toBe('no-cells');
      await at.author('POST /alerts', ending('B'));
      expect(await statesOf(at, [first])).toEqual(['cancelled']);
    });

    it('leaves waiting an Alert that came later, even when it is tried again', async () => {
      const at = await desk();
      await at.author('POST /alerts', ending('A'));
      at.clock.now += 1000;
      const first = await hold(at.author, alert({ sent: NOW + 1000 }));
      await at.author('POST /alerts', ending('A'));
      await approve(at.approver, first);
      expect(await standing(at)).toEqual(['Poplava.']);
    });
  });

  it('keeps an Update waiting when a Cancel leaves part of its alert on air', async () => {
    const at = await desk();
    await approve(at.approver, await hold(at.author, alert({ infos: [info({ areas: [areaOf(1, 2)] })] })));
    const update = await hold(at.author, naming('Update', 'B', 'A', saying('Voda raste.', { areas: [] })));
    await at.author('POST /alerts', naming('Cancel', 'C', 'A', { infos: [info({ areas: [areaOf(1)] })] }));
    await approve(at.approver, update);
    expect(await standing(at)).toEqual(['Voda raste.']);
  });

  it.each([
    ['an area', [info({ areas: [areaOf(1)] })], ['all-withdrawn']],
    ['a language', [info({ areas: [], parameters: { 'cbc:cancelLanguage': 'sl' } })], ['all-withdrawn']],
    ['everything', [], []],
  ])(
    'withdraws all that waits by a Cancel for %s, and warns if that is more than it asked',
    async (_, infos, codes) => {
      const at = await desk();
      await hold(at.author, alert({ infos: [info({ areas: [areaOf(1, 2)] })] }));
      const { json } = await at.author('POST /alerts', naming('Cancel', 'C', 'A', { infos }));
      expect([json.approval.state, codesOf(json.warnings)]).toEqual(['cancelled', codes]);
    },
  );

  it("ends the wait of an Update whose alert was cancelled by way of intake alone, as the dashboard's Stop is", async () => {
    const at = await desk();
    await approve(at.approver, await hold(at.author));
    const { id } = await hold(at.author, naming('Update', 'B', 'A', saying('Voda raste.')));
    const bytes = Buffer.from(naming('Cancel', 'C', 'A', { infos: [] }));
    await submit({ bytes, credential: { kind: 'operator', name: 'noc' } }, at.services);
    await doChores(at.services);
    expect((await at.viewer(`GET /approvals/${id}`)).json.state).toBe('cancelled');
  });

  it('raises an alarm when it has waited too long, however often it is changed, and clears it on a decision', async () => {
    const at = await desk();
    await hold(at.author);
    at.clock.now += 4 * MINUTE;
    const changed = await hold(at.author, alert(saying('Potres.')));
    await doChores(at.services);
    expect(at.published).toEqual([]);
    at.clock.now += MINUTE;
    await doChores(at.services);
    await approve(at.approver, changed);
    await doChores(at.services);
    expect(at.published.map(({ kind, state }) => `${kind} ${state}`)).toEqual([
      'approval-overdue raised',
      'approval-overdue cleared',
    ]);
  });

  it('tells of one that expired unapproved, or that the network no longer takes, and files both after a day', async () => {
    const at = await desk();
    const short = await hold(at.author, alert(saying('Kratko.', { expires: NOW + MINUTE })));
    const west = await hold(at.author, alert({ identifier: 'B', infos: [info({ areas: [areaOf(1)] })] }));
    await at.store.networks.import(makeNetwork({ ...PEOPLE, enbs: [2, 3, 4, 5, 6, 7, 8] }), NOW);
    expect((await approve(at.approver, west)).json).toMatchObject({
      state: 'refused',
      problems: [{ code: 'no-cells' }],
    });
    at.clock.now += MINUTE;
    await doChores(at.services);
    expect(at.published.filter(({ kind }) => kind === 'never-sent').map(({ alertId }) => alertId)).toEqual([
      west.id,
      short.id,
    ]);
    at.clock.now += 25 * 60 * MINUTE;
    await doChores(at.services);
    expect((await at.viewer('GET /approvals')).json.approvals).toEqual([]);
    expect((await at.viewer(`GET /alerts/${short.id}`)).json.state).toBe('expired');
  });

  it('makes one alert of approvals that come at once, and none of an approval that loses to a change', async () => {
    const at = await desk();
    const approval = await hold(at.author);
    const replies = await Promise.all([at.approver, at.approver, at.officer].map((ask) => approve(ask, approval)));
    expect(replies.map(({ json }) => json.state)).toEqual(['sent', 'sent', 'sent']);
    expect((await at.author('POST /alerts', alert())).json).toMatchObject({ revision: 1 });
    const other = await hold(at.author, alert({ identifier: 'B', ...saying('Seen.') }));
    await Promise.all([
      at.author('POST /alerts', alert({ identifier: 'B', ...saying('Unseen.') })),
      approve(at.approver, other),
    ]);
    expect(await standing(at)).not.toContain('Unseen.');
  });

  it('sends what was approved, with the approval in its trail, whichever call the request died at', async () => {
    for (let fatal = 0, isWhole = false; !isWhole; fatal++) {
      const at = await desk();
      const approval = await hold(at.author);
      let left = Infinity;
      const ask = await signedIn(
        at.through((_, call) => (left-- > 0 ? call() : Promise.reject(new Error('dead')))),
        'approver',
      );
      left = fatal;
      await approve(ask, approval);
      isWhole = left >= 0;
      at.clock.now += MINUTE;
      await doChores(at.services);
      await doChores(at.services);
      const { state } = (await at.viewer(`GET /approvals/${approval.id}`)).json;
      const agreed = (await steps(at.viewer, approval.id)).filter((step) => step.startsWith('approved'));
      expect([state, await standing(at), agreed.length]).toEqual(
        state === 'sent' ? ['sent', ['Poplava.'], 1] : ['awaiting-approval', [], 0],
      );
    }
  });
});
