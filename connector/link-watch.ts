// What this connector tells the others and the operators of its links.
import type { NetworkConfig } from '../core/policy/config.ts';
import { isSilent, LINK_ALARMS, type LinkReport, linkAlarms } from '../core/status/links.ts';
import type { Services } from '../store/store.ts';
import type { Peer } from './peer.ts';

export class LinkWatch {
  readonly #services: Services;
  #reports: readonly LinkReport[] = [];

  constructor(services: Services) {
    this.#services = services;
  }

  /** For the heartbeat. */
  report(peers: readonly Peer[]): LinkReport {
    const namesOf = (some: readonly Peer[]): string[] => some.map(({ name }) => name);
    const timesOf = (timeOf: (peer: Peer) => number | undefined): Record<string, number> =>
      Object.fromEntries(
        peers.flatMap((peer) => (timeOf(peer) === undefined ? [] : [[peer.name, timeOf(peer) as number]])),
      );
    const calledSilent = new Set(this.#reports.flatMap(({ silentSince = {} }) => Object.keys(silentSince)));
    return {
      associated: namesOf(peers.filter(({ link }) => link.isUp)),
      flapping: namesOf(peers.filter(({ link }) => link.isFlapping)),
      silentSince: timesOf((peer) => peer.silentSince),
      answeredAt: timesOf((peer) => (calledSilent.has(peer.name) ? peer.answeredAt : undefined)),
    };
  }

  async review(config: NetworkConfig, peers: readonly Peer[], drained: readonly string[]): Promise<void> {
    const { store, now } = this.#services;
    const before = new Set(this.#reports.flatMap(({ associated }) => associated));
    this.#reports = await store.pools.connectors(now());
    const reached = new Set(this.#reports.flatMap(({ associated }) => associated));
    for (const peer of peers) {
      // The connector that kept us out has gone.
      if (peer.link.isFlapping && before.has(peer.name) && !reached.has(peer.name)) peer.link.hurry();
      if (!isSilent(peer.name, [...this.#reports, this.report([peer])])) peer.silentSince = undefined;
    }
    const standing = linkAlarms(config, this.#reports, drained);
    for (const alarm of standing) await store.alarms.raise(alarm, now());
    await store.alarms.clearAllBut(
      LINK_ALARMS,
      standing.map(({ key }) => key),
      now(),
    );
  }
}
