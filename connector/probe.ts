// Tries what a peer does with size, area, concurrency and indications. Only two writes, to one cell, put anything on
// air. All else is tried with Stops of a broadcast that nobody has.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Broadcast } from '../core/alert/alert.ts';
import { type EncodedPages, encodePages } from '../core/cbs/pages.ts';
import { type BroadcastId, codeOf, makeSerial, type Serial, sameBroadcast, updateOf } from '../core/cbs/serial.ts';
import { type CellSet, cellSet, overlaps, subtract, union } from '../core/cells/cell-set.ts';
import { makeTai, type Tai, taiParts } from '../core/cells/ids.ts';
import { type Roster, trackingAreasOf } from '../core/cells/roster.ts';
import type { Answer, News, Order, Write } from '../core/delivery/delivery.ts';
import type { Procedure } from '../core/delivery/run.ts';
import { indicationsIn, readVerdicts } from '../core/delivery/verdicts.ts';
import { type Capabilities, periodOnAir } from '../core/policy/capabilities.ts';
import type { Settings } from '../core/policy/config.ts';
import { PROBE_ID, type Probe, type Seen } from '../core/status/probe.ts';

const TEXT = 'This is a test of the warning system. No action is needed.';

/** A text of 15 pages and a geo-fence take as many octets as these cells. */
const ROOM_FOR_TEXT = 330;
const SMALLER_SIZES = [4000, 2000, 1000, 250];

/** No network has it (TS 23.003, 19.4.2.3). */
const RESERVED_TAC = 0xfffe;

export interface ProbeTarget {
  readonly mme: string;
  readonly connector: string;
  /** The one cell, with its tracking area. */
  readonly roster: Roster;
  readonly settings: Settings;
  readonly can: Capabilities;
  /** News of the order always follows. */
  send(order: Order): void;
}

export class ProbeRun {
  readonly #probe: Probe;
  readonly #target: ProbeTarget;
  readonly #news: News[] = [];
  readonly #waiting = new Map<number, (answer: Answer | undefined) => void>();
  #lastRequest = 0;
  #lastUpdate: number;

  constructor(probe: Probe, target: ProbeTarget) {
    this.#probe = probe;
    this.#target = target;
    this.#lastUpdate = updateOf(probe.serials[0]);
  }

  /** Whether the news was of this probe. */
  hear(news: News): boolean {
    const { messageId, serial } = 'order' in news ? news.order : news;
    if (messageId !== PROBE_ID || !this.#probe.serials.some((own) => codeOf(own) === codeOf(serial))) return false;
    this.#news.push(news);
    if ('order' in news) this.#waiting.get(news.order.id)?.(news.kind === 'answer' ? news : undefined);
    return true;
  }

  async run(): Promise<Omit<Seen, 'connectors'>> {
    const { roster, can } = this.#target;
    const size = await this.#trySizes();
    const isRelay = can.cellsNamedIn === 'indications';
    const checksTrackingAreas = isRelay ? await this.#tryMadeUpArea() : undefined;
    const batches = Array.from({ length: 4 }, () => roster);
    const answersTogether = isRelay ? (await this.#stopNothing({ batches })) !== undefined : undefined;

    const ids = this.#probe.serials.map((serial) => ({ messageId: PROBE_ID, serial }));
    const writes = await Promise.all(ids.map((id) => this.#ask('write', id, { write: this.#writeOf(id) })));
    const refused = writes.findIndex((answer) => !answer || !readVerdicts(answer).done);
    const scheduled = union(...(await this.#cellsNamed('write', ids)));
    const stops = await Promise.all(ids.map((id) => this.#ask('stop', id)));
    const stopped = await this.#cellsNamed('stop', ids);
    const otherCells = subtract(scheduled, roster.cells).length;
    // A peer that ignored the area of the writes may heed that of a Stop.
    if (otherCells > 0 && can.addressesWholePeer) {
      await Promise.all(ids.map((id) => this.#ask('stop', id, { everywhere: true, tais: [] })));
    }
    return {
      size,
      checksTrackingAreas,
      answersTogether,
      refusal:
        refused < 0 ? undefined : (writes[refused]?.cells?.[0] ?? writes[refused] ?? { meaning: 'no answer' }).meaning,
      confirmed: overlaps(scheduled, roster.cells),
      otherCells,
      stopsConfirmed: stopped.filter((cells) => overlaps(cells, roster.cells)).length,
      stopsAccepted: stops.every((answer) => answer && readVerdicts(answer).done),
    };
  }

  async #trySizes(): Promise<Seen['size']> {
    const { roster, settings, can } = this.#target;
    const setting = Math.min(settings.maxCellsPerRequest, can.maxCells);
    const first = (roster.cells[0] as bigint) & ~0xffffn;
    for (const answered of [setting, ...SMALLER_SIZES.filter((size) => size < setting)]) {
      const length = Math.min(answered + ROOM_FOR_TEXT, can.maxCells);
      const cells = cellSet(Array.from({ length }, (_, i) => first + BigInt(i)));
      const tais = new Float64Array(length).fill(roster.tais[0] as number);
      if (await this.#stopNothing({ cells, roster: { cells, tais } })) return { setting, answered };
    }
    return { setting, answered: 0 };
  }

  async #tryMadeUpArea(): Promise<boolean | undefined> {
    const { plmn, rat } = taiParts(this.#target.roster.tais[0] as Tai);
    const answer = await this.#stopNothing({ tais: [makeTai(plmn, RESERVED_TAC, rat)] });
    return answer && (answer.outcome === 'unknown-area' || answer.unknownTais.length > 0);
  }

  /** Each under an update number of its own, so that one that is lost takes no other's answer. */
  #stopNothing(fields: Partial<Order>): Promise<Answer | undefined> {
    const serial = makeSerial(codeOf(this.#probe.serials[0]), ++this.#lastUpdate % 16);
    return this.#ask('stop', { messageId: PROBE_ID, serial }, { indications: false, ...fields });
  }

  #ask(procedure: Procedure, id: BroadcastId, fields: Partial<Order> = {}): Promise<Answer | undefined> {
    const { mme, connector, roster, send } = this.#target;
    const tais = trackingAreasOf(roster);
    const { rat } = taiParts(tais[0] as Tai);
    const where = { cells: roster.cells, roster, tais, rat, everywhere: false };
    const how = { indications: true, resend: false, timing: '', deadline: 0 };
    const order = { ...id, id: this.#lastRequest + 1, procedure, mme, connector, ...where, ...how, ...fields };
    this.#lastRequest += order.batches?.length ?? 1;
    return new Promise((resolve) => {
      this.#waiting.set(order.id, resolve);
      send(order);
    });
  }

  /** It ends by itself after two broadcasts, whatever becomes of its Stop. */
  #writeOf({ messageId, serial }: BroadcastId): Write {
    const { value: pages } = encodePages(TEXT, 'en', { languageTag: true }) as { value: EncodedPages };
    const area = { network: '', wholeNetwork: false, shares: [] };
    const timing = { period: 60, startsAt: this.#probe.askedAt, indications: true };
    const broadcast: Broadcast = {
      ...pages,
      ...timing,
      language: 'en',
      level: 'local-test',
      messageId,
      serial: serial as Serial,
      area,
    };
    return { broadcast, period: periodOnAir(broadcast, this.#target.can), count: 2 };
  }

  /** For each broadcast. Once the cell is named, others get a tenth of the time to follow. */
  async #cellsNamed(procedure: Procedure, ids: readonly BroadcastId[]): Promise<CellSet[]> {
    const { roster, settings, can } = this.#target;
    const named = (): CellSet[] =>
      ids.map((id) => {
        const own = indicationsIn(this.#news).filter((one) => one.procedure === procedure && sameBroadcast(one, id));
        return union(...own.map(({ cells }) => cells));
      });
    for (let tenths = can.cellsNamedIn === 'reply' ? 0 : 10; tenths > 0; tenths--) {
      const isNamed = named().every((cells) => overlaps(cells, roster.cells));
      await sleep(100 * settings.indicationTimeoutSeconds, undefined, { ref: false });
      if (isNamed) break;
    }
    return named();
  }
}
