// Every pool of the network in use, and the heartbeat that keeps this connector up to date with it.
import pLimit from 'p-limit';
import { EMPTY_ROSTER, type Roster } from '../core/cells/roster.ts';
import { radioOf } from '../core/cells/stations.ts';
import type { Situation } from '../core/delivery/delivery.ts';
import type { Capabilities } from '../core/policy/capabilities.ts';
import { type NetworkConfig, type Pool, settingsOf } from '../core/policy/config.ts';
import type { Alarm } from '../core/status/alarm.ts';
import { reasonOf } from '../core/words.ts';
import type { Driver, Drivers } from '../radio/driver.ts';
import type { StoredNetwork } from '../store/network-snapshots.ts';
import { drainedIn } from '../store/peers.ts';
import { HEARTBEAT_MS, type Heartbeat, LEASE_BEAT_MS } from '../store/pools.ts';
import type { Services } from '../store/store.ts';
import type { Lease } from './link.ts';
import { LinkWatch } from './link-watch.ts';
import type { Heard, Peer, PeerOptions } from './peer.ts';
import { PoolPeers } from './pool.ts';
import { PoolJournal } from './pool-journal.ts';
import { Probes } from './probes.ts';

export interface FleetHost {
  readonly connector: string;
  readonly drivers: Drivers;
  heard(pool: string, heard: Heard): void;
  notice(alarm: Alarm): void;
  nudge(alertId: string, pool: string): void;
}

export class Fleet {
  readonly #host: FleetHost;
  readonly #services: Services;
  readonly #pools = new Map<string, { peers: PoolPeers; journal: PoolJournal }>();
  readonly #drivers = new Set<Driver>();
  readonly #closing = new AbortController();
  readonly #reviews = pLimit(1);
  readonly #leaseChecks = pLimit(1);
  readonly #watch: LinkWatch;
  readonly #probes: Probes;
  #drained: readonly string[] = [];
  #network?: StoredNetwork;
  #timer?: NodeJS.Timeout;
  #beating: Promise<void> = Promise.resolve();
  #isBeatQueued = false;

  constructor(host: FleetHost, services: Services) {
    this.#host = host;
    this.#services = services;
    this.#watch = new LinkWatch(services);
    this.#probes = new Probes(
      {
        connector: host.connector,
        cellsOf: (pool) => this.#cellsOf(pool),
        settingsOf: (pool) => settingsOf(this.#pool(pool), this.config),
      },
      services,
    );
  }

  /** Resolves when every MME has been tried once. */
  async start(): Promise<void> {
    this.#beating = this.#follow();
    await this.#beating;
    await Promise.all(Array.from(this.#pools.values(), ({ journal }) => journal.written()));
    let ticks = 0;
    this.#timer = setInterval(() => {
      if (++ticks % (HEARTBEAT_MS / LEASE_BEAT_MS) === 0 || this.heldPools().size > 0) void this.#beat();
    }, LEASE_BEAT_MS);
    await this.#beat();
  }

  get config(): NetworkConfig {
    if (!this.#network) throw new Error('there is no network yet; import one first');
    return this.#network.config;
  }

  peer(pool: string, mme: string): Peer | undefined {
    return this.#pools.get(pool)?.peers.peer(mme);
  }

  capabilities(name: string): Capabilities | undefined {
    const pool = this.#pool(name);
    return pool && this.#capabilitiesOf(pool);
  }

  /** Those that only this connector can reach, as their peers take one at a time. */
  heldPools(): Set<string> {
    const held = this.#peers().filter(
      ({ link, options }) => link.isUp && !this.#capabilitiesOf(options.pool).sharedByConnectors,
    );
    return new Set(held.map(({ options }) => options.pool.name));
  }

  async situation(pool: string): Promise<Situation> {
    // A pool that we have not heard of may have come with an import a moment ago.
    if (!this.#pools.has(pool) || (await this.#mayBeMisaddressed(pool))) await this.#beat();
    const reachable = (): string[] => this.#pools.get(pool)?.peers.toAsk(this.#drained) ?? [];
    const anotherConnectorReaches = reachable().length === 0 && (await this.#othersReaching(pool)).length > 0;
    const { connector } = this.#host;
    return {
      now: this.#services.now(),
      connector,
      reachable: reachable(),
      anotherConnectorReaches,
      settings: settingsOf(this.#pool(pool), this.config),
      indications: this.#pool(pool)?.indications,
      radio: radioOf(this.#pool(pool)),
      capabilities: this.capabilities(pool),
    };
  }

  /** Ends the associations. Open requests are reported as given up. */
  async close(): Promise<void> {
    this.#closing.abort();
    clearInterval(this.#timer);
    await this.#beating.catch(() => undefined);
    await Promise.all(
      Array.from(this.#pools.values(), ({ peers, journal }) => peers.configure([]).then(() => journal.written())),
    );
    await Promise.all(Array.from(this.#drivers, (driver) => driver.close?.()));
    await this.#publish().catch(() => undefined);
  }

  #capabilitiesOf(pool: Pool): Capabilities {
    const can = this.#host.drivers(pool).capabilities(pool);
    return pool.singleConnector ? { ...can, sharedByConnectors: false } : can;
  }

  #pool(name: string): Pool | undefined {
    return this.config.pools.find((pool) => pool.name === name);
  }

  /** Where a request to the wrong kind of peer would go on air everywhere, an import cannot wait for the next heartbeat. */
  async #mayBeMisaddressed(pool: string): Promise<boolean> {
    if (!this.capabilities(pool)?.widensAtWrongPeer) return false;
    return (await this.#services.store.networks.current())?.version !== this.#network?.version;
  }

  async #othersReaching(pool: string): Promise<Heartbeat[]> {
    const mmes = this.#pool(pool)?.mmes ?? [];
    const others = (await this.#services.store.pools.connectors(this.#services.now())).filter(
      ({ connector }) => connector !== this.#host.connector,
    );
    return others.filter(({ associated }) => mmes.some(({ name }) => associated.includes(name)));
  }

  /** One at a time, and at most one waiting. */
  #beat(): Promise<void> {
    if (this.#isBeatQueued || !this.#timer) return this.#beating;
    this.#isBeatQueued = true;
    this.#beating = this.#beating.then(async () => {
      this.#isBeatQueued = false;
      if (this.#closing.signal.aborted) return;
      try {
        await this.#follow();
        await this.#publish();
        await this.#readNotes();
        this.#queueLeaseCheck();
        this.#queueReview();
      } catch (error) {
        this.#services.log.error('the heartbeat failed', { reason: reasonOf(error) });
      }
    });
    return this.#beating;
  }

  /** Takes up the MME list and the settings of the network in use. */
  async #follow(): Promise<void> {
    const network = await this.#services.store.networks.current();
    if (network && network.version === this.#network?.version) return;
    this.#network = network;
    const { pools } = this.config;
    void this.#warmUp(network as StoredNetwork);
    const names = new Set([...this.#pools.keys(), ...pools.map(({ name }) => name)]);
    await Promise.all(Array.from(names, (pool) => this.#peersOf(pool).configure(this.#linksWanted(pool))));
  }

  /** What operators ask of single peers. */
  async #readNotes(): Promise<void> {
    const notes = await this.#services.store.peers.all();
    this.#drained = drainedIn(notes);
    for (const peer of this.#peers()) this.#probes.consider(peer, notes.get(peer.name)?.probe);
  }

  #linksWanted(name: string): PeerOptions[] {
    const pool = this.#pool(name);
    if (!pool) return [];
    const driver = this.#host.drivers(pool);
    this.#drivers.add(driver);
    const isShared = this.#capabilitiesOf(pool).sharedByConnectors;
    return pool.mmes.map((mme) => {
      const lease = isShared || driver.accepts?.(mme, pool) ? undefined : this.#leaseOn(mme.name);
      return { mme, pool, driver, lease };
    });
  }

  #leaseOn(peer: string): Lease {
    const { store, now } = this.#services;
    const { connector } = this.#host;
    let failedAt = Number.NEGATIVE_INFINITY;
    return {
      // While the store was away, its holder could write no heartbeat either.
      take: () =>
        store.pools.takeLease(peer, connector, now(), now() - failedAt > 2 * LEASE_BEAT_MS).catch((error: unknown) => {
          failedAt = now();
          throw error;
        }),
      // One that is left behind lapses with our heartbeat, or is ours to use at the next try.
      release: () => store.pools.releaseLease(peer, connector).catch(() => undefined),
    };
  }

  /**
   * A connector that was paused, or only busy, for long enough to count as gone may find that another has its lease.
   * It keeps a link that works until the other has one: most such peers turn the other away, which frees the lease.
   */
  async #checkLeases(): Promise<void> {
    const check = async ({ link, options }: Peer): Promise<void> => {
      if (!link.isUp || !options.lease || (await options.lease.take())) return;
      const others = await this.#othersReaching(options.pool.name);
      if (others.some(({ associated }) => associated.includes(options.mme.name))) {
        link.renew('another connector has taken it over');
      }
    };
    await Promise.all(this.#peers().map(check));
  }

  /** Apart from the heartbeat, on which the leases hang. A store that is away is logged there. */
  #queueLeaseCheck(): void {
    if (this.#leaseChecks.pendingCount === 0) this.#leaseChecks(() => this.#checkLeases()).catch(() => undefined);
  }

  #peers(): Peer[] {
    return [...this.#pools.values()].flatMap(({ peers }) => peers.all());
  }

  async #cellsOf(pool: string): Promise<Roster> {
    const share = this.#network?.wholeNetwork.shares.find((one) => one.pool === pool);
    return share ? this.#services.store.sets.getRoster(share.roster) : EMPTY_ROSTER;
  }

  /** So that an alert for the whole network has no cells to load. If this fails, that alert loads them. */
  #warmUp({ wholeNetwork }: StoredNetwork): Promise<void> {
    const { store, log } = this.#services;
    return store.sets
      .keep(wholeNetwork.shares.map(({ roster }) => roster))
      .catch((error: unknown) => log.warn('the cells could not be loaded ahead', { reason: reasonOf(error) }));
  }

  #peersOf(pool: string): PoolPeers {
    const known = this.#pools.get(pool);
    if (known) return known.peers;
    const { heard, notice, nudge } = this.#host;
    const othersReaching = (): Promise<Heartbeat[]> => this.#othersReaching(pool);
    const journal = new PoolJournal(pool, { nudge, othersReaching }, this.#services, this.#closing.signal);
    const peers = new PoolPeers(
      {
        poolCells: () => this.#cellsOf(pool),
        heard: (what) => this.#probes.hear(what.news) || heard(pool, what),
        notice: (alarm) => notice({ ...alarm, pool }),
        poolEvent: (event) => journal.add(event),
        indicates: (mme) => void journal.noteIndicating(mme),
        // MMEs drop restart reports while no CBC is connected, so whatever is live must be written again.
        reached: () => {
          const retriesFailed = this.capabilities(pool)?.writesToFailedCells === false || undefined;
          journal.add({ kind: 'reconnect', blind: false, retriesFailed });
        },
        linkChanged: () => void this.#beat().catch(() => undefined),
      },
      this.#services,
    );
    this.#pools.set(pool, { peers, journal });
    return peers;
  }

  #publish(): Promise<void> {
    return this.#services.store.pools.beat({
      connector: this.#host.connector,
      at: this.#services.now(),
      ...this.#watch.report(this.#peers()),
    });
  }

  /** Apart from the heartbeat: an alarm that SNS is slow to take must not make this connector look gone. */
  #queueReview(): void {
    if (this.#reviews.pendingCount > 0) return;
    const isOpen = (): boolean => !this.#closing.signal.aborted;
    this.#reviews(() => (isOpen() ? this.#watch.review(this.config, this.#peers(), this.#drained) : undefined)).catch(
      (error: unknown) => {
        if (isOpen())
          this.#services.log.error('the alarms of the links could not be told', { reason: reasonOf(error) });
      },
    );
  }
}
