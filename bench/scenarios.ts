// What is measured. Each alert is confirmed, cancelled and confirmed off air before the next begins.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Stages } from '../core/status/stages.ts';
import { type Country, outline, type Place } from './country.ts';
import { hottestPartition, median, sum } from './figures.ts';
import { meteredServices } from './meter.ts';
import type { submit } from './parts/submit.ts';
import type { Rig } from './rig.ts';
import { startPart } from './start-part.ts';
import { alertAndCancel, arrival, confirmed, floorOf, type Message, post, send, type Trip } from './trip.ts';

/** Lets the reviews and audit writes of the last step end. */
const SETTLE_MS = 40;

/** Far longer than all the work between the calls, so that the time to the first byte counts them. */
const CALL_DELAY_MS = 400;

const CALM_MS = 2000;
const RELOADS_BEGIN_MS = 300;

const TOWN_CELLS = 300;
const LEVEL_1 = { parameters: { 'cbc:level': 'level-1' } };

/** `distant` is the region, with a real network's round trip to each MME. */
export type Work = 'town' | 'whole' | 'region' | 'distant' | 'ragged';

export const ROUND_TRIP_MS = 20;

/** The polygon of each work. A region is a fifth of the country. */
export function areasOf(country: Country): Record<Work, string | undefined> {
  const region = (points: number): string => outline(country, { x: 0, y: 0 }, country.cellCount / 5, points);
  return { town: townOf(country), whole: undefined, region: region(100), distant: region(100), ragged: region(8000) };
}

/** In milliseconds, but for `cells` and `batches`. */
export interface Life {
  readonly cells: number;
  /** The most requests that one MME got. */
  readonly batches: number;
  readonly first: number;
  readonly start: number;
  readonly floor: number;
  readonly confirmed: number;
  readonly cancel: number;
  readonly cancelFloor: number;
  readonly alertId: string;
}

async function settle(rig: Rig, trip: Trip): Promise<number> {
  const ms = await confirmed(rig, trip);
  await sleep(SETTLE_MS + ms / 10);
  return ms;
}

export async function life(rig: Rig, polygon: string | undefined, roundTripMs = 0): Promise<Life> {
  await rig.mmes.setRoundTrip(roundTripMs);
  const [alert, cancel] = alertAndCancel(polygon);
  const start = await send(rig, alert);
  const confirmedMs = await settle(rig, start);
  const stop = await send(rig, cancel);
  await settle(rig, stop);
  const floor = await floorOf(rig, start);
  await sleep(SETTLE_MS);
  const cancelFloor = (await floorOf(rig, stop)).last;
  await sleep(SETTLE_MS);
  await rig.mmes.setRoundTrip(0);
  const { id: alertId, broadcasts } = start.status;
  const cells = broadcasts[0]?.cells.requested ?? 0;
  const batches = Math.max(...Array.from(Map.groupBy(start.requests, ({ mme }) => mme).values(), (to) => to.length));
  const times = { first: start.first, start: start.last, floor: floor.last, confirmed: confirmedMs, cancel: stop.last };
  return { cells, batches, ...times, cancelFloor, alertId };
}

/** The median of each stage, from the audit trails. */
export async function stagesOf({ where }: Rig, lives: readonly Life[]): Promise<Stages> {
  const { audit } = meteredServices(where).store;
  const samples: [string, number][] = [];
  for (const { alertId } of lives) {
    for (const event of (await audit.read(alertId)).events) {
      const isStart =
        event.type === 'message' ? event.revision === 1 : event.type === 'request' && event.procedure === 'write';
      if (isStart && 'stagesMs' in event) samples.push(...Object.entries(event.stagesMs ?? {}));
    }
  }
  const stages = Map.groupBy(samples, ([stage]) => stage);
  return Object.fromEntries(Array.from(stages, ([stage, found]) => [stage, median(found.map(([, ms]) => ms))]));
}

export interface Cost {
  readonly serialCalls: number;
  readonly serialCallsToCancel: number;
  readonly writeUnits: number;
  readonly hottest: ReturnType<typeof hottestPartition>;
}

const serialCallsOf = ({ first }: Trip): number => Math.floor(first / CALL_DELAY_MS);

/** Each polygon is a new one, so that no part has its cells already. */
export async function costOf(rig: Rig, fresh: () => string | undefined): Promise<Cost> {
  const whole = async (delayMs: number): Promise<Trip[]> => {
    const trips = [];
    for (const message of alertAndCancel(fresh())) {
      const trip = await send(rig, message);
      await confirmed(rig, trip);
      await sleep(500 + 4 * delayMs);
      trips.push(trip);
    }
    return trips;
  };
  const [, calls] = await rig.metering(() => whole(0));
  const [trips] = await rig.metering(() => whole(CALL_DELAY_MS), CALL_DELAY_MS);
  const [serialCalls, serialCallsToCancel] = trips.map(serialCallsOf) as [number, number];
  const writeUnits = sum(calls.map((call) => call.writeUnits));
  return { serialCalls, serialCallsToCancel, writeUnits, hottest: hottestPartition(calls) };
}

/** A town's alert through a submit process that has just started. */
export async function coldStart(
  rig: Rig,
  town: string | undefined,
): Promise<{ bytesRead: number; serialCalls: number }> {
  await using lambda = startPart<typeof submit>('submit');
  const url = await lambda.start(rig.where);
  const [alert, cancel] = alertAndCancel(town);
  await lambda.startMeter(2 * CALL_DELAY_MS);
  const [trip] = await rig.metering(() => send(rig, alert, url), 2 * CALL_DELAY_MS);
  const calls = await lambda.stopMeter();
  await settle(rig, await send(rig, cancel));
  return { bytesRead: sum(calls.map(({ bytesRead }) => bytesRead)), serialCalls: Math.floor(serialCallsOf(trip) / 2) };
}

/** A town's alert, posted as the confirmations of the whole network begin to come in. */
export async function besideConfirmations(rig: Rig, town: string | undefined): Promise<number> {
  const [[whole, endWhole], [alert, cancel]] = [alertAndCancel(undefined), alertAndCancel(town)];
  const first = await send(rig, whole);
  await sleep(150);
  const trip = await send(rig, alert);
  await Promise.all([settle(rig, first), settle(rig, trip)]);
  for (const message of [cancel, endWhole]) await settle(rig, await send(rig, message));
  return trip.last;
}

/** In milliseconds. The floor shares only the machine and the emulators with the queued alerts. */
export type Queued = Readonly<Record<'idle' | 'behind' | 'floorIdle' | 'floorBehind' | 'drained', number>>;

/** A level-1 alert for a town, with nothing queued and then as the connectors begin on `count` others. */
export async function behindQueue(rig: Rig, town: string | undefined, count: number): Promise<Queued> {
  const urgent = async (): Promise<[Trip, Message]> => {
    const [alert, cancel] = alertAndCancel(town, LEVEL_1);
    return [await send(rig, alert), cancel];
  };
  const [idle, endIdle] = await urgent();
  await settle(rig, idle);
  const floorIdle = await floorOf(rig, idle);

  await Promise.all(rig.connectors.map((connector) => connector.holdQueue()));
  const others = Array.from({ length: count }, () => alertAndCancel(town));
  const queued = [];
  for (const [alert] of others) queued.push(await post(rig.urls.submit, alert));
  await Promise.all(rig.connectors.map((connector) => connector.releaseQueue()));
  const [behind, endBehind] = await urgent();
  const floorBehind = await floorOf(rig, behind);

  let drained = 0;
  for (const posted of queued) {
    const { postedAt, last } = await arrival(rig, posted);
    drained = Math.max(drained, postedAt + last - behind.postedAt);
  }
  await cancelAll(rig, [endIdle, endBehind, ...others.map(([, cancel]) => cancel)]);
  return { idle: idle.last, behind: behind.last, floorIdle: floorIdle.last, floorBehind: floorBehind.last, drained };
}

/** In milliseconds. */
export type AmidRestarts = Readonly<Record<'alone' | 'during', readonly number[]>>;

/** A town's Cancel with `live` alerts on air there: by itself, and as the connectors take in `restarts` eNB restarts. */
export async function cancelAmidRestarts(
  rig: Rig,
  town: string | undefined,
  { live, restarts, repeats }: Readonly<Record<'live' | 'restarts' | 'repeats', number>>,
): Promise<AmidRestarts> {
  const alerts = Array.from({ length: live + 2 * repeats }, () => alertAndCancel(town));
  let request: Uint8Array | undefined;
  for (const [alert] of alerts) request = (await send(rig, alert)).requests[0]?.bytes;
  const cancels = alerts.map(([, cancel]) => cancel);
  const times = { alone: [] as number[], during: [] as number[] };
  for (let turn = 0; turn < repeats; turn++) {
    await rig.mmes.calm(CALM_MS);
    times.alone.push((await send(rig, cancels.pop() as Message)).last);
    await rig.mmes.restartAround(request as Uint8Array, restarts);
    await sleep(RELOADS_BEGIN_MS);
    times.during.push((await send(rig, cancels.pop() as Message)).last);
  }
  await rig.mmes.calm(CALM_MS);
  await cancelAll(rig, cancels);
  return times;
}

async function cancelAll(rig: Rig, cancels: readonly Message[]): Promise<void> {
  let last: Trip | undefined;
  for (const cancel of cancels) last = await send(rig, cancel);
  await settle(rig, last as Trip);
  await sleep(3000);
}

/** Each is another region. Then an eNB of each pool restarts, which has every one of them loaded again. */
export async function memoryWithLiveAlerts(
  rig: Rig,
  country: Country,
  count: number,
): Promise<{ submit: number; connector: number }> {
  for (let i = 0; i < count; i++) {
    const [alert] = alertAndCancel(
      outline(country, { x: 4 * i - 200, y: (i % 10) * 10 - 50 }, country.cellCount / 5, 100),
    );
    await confirmed(rig, await send(rig, alert));
  }
  await rig.mmes.restartEnbs();
  await sleep(150 * count);
  return { submit: await rig.submit.peakMegabytes(), connector: await rig.connectorMegabytes() };
}

/** In the largest city. Cells reach in from outside, so the outline is drawn round fewer masts than that. */
export function townOf(country: Country, east = 0): string {
  const { x, y } = country.cities[0] as Place;
  return outline(country, { x: x + east, y }, TOWN_CELLS * (country.cellCount > 500_000 ? 0.44 : 0.66), 20);
}
