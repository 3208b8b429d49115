// Whether a CBC grows slower or larger with the alerts that it has seen.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit from 'p-limit';
import { openDeployment } from '../cli/deployment.ts';
import type { InfoInput } from '../lab/cap-writer.ts';
import { mapValues } from '../store/schema.ts';
import { median } from './figures.ts';
import { type Both, forBoth, type Host } from './hosts.ts';
import { clock } from './process.ts';
import { alertAndCancel, arrival, confirmed, post, send, type Target } from './trip.ts';

export interface AgePlan {
  readonly ended: number;
  readonly samples: number;
  /** How many of an identifier's 1,024 are made to rest. */
  readonly codes: number;
  /** Whether to wait until the sweep has closed the ended alerts, which it does two minutes after their end. */
  readonly waitsForClosing: boolean;
}

/** Times are medians in milliseconds. Memory is resident, without mapped files, in megabytes. */
export interface Ageing {
  readonly fresh: number;
  readonly resting: number;
  readonly before: Readonly<Record<'post' | 'list', number>>;
  readonly after: Readonly<Record<'post' | 'list', number>>;
  /** The live list just after the last of them has ended, before a sweep has taken them off it. */
  readonly busyList: number;
  /** When half of the alerts have ended, when all have, and some minutes later. */
  readonly memory: readonly [half: number, all: number, idle: number];
}

const LIVE = 5;
const SENDERS_AT_ONCE = 4;
/** Two levels that no other alert of the benchmark has. */
const CROWDED = { parameters: { 'cbc:level': 'level-1' } };
const FRESH = { parameters: { 'cbc:level': 'level-4' } };

/** The hosts take turns at each step, so that one's alerts are closed while the other works. */
export async function age(hosts: Both<Host & Target>, town: string, plan: AgePlan): Promise<Both<Ageing>> {
  const steps = await forBoth(hosts, async (host) => stepsOf(host, town, plan));
  const codes = await forBoth(steps, (host) => host.codes());
  await forBoth(steps, (host) => host.atRest());
  const before = await forBoth(steps, (host) => host.timed());
  const ended = await forBoth(steps, (host) => host.end());
  await forBoth(steps, (host) => host.atRest());
  const after = await forBoth(steps, (host) => host.timed());
  const later = await forBoth(steps, (host) => host.resident());
  return mapValues(hosts, (_, host) => {
    const { half, all, busyList } = ended[host];
    return { ...codes[host], before: before[host], after: after[host], busyList, memory: [half, all, later[host]] };
  });
}

interface Steps {
  codes(): Promise<Pick<Ageing, 'fresh' | 'resting'>>;
  atRest(): Promise<void>;
  timed(): Promise<Ageing['before']>;
  end(): Promise<Record<'half' | 'all' | 'busyList', number>>;
  resident(): Promise<number>;
}

function stepsOf(host: Host & Target, town: string, { ended, samples, codes, waitsForClosing }: AgePlan): Steps {
  /** A whole life. Gives the time until the reply to its POST, and its message identifier. */
  async function timedPost(info?: InfoInput): Promise<[ms: number, messageId: number]> {
    const [alert, cancel] = alertAndCancel(town, info);
    const posted = await post(host.urls.submit, alert);
    const ms = clock() - posted.postedAt;
    await confirmed(host, await arrival(host, posted));
    await confirmed(host, await send(host, cancel));
    return [ms, posted.status.broadcasts[0]?.messageId ?? 0];
  }

  /** An alert that is still stopping is listed too, and then it is asked again. */
  async function timedList(tries = 20): Promise<number> {
    const start = clock();
    const { alerts } = (await (
      await fetch(`${host.urls.status}/alerts?show=live`, { headers: { accept: 'application/json' } })
    ).json()) as { alerts: unknown[] };
    if (alerts.length === LIVE) return clock() - start;
    if (tries === 0) throw new Error(`the live list has ${alerts.length} alerts, and ${LIVE} are on air`);
    await sleep(500);
    return timedList(tries - 1);
  }

  /** Age is what is left when the work of ending alerts is over. */
  async function atRest(): Promise<void> {
    await using services = await openDeployment(host.deployment);
    const { alerts } = services.store;
    const unclosed = async (): Promise<number> =>
      (await alerts.markers()).length + (await alerts.dueMarkers(Date.now() + 3_600_000)).length;
    for (const deadline = clock() + 900_000; waitsForClosing && (await unclosed()) > LIVE; await sleep(5000)) {
      if (clock() > deadline) throw new Error('the ended alerts were not closed in 15 minutes');
    }
  }

  async function timed(): Promise<Ageing['before']> {
    const [posts, lists] = [[] as number[], [] as number[]];
    while (lists.length < samples) lists.push(await timedList());
    while (posts.length < samples) posts.push((await timedPost())[0]);
    return { post: median(posts), list: median(lists) };
  }

  const churn = (count: number): Promise<unknown> =>
    pLimit(SENDERS_AT_ONCE).map(Array.from({ length: count }), async () => {
      for (const message of alertAndCancel(town)) await send(host, message);
    });
  const resident = async (): Promise<number> => (await host.process.memory()).own;

  return {
    atRest,
    timed,
    resident,
    async codes() {
      for (let i = 0; i < LIVE; i++) await send(host, alertAndCancel(town)[0]);
      await churn(2 * samples);
      await rest(host, (await timedPost(CROWDED))[1], codes);
      const [fresh, resting] = [[] as number[], [] as number[]];
      while (fresh.length < samples) {
        fresh.push((await timedPost(FRESH))[0]);
        resting.push((await timedPost(CROWDED))[0]);
      }
      return { fresh: median(fresh), resting: median(resting) };
    },
    async end() {
      await churn(ended / 2);
      const half = await resident();
      await churn(ended / 2);
      return { half, busyList: await timedList(), all: await resident() };
    },
  };
}

/** As if so many alerts of this identifier had just been closed. */
async function rest({ deployment }: Host, messageId: number, count: number): Promise<void> {
  await using services = await openDeployment(deployment);
  const { codes } = services.store;
  const [alertId, claimedAt] = [randomUUID(), Date.now()];
  const everyCode = Array.from({ length: count }, (_, code) => code);
  await pLimit(16).map(everyCode, (code) =>
    codes.claim({ messageId, alertId, owner: `${alertId}/${code}`, claimedAt }, [code, code]),
  );
  await codes.releaser(claimedAt + 1, Date.now())({ alertId, messageIds: [messageId], used: [] });
}
