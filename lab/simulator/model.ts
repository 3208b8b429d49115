// The simulated network with no socket or timer: bytes go in, bytes come out, and the clock is the caller's.
// The same calls at the same times always give the same bytes.

import type { Tai } from '../../core/cells/ids.ts';
import type { Roster } from '../../core/cells/roster.ts';
import type { NetworkConfig } from '../../core/policy/config.ts';
import { allOf, type Checked, passed } from '../../core/problem.ts';
import type { SbcapMessage } from '../../radio/sbcap/messages.ts';
import { CORRUPTIBLE, encodeCorrupted } from './corrupt.ts';
import { checkFaults, type Faults, firstProblems, lookUpCell, lookUpEnb, NO_FAULTS, strikes } from './faults.ts';
import { failureIndication, restartIndication } from './indications.ts';
import { answer } from './mme.ts';
import { type Shown, shownIn } from './phones.ts';
import { makeRadio, type OnAir, onAir, stopAll } from './radio.ts';
import { byNode, cellsOfNode, makeTopology } from './topology.ts';

export interface ModelOptions {
  readonly config: NetworkConfig;
  readonly cells: Roster;
  /** Milliseconds since 1970. */
  readonly now: () => number;
}

/** A message to or from an MME. */
export interface Envelope {
  readonly mme: string;
  /** The caller's number for the association. An answer has that of its request; a message with none goes on all. */
  readonly association?: number;
  readonly bytes: Uint8Array;
}

/** Each call that makes MMEs speak returns what they send, in order. */
export interface Model {
  receive(envelope: Envelope): Envelope[];
  restart(enb: string): Checked<Envelope[]>;
  fail(cells: readonly string[]): Checked<Envelope[]>;
  setFaults(input: unknown): Checked<{ faults: Faults; released: Envelope[] }>;
  air(): OnAir[];
  /** Throws for a cell that does not exist, which would otherwise pass for one whose phone never rang. */
  shown(cell: string): Shown[];
}

export function makeModel({ config, cells: roster, now }: ModelOptions): Model {
  const topology = makeTopology(config, roster);
  const radio = makeRadio(topology);
  const poolOf = new Map(topology.pools.flatMap((pool) => pool.mmes.map((mme) => [mme.name, pool] as const)));
  const heldRequests: Envelope[] = [];
  const heldAnswers: Envelope[] = [];
  let faults = NO_FAULTS;

  function encode(mme: string, message: SbcapMessage): Uint8Array {
    const rules = faults.given.corrupt.filter((rule) => CORRUPTIBLE[rule.message] === message.type);
    const striking = rules.filter((rule) => strikes(faults, rule, mme));
    return encodeCorrupted(message, striking);
  }

  function send(envelope: Envelope): Envelope[] {
    if (faults.given.silentMmes.includes(envelope.mme)) return [];
    if (!faults.given.muteMmes.includes(envelope.mme)) return [envelope];
    heldAnswers.push(envelope);
    return [];
  }

  function receive(envelope: Envelope): Envelope[] {
    const { mme, bytes } = envelope;
    const pool = poolOf.get(mme);
    if (!pool) throw new Error(`no simulated MME is named ${mme}`);
    if (faults.given.silentMmes.includes(mme)) return [];
    if (faults.given.heldMmes.includes(mme)) {
      heldRequests.push(envelope);
      return [];
    }
    const answers = answer({ mme, pool, radio, faults, now: now() }, bytes);
    return answers.flatMap((message) => send({ ...envelope, bytes: encode(mme, message) }));
  }

  /** An eNB is connected to every MME of each pool that serves one of its tracking areas, and tells them all. */
  function announce(node: number, message: SbcapMessage): Envelope[] {
    const cells = cellsOfNode(topology, node);
    return topology.pools
      .filter((pool) => cells.some((cell) => pool.tais.has(topology.tais[cell] as Tai)))
      .flatMap((pool) => pool.mmes)
      .flatMap(({ name }) => send({ mme: name, bytes: encode(name, message) }));
  }

  return {
    receive,
    restart(enb) {
      const node = lookUpEnb(topology, enb);
      if (!node.ok) return node;
      const cells = cellsOfNode(topology, node.value);
      stopAll(radio, cells);
      for (const cell of cells) radio.down.delete(cell);
      return passed(announce(node.value, restartIndication(topology, node.value)));
    },
    fail(names) {
      const found = allOf(names.map((name) => lookUpCell(topology, name)));
      if (!found.ok) return firstProblems<never>(found);
      const cells = Uint32Array.from(new Set(found.value)).sort();
      stopAll(radio, cells);
      for (const cell of cells) radio.down.add(cell);
      return passed(
        Array.from(byNode(topology, cells)).flatMap(([node, from, to]) =>
          announce(node, failureIndication(topology, node, cells.subarray(from, to))),
        ),
      );
    },
    setFaults(input) {
      const checked = checkFaults(topology, input);
      if (!checked.ok) return checked;
      faults = checked.value;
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
