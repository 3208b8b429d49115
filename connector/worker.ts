// Works on one delivery for as long as it needs attention: a pass for each job, piece of news or timer.
import type { News, Order, Situation } from '../core/delivery/delivery.ts';
import { isNear, NEAR_MS } from '../core/delivery/schedule.ts';
import type { Capabilities } from '../core/policy/capabilities.ts';
import { reasonOf } from '../core/words.ts';
import { UnknownFormat } from '../store/format.ts';
import type { Services } from '../store/store.ts';
import { Dispatcher } from './dispatcher.ts';
import { FollowUps } from './follow-ups.ts';
import { Gathering } from './gathering.ts';
import type { HeldJob } from './jobs.ts';
import { makePass, type Pass } from './pass.ts';
import type { Heard } from './peer.ts';
import { Recorder } from './recorder.ts';
import { type AskForReview, reviewRequests } from './reviews.ts';
import { poolLogEvent } from './trail.ts';
import type { Turn, Turns } from './turns.ts';

const RACE_PAUSE_MS = 20;
const FIRST_PAUSE_MS = 100;
const LONGEST_PAUSE_MS = 2000;

/**
 * The revision is read again after sending, as a Cancel may have been stored since it was last read. That waits
 * this long for the answer, so that one pass serves both.
 */
const READ_AGAIN_MS = 25;

export interface WorkerHost {
  readonly connector: string;
  situation(pool: string): Promise<Situation>;
  capabilities?(pool: string): Capabilities | undefined;
  send(alertId: string, pool: string, order: Order): void;
  /** Another connector must take the delivery on, and the worker has no job to give back. */
  handOver(alertId: string, pool: string): Promise<void>;
  idle(worker: Worker): void;
  readonly turns?: Turns;
  readonly review?: AskForReview;
}

export class Worker {
  readonly alertId: string;
  readonly pool: string;
  /** Resolves when the worker has left. */
  readonly done: Promise<void>;
  readonly #host: WorkerHost;
  readonly #services: Services;
  readonly #recorder: Recorder;
  readonly #dispatcher: Dispatcher;
  readonly #followUps: FollowUps;
  #news: News[] = [];
  #jobs: HeldJob[] = [];
  #afterPass: (() => void)[] = [];
  readonly #gathering = new Gathering();
  #gathered?: NodeJS.Timeout;
  #isWanted = true;
  #isStopping = false;
  #isUrgent = false;
  #turn?: Turn;
  #interrupt: () => void = () => undefined;

  constructor(alertId: string, pool: string, host: WorkerHost, services: Services) {
    this.alertId = alertId;
    this.pool = pool;
    this.#host = host;
    this.#services = services;
    this.#recorder = new Recorder(alertId, pool, services);
    this.#dispatcher = new Dispatcher((order) => host.send(alertId, pool, order), this.#recorder, services);
    this.#followUps = new FollowUps(alertId, this.#recorder, host.review ?? reviewRequests(services), services);
    this.done = Promise.resolve().then(() => this.#work());
  }

  /** Asks for a pass, and resolves when one has been tried. The job is kept until the delivery can do without it. */
  nudge(job?: HeldJob): Promise<void> {
    if (job) this.#keep(job);
    this.#want();
    return new Promise((resolve) => this.#afterPass.push(resolve));
  }

  /** Its next pass waits for no turn. */
  hurry(): this {
    this.#isUrgent = true;
    this.#turn?.hurry();
    return this;
  }

  tell(heard: Heard): void {
    this.#news.push(heard.news);
    this.#recorder.hear(heard);
    const waitMs = this.#gathering.waitMs(heard.news, this.#services.now());
    if (waitMs === 0) this.#want();
    else this.#gathered ??= setTimeout(() => this.#want(), waitMs);
  }

  /** Stores what it has heard, gives its job back and leaves. */
  stop(): void {
    this.#isStopping = true;
    this.#interrupt();
  }

  /** A message whose hiding came late is given out again. Finished as a spare of itself, it would leave no job at all. */
  #keep(job: HeldJob): void {
    const earlier = this.#jobs.find(({ messageId }) => messageId === job.messageId);
    earlier?.forget();
    if (earlier) this.#jobs[this.#jobs.indexOf(earlier)] = job;
    else this.#jobs.push(job);
  }

  #want(): void {
    this.#isWanted = true;
    this.#interrupt();
  }

  async #work(): Promise<void> {
    const { log, now } = this.#services;
    let isUnfinished = true;
    for (let pause = FIRST_PAUSE_MS; !this.#isStopping || this.#news.length > 0; ) {
      this.#turn = this.#host.turns?.take(this.alertId, this.#isUrgent || this.#isStopping);
      await this.#turn?.begun;
      this.#isUrgent = this.#isWanted = false;
      clearTimeout(this.#gathered);
      this.#gathered = undefined;
      const waiting = this.#afterPass.splice(0);
      try {
        const wakeAt = await this.#pass();
        pause = FIRST_PAUSE_MS;
        for (const resolve of waiting) resolve();
        isUnfinished =
          this.#isWanted || this.#gathered !== undefined || (wakeAt !== undefined && isNear(wakeAt, now()));
        if (!isUnfinished) break;
        if (!this.#isWanted) await this.#sleep(Math.min((wakeAt ?? Infinity) - now(), NEAR_MS));
      } catch (error) {
        log.error('a delivery could not be worked on', {
          alertId: this.alertId,
          pool: this.pool,
          reason: reasonOf(error),
        });
        for (const resolve of waiting) resolve();
        // A job that is kept stays hidden from the connector of a later release, which could do it.
        if (this.#isStopping || error instanceof UnknownFormat) break;
        await new Promise((resolve) => setTimeout(resolve, pause));
        pause = Math.min(2 * pause, LONGEST_PAUSE_MS);
      }
    }
    this.#host.idle(this);
    for (const resolve of this.#afterPass) resolve();
    await Promise.all(this.#jobs.map((job) => (isUnfinished ? job.giveBack() : job.finish())));
    await this.#followUps.finish();
  }

  /** Returns when the next pass is due. */
  async #pass(): Promise<number | undefined> {
    const { alertId, pool } = this;
    const { now } = this.#services;
    const news = [...this.#news];
    const jobCount = this.#jobs.length;
    const [startedAt, queuedAt] = [now(), this.#jobs.at(-1)?.queuedAt];
    const recorded = this.#recorder.write();
    const situation = (): Promise<Situation> => this.#host.situation(pool);
    const capabilities = this.#host.capabilities?.(pool);
    const pass = await makePass(
      { alertId, pool, news, situation, capabilities, recorder: this.#recorder },
      this.#services,
    ).finally(() => this.#turn?.end());
    if (pass === 'raced') return now() + Math.random() * RACE_PAUSE_MS;
    this.#news.splice(0, news.length);
    if (pass === 'no-alert') return undefined;

    this.#gathering.note(pass, now());
    this.#recorder.add(...pass.poolEvents.map((event) => poolLogEvent(event, pool, now())));
    const queueMs = queuedAt === undefined ? undefined : Math.max(0, startedAt - queuedAt);
    this.#news.push(...this.#dispatcher.dispatch(pass, news, queueMs));

    const isForHolder = pass.handOver && capabilities?.sharedByConnectors === false;
    if (isForHolder) await this.#services.store.handOvers.leave({ alertId, pool }, now());
    // One job is enough to bring the delivery to another connector, should this one die.
    const kept = pass.handOver ? 0 : 1;
    const spare = this.#jobs.splice(0, Math.max(0, jobCount - kept));
    if (!pass.handOver || isForHolder) for (const job of spare) void job.finish();
    else if (spare.length > 0) for (const job of spare) void job.giveBack();
    else await this.#host.handOver(alertId, pool);

    const isBusy = (): boolean => this.#isWanted || pass.orders.length > 0;
    const followed = this.#followUps.follow(pass, news, recorded, isBusy);
    if (!isBusy()) await Promise.race([followed, new Promise<void>((resolve) => (this.#interrupt = resolve))]);
    return this.#nextPass(pass);
  }

  #nextPass({ delivery: { claim, wakeAt }, handOver, orders }: Pass): number | undefined {
    const now = this.#services.now();
    const times = [
      handOver ? undefined : wakeAt,
      claim?.by === this.#host.connector ? claim.renewAt : undefined,
      orders.length > 0 ? now + Math.max(READ_AGAIN_MS, this.#gathering.sendingMs(now)) : undefined,
      this.#recorder.isBehind ? now + LONGEST_PAUSE_MS : undefined,
    ].filter((time) => time !== undefined);
    return times.length > 0 ? Math.min(...times) : undefined;
  }

  async #sleep(ms: number): Promise<void> {
    if (this.#isStopping) return;
    const { promise, resolve } = Promise.withResolvers<void>();
    const timer = setTimeout(resolve, Math.max(1, ms));
    this.#interrupt = resolve;
    await promise;
    clearTimeout(timer);
  }
}
