// N50 with one AMF: a connection, the subscriptions that go with it, and a token where the pool has an NRF.
import type { Mme, Pool } from '../../core/policy/config.ts';
import { callbackPortOf } from '../../core/policy/protocols.ts';
import { reasonOf } from '../../core/words.ts';
import type { Link, LinkEvents, Order } from '../driver.ts';
import { type Connection, type Http, type HttpMessage, statusOf } from './http.ts';
import { loseNotification, type ReportEvents, takeNotification } from './notifications.ts';
import { type Class, Subscriptions } from './subscriptions.ts';
import { Tokens } from './tokens.ts';
import { readTransferReply, transferRequest } from './transfer.ts';
import { atMost, turns } from './turns.ts';

const SUBSCRIBE_MS = 5000;
/** The connector gives up far sooner. A late reply is still worth hearing, but a stream cannot stay open for ever. */
const TRANSFER_MS = 600_000;
/** Far longer than any turn takes to come. By then another connector may have stopped the broadcast. */
const STALE_MS = 3000;
const UPKEEP_MS = 60_000;
const UNSUBSCRIBE_MS = 500;

export interface LinkOptions {
  readonly http: Http;
  readonly amf: Mme;
  readonly pool: Pool;
  readonly events: LinkEvents;
  /** Names this connector to the AMF. */
  readonly nfId: string;
}

export class AmfLink implements Link {
  /** Settles once the connection has ended. */
  readonly ended: Promise<void>;
  readonly #options: LinkOptions;
  readonly #connection: Connection;
  readonly #tokens?: Tokens;
  readonly #subscriptions: Subscriptions;
  readonly #turnOf = turns();
  readonly #callbackUrls: Partial<Record<Class, string>> = {};
  #answersAskedAt = Number.NEGATIVE_INFINITY;
  #isClosed = false;

  static async open(options: LinkOptions): Promise<AmfLink> {
    const { http, amf, pool } = options;
    const tokens = pool.nrf && new Tokens(http, pool.nrf, amf);
    const connection = await http.dial(new URL(amf.url as string), amf);
    await tokens?.renew().catch((error: unknown) => {
      connection.close();
      throw error;
    });
    const link = new AmfLink(options, connection, tokens);
    const reason = await Promise.race([connection.closed, link.#subscriptions.start()]);
    if (reason !== undefined) throw new Error(reason);
    void connection.closed.then((why) => link.#isClosed || options.events.closed(why));
    return link;
  }

  private constructor(options: LinkOptions, connection: Connection, tokens: Tokens | undefined) {
    const { nfId, events } = options;
    this.#options = options;
    this.#connection = connection;
    this.#tokens = tokens;
    this.#subscriptions = new Subscriptions({
      nfId,
      request: (request) => this.#request(request, SUBSCRIBE_MS),
      callbackUrl: (about) => this.#takeCalls(about),
      hindered: (detail) => events.hindered(detail),
      reportsMissed: () => events.reportsMissed(),
    });
    const upkeep = setInterval(() => void this.#keepUp(), UPKEEP_MS);
    this.ended = connection.closed.then(() => {
      clearInterval(upkeep);
      return this.#subscriptions.close();
    });
  }

  send(order: Order): void {
    const request = transferRequest(order, this.#options.nfId);
    if (order.indications) this.#answersAskedAt = performance.now();
    void this.#transfer(order, request);
  }

  close(): void {
    this.#isClosed = true;
    void atMost(UNSUBSCRIBE_MS, this.#subscriptions.close()).then(() => this.#connection.close());
  }

  async #transfer(order: Order, request: HttpMessage): Promise<void> {
    const { events } = this.#options;
    const turn = this.#turnOf(order);
    const queuedAt = performance.now();
    if (turn.ready) await turn.ready;
    if (this.#isClosed) return;
    const sentAt = performance.now();
    if (order.procedure === 'write' && sentAt - queuedAt > STALE_MS) {
      turn.end();
      return events.unanswered(order, 'was not sent, as the connector stood still while it waited its turn');
    }
    const answer = await this.#request(request, TRANSFER_MS).catch(reasonOf);
    const { wasOvertaken } = turn.end();
    if (typeof answer === 'string') return events.unanswered(order, `got no reply: ${answer}`);

    const reply = readTransferReply(answer, order);
    if (typeof reply === 'string') {
      return events.faulty({ detail: `the reply to a transfer cannot be used: ${reply}`, about: order, lost: 'reply' });
    }
    if (reply.flaw) events.faulty({ detail: reply.flaw, about: order });
    // That makes this a late reply, which is taken to undo whatever was sent after its request.
    if (wasOvertaken) events.unanswered(order, 'was answered after a later one');
    events.replied(order, reply);
    if (reply.isUnsubscribed) this.#subscriptions.missed(sentAt);
  }

  /** Once more with a new token, if the AMF does not take the one that we have (TS 29.500, 6.7.3). */
  async #request({ headers, body }: HttpMessage, withinMs: number): Promise<HttpMessage> {
    const tokens = this.#tokens;
    const root = new URL(this.#options.amf.url as string).pathname.replace(/\/$/, '');
    const attempt = (): Promise<HttpMessage> => {
      const own = { ':path': `${root}${headers[':path']}`, 'user-agent': 'CBCF' };
      const authorization = tokens && { authorization: `Bearer ${tokens.token}` };
      return this.#connection.request({ headers: { ...headers, ...own, ...authorization }, body }, withinMs);
    };
    const reply = await attempt();
    if (!tokens || statusOf(reply) !== 401) return reply;
    const isRenewed = await this.#renewToken();
    return isRenewed && !this.#isClosed ? attempt() : reply;
  }

  async #renewToken(): Promise<boolean> {
    const failure = await this.#tokens?.renew().catch(reasonOf);
    if (failure) this.#options.events.hindered(failure);
    return !failure;
  }

  async #takeCalls(about: Class): Promise<string> {
    const { pool, events } = this.#options;
    // A lost answer hides no restart, and a reload for it would only bring more answers to lose.
    const told: ReportEvents = {
      indicated: (subject, report) => events.indicated(subject, report),
      restarted: (restart) => events.restarted(restart),
      failed: (cells) => events.failed(cells),
      faulty: (flaw) => events.faulty(flaw),
      reportsMissed: () => about === 'PWS-RF' && events.reportsMissed(),
    };
    this.#callbackUrls[about] ??= await this.#connection.takeCalls(callbackPortOf(pool), {
      answer: (request) => takeNotification(request, told),
      lost: (why) => loseNotification(why, told),
    });
    return this.#callbackUrls[about];
  }

  async #keepUp(): Promise<void> {
    if (this.#tokens?.isDue) await this.#renewToken();
    // The reply to a request that asks for answers tells of a lost subscription by itself.
    if (performance.now() - this.#answersAskedAt >= UPKEEP_MS) await this.#subscriptions.probe();
  }
}
