// One message, timed from the first byte of its POST until the last MME has its last request.
import { randomUUID } from 'node:crypto';
import { request } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { formatCapTime } from '../core/cap/time.ts';
import type { AlertStatus, BroadcastStatus } from '../core/status/status.ts';
import { type InfoInput, writeCap } from '../lab/cap-writer.ts';
import { SENDER } from './country.ts';
import type { Arrival } from './parts/mmes.ts';
import { clock } from './process.ts';
import type { Rig } from './rig.ts';

export interface Message {
  readonly procedure: 'write' | 'stop';
  readonly cap: string;
}

export interface Trip extends Message {
  readonly postedAt: number;
  readonly status: AlertStatus;
  readonly requests: readonly Arrival[];
  /** Milliseconds from the POST to the first request and to the last. */
  readonly first: number;
  readonly last: number;
}

export type Posted = Omit<Trip, 'requests' | 'first' | 'last'>;

export type Peers = Pick<Rig, 'mmes' | 'mmeCount'>;

/** A CBC, and the MMEs that it writes to. */
export interface Target extends Peers {
  readonly urls: Pick<Rig['urls'], 'submit' | 'status'>;
}

const TEXT =
  'FLOOD: The river is rising fast. Move to higher ground now. Keep out of cellars, and do not drive through water.';
const POLL_MS = 50;

let alertsMade = 0;

/** With no polygon it is for the whole network. Alerts take turns among eight message identifiers, as a day's would. */
export function alertAndCancel(polygon: string | undefined, more: InfoInput = {}): [Message, Message] {
  const turn = alertsMade++;
  const info: InfoInput = {
    language: 'en-GB',
    severity: turn & 1 ? 'Severe' : 'Extreme',
    urgency: turn & 2 ? 'Expected' : 'Immediate',
    certainty: turn & 4 ? 'Likely' : 'Observed',
    expires: Date.now() + 3_600_000,
    instruction: TEXT,
    areas: polygon === undefined ? [] : [{ polygons: [polygon] }],
    ...more,
  };
  const head = { identifier: randomUUID(), sender: SENDER, sent: Date.now() };
  const references = `${SENDER},${head.identifier},${formatCapTime(head.sent)}`;
  return [
    { procedure: 'write', cap: writeCap({ ...head, infos: [info] }) },
    { procedure: 'stop', cap: writeCap({ ...head, identifier: randomUUID(), msgType: 'Cancel', references }) },
  ];
}

function call(url: string, body?: string): Promise<AlertStatus> {
  return new Promise((resolve, reject) => {
    const options = { method: body === undefined ? 'GET' : 'POST', headers: { accept: 'application/json' } };
    request(url, options, async (response) => {
      const reply = await json(response);
      if ((response.statusCode ?? 500) < 300) resolve(reply as AlertStatus);
      else reject(new Error(`HTTP ${response.statusCode}: ${JSON.stringify(reply)}`));
    })
      .on('error', reject)
      .end(body);
  });
}

export async function post(url: string, message: Message): Promise<Posted> {
  const postedAt = clock();
  return { ...message, postedAt, status: await call(`${url}/alerts`, message.cap) };
}

export async function arrival({ mmes, mmeCount }: Peers, posted: Posted): Promise<Trip> {
  const { messageId, serial, wholeNetwork, cells } = posted.status.broadcasts[0] as BroadcastStatus;
  const key = `${posted.procedure}/${messageId}/${serial}`;
  const requests = await mmes.take(key, wholeNetwork ? { requests: mmeCount } : { cells: cells.requested });
  const times = requests.map(({ at }) => at - posted.postedAt);
  return { ...posted, requests, first: Math.min(...times), last: Math.max(...times) };
}

export async function send(rig: Target, message: Message, url = rig.urls.submit): Promise<Trip> {
  return arrival(rig, await post(url, message));
}

/** The same POST and the same bytes, through the relay. */
export async function floorOf(rig: Rig, trip: Trip): Promise<Trip> {
  await rig.relay.load(trip.requests);
  return arrival(rig, { ...(await post(rig.urls.relay, trip)), status: trip.status });
}

/** Waits until the store has every cell's confirmation, and gives the milliseconds since the POST. */
export async function confirmed(
  { urls }: Pick<Target, 'urls'>,
  { status: { id }, procedure, postedAt }: Posted,
): Promise<number> {
  for (const deadline = clock() + 120_000; clock() < deadline; ) {
    await sleep(POLL_MS);
    const { state, broadcasts } = await call(`${urls.status}/alerts/${id}`);
    const { cells } = broadcasts[0] as BroadcastStatus;
    const [goal, count] = procedure === 'write' ? ['active', cells.confirmed] : ['stopped', cells.stopped];
    if (state === goal && count === cells.requested) return clock() - postedAt;
  }
  throw new Error(`alert ${id} was not confirmed in two minutes`);
}
