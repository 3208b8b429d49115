// What earlier releases stored. When this fails, mend the code and never the data.
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { formatCell } from '../../core/cells/ids.ts';
import { receiveMessage } from '../../radio/sbcap/codec.ts';
import { until } from '../support/stack.ts';
import { cap, info } from '../support/world.ts';
import { readSet, setNames } from './data-set.ts';
import { openSet } from './open-set.ts';

const CANCELLED = ['live', 'updated', 'whole-network', 'geo-fenced', 'unanswered', 'scheduled'];

const keyOf = ({ messageId, serial }) => `${messageId}/${serial}`;
const broadcastsOf = ({ status }) => [...status.broadcasts, ...(status.triggers ?? [])];

it('has data sets to open', () => expect(setNames()).toEqual(expect.arrayContaining(['0.1.0-a', '0.1.0-b'])));

describe.each(setNames())('the data set %s', { timeout: 300_000 }, (name) => {
  let set;
  let cbc;
  beforeAll(async () => {
    set = await readSet(name);
    cbc = await openSet(set);
    // Other code than that of the store vouches for what is on air.
    expect(cbc.simulator.air().map((one) => ({ ...one, cells: one.cells.length }))).toMatchObject(set.facts.air);
  });
  afterAll(() => cbc?.close());

  it('gives every alert as it was: its status, its trail, its messages and its coverage', async () => {
    const { client } = cbc;
    const { alerts } = await client.json('GET', '/alerts?limit=100');
    expect(alerts.map(({ id }) => id).reverse()).toEqual(set.facts.alerts.map(({ status }) => status.id));
    for (const { status, trail, messages } of set.facts.alerts) {
      expect(await client.status(status.id)).toMatchObject(status);
      const events = await client.events(status.id);
      expect(events.map(({ at, type }) => `${at} ${type}`)).toEqual(expect.arrayContaining(trail));
      expect(events.flatMap((event) => event.cap ?? [])).toEqual(messages);
      const { features } = await client.json('GET', `/alerts/${status.id}/coverage`);
      const confirmed = features.flatMap(({ properties: { state, cells } }) => (state === 'confirmed' ? cells : []));
      expect(confirmed).toEqual(status.broadcasts.map(({ cells }) => cells.confirmed).filter(Boolean));
    }
  });

  it('keeps its networks, its revocation list and its refusals', async () => {
    for (const version of set.facts.networkVersions) {
      const { tiles, areas } = await (await cbc.store.networks.version(version)).contents();
      expect(new Set(tiles.flatMap(({ cells }) => [...cells]))).toEqual(new Set(set.network.cells.cells));
      expect(areas).toEqual(set.network.areas);
    }
    expect(await cbc.store.revocations.current()).toMatchObject([{ number: '7', serials: new Set(['2a']) }]);
    expect(JSON.stringify(await cbc.client.json('GET', '/refusals'))).toContain('nobody@example.org');
  });

  it('knows a repeat of each message, and an alert whose Cancel came first', async () => {
    for (const { status, messages } of set.facts.alerts) {
      const { httpStatus, body } = await cbc.client.post(messages.at(-1));
      expect([httpStatus, body.id, body.revision]).toEqual([200, status.id, status.revision]);
    }
    const overtaken = await cbc.client.post(
      cap({ identifier: 'overtaken', sent: cbc.now() - 60_000, infos: [info()] }),
    );
    expect(overtaken.httpStatus).not.toBe(202);
    expect(JSON.stringify(overtaken.body)).toMatch(/cancel/i);
  });

  it('stops each live alert just where it is on air, and clears its alarms', async () => {
    const { client, simulator } = cbc;
    const before = simulator.air();
    const alerts = set.facts.alerts.filter(({ status }) => CANCELLED.includes(status.identifier));
    // Before there is a connector to write them again, so that the Stops rest on the stored deliveries alone.
    for (const { status, references } of alerts) {
      const cancel = cap({ identifier: `end-${status.id}`, msgType: 'Cancel', sent: cbc.now(), references, infos: [] });
      expect((await client.post(cancel)).httpStatus).toBe(202);
    }
    await cbc.startConnector();
    await until(() => simulator.air()).toEqual([]);

    const requests = cbc
      .exchanges()
      .filter(({ direction }) => direction === 'to-mme')
      .map(({ mme, bytes }) => ({ mme, ...receiveMessage(bytes).message }));
    expect(new Set(requests.map(({ type }) => type))).toEqual(new Set(['StopWarningRequest']));
    expect(new Set(requests.map(keyOf))).toEqual(new Set(before.map(keyOf)));
    for (const onAir of before) {
      const stops = requests.filter((request) => keyOf(request) === keyOf(onAir));
      const areas = stops.flatMap((stop) => stop.warningArea ?? stop.warningArea5gs ?? []);
      if (alerts.flatMap(broadcastsOf).find((one) => keyOf(one) === keyOf(onAir)).wholeNetwork) {
        expect(new Set(stops.map(({ mme }) => mme))).toEqual(new Set(['west-1', 'west-2', 'east-1', 'five-1']));
        expect(areas).toEqual([]);
      } else {
        const named = areas.flatMap((area) => Array.from(area.cells ?? area.nrCells, formatCell));
        const working = named.filter((cell) => !set.facts.failedCells.includes(cell));
        expect(new Set(working)).toEqual(new Set(onAir.cells));
      }
    }

    const live = alerts.find(({ status }) => status.identifier === 'live').status;
    await until(async () => (await client.status(live.id)).state).toBe('stopped');
    await until(() => client.alarms()).toContainEqual(
      expect.objectContaining({ kind: 'cell-failure', alertId: live.id, state: 'cleared' }),
    );
    expect(cbc.log.entries.filter(({ level }) => level === 'error')).toEqual([]);
  });
});
