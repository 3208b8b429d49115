// Our two subscriptions at an AMF (TS 29.518, 5.2.2.4.2). An AMF can forget them, and does not say so until asked.
import * as z from 'zod';
import { reasonOf } from '../../core/words.ts';
import type { LinkEvents } from '../driver.ts';
import { type HttpMessage, isSuccess, jsonMessage, NO_BODY, parseJson, statusOf } from './http.ts';
import { API_PATH, describeFailure } from './transfer.ts';

/** The cells' answers; restarts and failures. */
export const CLASSES = ['PWS-BCAL', 'PWS-RF'] as const;

export type Class = (typeof CLASSES)[number];

/** Each repair brings a reload, whose replies may ask for the next. */
const BETWEEN_REPAIRS_MS = 10_000;

const createdSchema = z.object({ n2NotifySubscriptionId: z.string().min(1).max(256) });

export interface Subscriber extends Pick<LinkEvents, 'hindered' | 'reportsMissed'> {
  readonly nfId: string;
  request(request: HttpMessage): Promise<HttpMessage>;
  callbackUrl(about: Class): Promise<string>;
}

export class Subscriptions {
  readonly #subscriber: Subscriber;
  readonly #ids = new Map<Class, string>();
  /** Since when both have stood. */
  #since?: number;
  #repairedAt = Number.NEGATIVE_INFINITY;
  #timer?: NodeJS.Timeout;
  #isClosed = false;

  constructor(subscriber: Subscriber) {
    this.#subscriber = subscriber;
  }

  /** Never rejects: an AMF that takes no subscription can still broadcast, so it is only asked again. */
  async start(): Promise<void> {
    await this.#subscribeToAll().catch(() => this.#repairSoon());
  }

  /** The reply to a request that left at `sentAt` said that they are gone. */
  missed(sentAt: number): void {
    if (this.#since !== undefined && sentAt >= this.#since) this.#repairSoon();
  }

  /**
   * Nothing reads a subscription, so this deletes one and makes it again: 404 shows that it had been forgotten.
   * It is the one for answers, which can be spared for a moment while no request is open.
   */
  async probe(): Promise<void> {
    if (this.#since === undefined) return;
    try {
      const isKnown = await this.#unsubscribe('PWS-BCAL');
      await (isKnown ? this.#subscribe('PWS-BCAL') : this.#repairSoon());
    } catch {
      this.#repairSoon();
    }
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    await this.#unsubscribeFromAll();
  }

  #repairSoon(): void {
    if (this.#isClosed || this.#timer) return;
    this.#since = undefined;
    const wait = this.#repairedAt + BETWEEN_REPAIRS_MS - performance.now();
    this.#timer = setTimeout(() => void this.#repair(), Math.max(0, wait));
  }

  async #repair(): Promise<void> {
    const failure = await this.#subscribeToAll().catch(reasonOf);
    this.#repairedAt = performance.now();
    this.#timer = undefined;
    if (failure === undefined) return this.#subscriber.reportsMissed();
    this.#subscriber.hindered(
      `no subscription could be made, so its cells' answers and restarts go unheard: ${failure}`,
    );
    this.#repairSoon();
  }

  async #subscribeToAll(): Promise<undefined> {
    await this.#unsubscribeFromAll();
    for (const one of CLASSES) await this.#subscribe(one);
    this.#since = performance.now();
  }

  async #subscribe(n2InformationClass: Class): Promise<void> {
    const { nfId, request, callbackUrl } = this.#subscriber;
    const body = { n2InformationClass, n2NotifyCallbackUri: await callbackUrl(n2InformationClass), nfId };
    const reply = await request(jsonMessage({ ':method': 'POST', ':path': `${API_PATH}/subscriptions` }, body));
    if (!isSuccess(reply)) throw new Error(describeFailure(reply));
    const { data } = createdSchema.safeParse(parseJson(reply.body));
    if (!data) throw new Error('its reply has no n2NotifySubscriptionId');
    this.#ids.set(n2InformationClass, data.n2NotifySubscriptionId);
  }

  async #unsubscribeFromAll(): Promise<void> {
    await Promise.allSettled(CLASSES.map((one) => this.#unsubscribe(one)));
  }

  /** Whether the AMF had it. */
  async #unsubscribe(one: Class): Promise<boolean> {
    const id = this.#ids.get(one);
    if (id === undefined) return false;
    this.#ids.delete(one);
    const headers = { ':method': 'DELETE', ':path': `${API_PATH}/subscriptions/${encodeURIComponent(id)}` };
    return statusOf(await this.#subscriber.request({ headers, body: NO_BODY })) !== 404;
  }
}
