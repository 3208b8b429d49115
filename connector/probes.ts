// Takes on the probes that operators have asked for, of peers that this connector is linked with.
import { cellSet } from '../core/cells/cell-set.ts';
import { parseCell } from '../core/cells/ids.ts';
import { type Roster, restrict } from '../core/cells/roster.ts';
import type { News } from '../core/delivery/delivery.ts';
import type { Settings } from '../core/policy/config.ts';
import { PROBE_STARTS_WITHIN_MS, type Probe } from '../core/status/probe.ts';
import { reasonOf } from '../core/words.ts';
import type { Services } from '../store/store.ts';
import type { Peer } from './peer.ts';
import { ProbeRun } from './probe.ts';

export interface ProbeHost {
  readonly connector: string;
  cellsOf(pool: string): Promise<Roster>;
  settingsOf(pool: string): Settings;
}

export class Probes {
  readonly #host: ProbeHost;
  readonly #services: Services;
  readonly #running = new Set<ProbeRun>();

  constructor(host: ProbeHost, services: Services) {
    this.#host = host;
    this.#services = services;
  }

  /** Whether the news was of a probe. */
  hear(news: News): boolean {
    return [...this.#running].some((run) => run.hear(news));
  }

  consider(peer: Peer, probe: Probe | undefined): void {
    const { log, now } = this.#services;
    if (!probe || probe.connector || !peer.link.isUp || now() - probe.askedAt > PROBE_STARTS_WITHIN_MS) return;
    this.#run(peer, probe).catch((error: unknown) => log.error('a probe failed', { reason: reasonOf(error) }));
  }

  async #run(peer: Peer, probe: Probe): Promise<void> {
    const { store, now } = this.#services;
    const { connector } = this.#host;
    const { pool, driver } = peer.options;
    const mme = peer.options.mme.name;
    const cell = parseCell(probe.cell, pool.rat);
    const roster = restrict(await this.#host.cellsOf(pool.name), cellSet(cell === undefined ? [] : [cell]));
    const isOurs = await store.peers.change(mme, (notes) =>
      roster.cells.length > 0 && notes.probe?.id === probe.id && !notes.probe.connector
        ? { ...notes, probe: { ...probe, connector } }
        : undefined,
    );
    if (!isOurs) return;

    const settings = this.#host.settingsOf(pool.name);
    const timeoutMs = 1000 * settings.responseTimeoutSeconds;
    const can = driver.capabilities(pool);
    const run = new ProbeRun(probe, {
      mme,
      connector,
      roster,
      settings,
      can,
      send: (order) => peer.request({ alertId: probe.id, order }, timeoutMs),
    });
    this.#running.add(run);
    const found = await run.run().finally(() => this.#running.delete(run));
    const alive = await store.pools.connectors(now());
    const connectors = {
      alive: alive.length,
      linked: alive.filter(({ associated }) => associated.includes(mme)).length,
      flapping: alive.some(({ flapping }) => flapping?.includes(mme)),
    };
    await store.peers.change(mme, (notes) =>
      notes.probe?.id === probe.id
        ? { ...notes, probe: { ...notes.probe, seen: { ...found, connectors } } }
        : undefined,
    );
  }
}
