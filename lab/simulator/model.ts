// The simulated network with no socket or timer: bytes go in, bytes come out, and the clock is the caller's.
// The same calls at the same times always give the same bytes.

import type { Tai } from '../../core/cells/ids.ts';
import type { Roster } from '../../core/cells/roster.ts';
import type { NetworkConfig } from '../../core/policy/config.ts';
import { allOf, type Checked, passed } from '../../core/problem.ts';
import { checkFaults, type Faults, firstProblems, lookUpCell, lookUpEnb, NO_FAULTS, strikes } from './faults.ts';
import { type Shown, shownIn } from './phones.ts';
import { makeRadio, type OnAir, onAir, stopAll } from './radio.ts';
import type { Role, Said, Situation } from './role.ts';
import { roleIn } from './roles.ts';
import { byNode, cellsOfNode, makeTopology, type ServingPool } from './topology.ts';

export interface ModelOptions {
  readonly config: NetworkConfig;
  readonly cells: Roster;
  /** Milliseconds since 1970. */
  readonly now: () => number;
}

/** A message to or from a peer. */
export interface Envelope {
  readonly mme: string;
  /** The caller's number for the association. An answer has that of its request; a message with none goes on all. */
  readonly association?: number;
  readonly bytes: Uint8Array;
}

/** Each call that makes peers speak returns what they send, in order. */
export interface Model {
  receive(envelope: Envelope): Envelope[];
  /** An association has come up. */
  greet(mme: string, association?: number): Envelope[];
  restart(enb: string): Checked<Envelope[]>;
  fail(cells: readonly string[]): Checked<Envelope[]>;
  setFaults(input: unknown): Checked<{ faults: Faults; released: Envelope[] }>;
  air(): OnAir[];
  /** Throws for a cell that does not exist, which would otherwise pass for one whose phone never rang. */
  shown(cell: string): Shown[];
}

type Act = (role: Role, situation: Situation) => Said[];

export function makeModel({ config, cells: roster, now }: ModelOptions): Model {
  const topology = makeTopology(config, roster);
  const radio = makeRadio(topology);
  const peers = new Map(
    topology.pools.flatMap((pool) => pool.mmes.map(({ name }) => [name, { pool, role: roleIn(pool) }] as const)),
  );
  const heldRequests: Envelope[] = [];
  const heldAnswers: Envelope[] = [];
  let faults = NO_FAULTS;

  /** Has a peer say something, with the faults that strike it. */
  function speak(mme: string, association: number | undefined, act: Act): Envelope[] {
    const { pool, role } = peerNamed(mme);
    return act(role, { mme, pool, radio, faults, now: now(), association }).map((said) => {
      const garbling = faults.given.garbled.find((rule) => rule.message === said.kind && strikes(faults, rule, mme));
      const to = said.association ?? association;
      return {
        mme,
        ...(to !== undefined && { association: to }),
        bytes: garbling ? role.garble(said.bytes, garbling.part) : said.bytes,
      };
    });
  }

  function peerNamed(mme: string): { pool: ServingPool; role: Role } {
    const peer = peers.get(mme);
    if (!peer) throw new Error(`no simulated MME is named ${mme}`);
    return peer;
  }

  function send(envelope: Envelope): Envelope[] {
    if (faults.given.silentMmes.includes(envelope.mme)) return [];
    if (!faults.given.muteMmes.includes(envelope.mme)) return [envelope];
    heldAnswers.push(envelope);
    return [];
  }

  function receive(envelope: Envelope): Envelope[] {
    const { mme, association, bytes } = envelope;
    const answers = (): Envelope[] => speak(mme, association, (role, situation) => role.answer(situation, bytes));
    if (peerNamed(mme).role.isUpkeep?.(bytes)) return answers();
    if (faults.given.silentMmes.includes(mme)) return [];
    if (bytes.length > (faults.given.maxMessageBytes ?? bytes.length)) return [];
    if (faults.given.heldMmes.includes(mme)) {
      heldRequests.push(envelope);
      return [];
    }
    return answers().flatMap(send);
  }

  /** A base station is connected to every peer of each pool that serves one of its areas, and tells them all. */
  function announce(node: number, act: Act): Envelope[] {
    const cells = cellsOfNode(topology, node);
    return topology.pools
      .filter((pool) => cells.some((cell) => pool.tais.has(topology.tais[cell] as Tai)))
      .flatMap((pool) => pool.mmes)
      .flatMap(({ name }) => speak(name, undefined, act).flatMap(send));
  }

  return {
    receive,
    greet: (mme, association) =>
      speak(mme, association, (role, situation) => role.greet?.(situation) ?? []).flatMap(send),
    restart(enb) {
      const node = lookUpEnb(topology, enb);
      if (!node.ok) return node;
      const cells = cellsOfNode(topology, node.value);
      stopAll(radio, cells);
      for (const cell of cells) radio.down.delete(cell);
      return passed(announce(node.value, (role, situation) => role.restarted(situation, node.value, cells)));
    },
    fail(names) {
      const found = allOf(names.map((name) => lookUpCell(topology, name)));
      if (!found.ok) return firstProblems<never>(found);
      const cells = Uint32Array.from(new Set(found.value)).sort();
      stopAll(radio, cells);
      for (const cell of cells) radio.down.add(cell);
      return passed(
        Array.from(byNode(topology, cells)).flatMap(([node, from, to]) =>
          announce(node, (role, situation) => role.failed(situation, node, cells.subarray(from, to))),
        ),
      );
    },
    setFaults(input) {
      const checked = checkFaults(topology, input);
      if (!checked.ok) return checked;
      faults = checked.value;
      for (const name of faults.given.forgetfulAmfs) peerNamed(name).role.forget?.();
      // Whatever is still held goes back into its queue.
      const released = [...heldAnswers.splice(0).flatMap(send), ...heldRequests.splice(0).flatMap(receive)];
      return passed({ faults: faults.given, released });
    },
    air: () => onAir(radio, now()),
    shown(name) {
      const cell = lookUpCell(topology, name);
      if (!cell.ok) throw new RangeError(cell.problems[0]?.message);
      return shownIn(radio.rings, cell.value);
    },
  };
}
