// What the specification's tables ask of each SBc-AP message, row by row.
import { decodePages } from '../../core/cbs/decode.ts';
import { counted } from '../../core/words.ts';
import { ieName } from '../../radio/sbcap/ies.ts';
import type { Bench } from './bench.ts';
import { CODING } from './channels.ts';
import { ALL_ENBS, POOLS, poolOfCell, poolOfMme, taisOfCells } from './grid.ts';
import { type Broadcast, cellsIn } from './warning.ts';
import { has, ID, ieValue, type Seen } from './wire.ts';

export interface Aim {
  /** The cells that the request names, or `everywhere` for no area IEs. By default, the broadcast's in the MME's pool. */
  readonly cells?: readonly string[] | 'everywhere';
  /** It names its cells alone. */
  readonly withoutTais?: boolean;
}

export interface WriteAim extends Aim {
  /** By default, what is left until `expires` when the request arrives. */
  readonly count?: number;
  /** The eNB that a reload is for. */
  readonly enb?: string;
}

/** The count is worked out before the request is stored and sent, which a busy machine makes slow. */
const TRANSIT_MS = 10_000;

const isWholeNetwork = ({ enbs = ALL_ENBS }: Broadcast): boolean => enbs.length === ALL_ENBS.length;
const cellsAt = (mme: string, broadcast: Broadcast): string[] =>
  cellsIn(broadcast).filter((cell) => poolOfCell(cell) === poolOfMme(mme));

/** Checks for each of these IEs that the message has it once, or that it has none. */
export function expectIes(
  bench: Bench,
  name: string,
  seen: Seen,
  presence: Partial<Record<keyof typeof ID, boolean>>,
): void {
  for (const [key, isWanted] of Object.entries(presence)) {
    const id = ID[key as keyof typeof ID];
    const times = seen.ies.filter((ie) => ie.id === id).length;
    bench.equal(`${name}: ${ieName(id)} is ${isWanted ? 'present' : 'absent'}`, times, isWanted ? 1 : 0);
  }
}

function expectAim(bench: Bench, name: string, request: Seen, broadcast: Broadcast, aim: Aim): void {
  const { cells = isWholeNetwork(broadcast) ? 'everywhere' : cellsAt(request.mme, broadcast) } = aim;
  bench.equal(`${name}: Message Identifier is ${broadcast.messageId}`, request.messageId, broadcast.messageId);
  bench.equal(`${name}: Serial Number is the broadcast's, ${broadcast.serial}`, request.serial, broadcast.serial);
  if (cells === 'everywhere') {
    expectIes(bench, name, request, { tais: false, warningArea: false });
    return;
  }
  const tais = taisOfCells(cells);
  if (aim.withoutTais) expectIes(bench, name, request, { tais: false });
  else bench.sameSet(`${name}: List of TAIs is ${tais.join(', ')}`, request.tais, tais);
  bench.sameSet(`${name}: Warning Area List is the ${counted(cells.length, 'cell')} concerned`, request.cells, cells);
  bench.check(
    `${name}: the MME serves those cells`,
    cells.length > 0 && cells.every((cell) => poolOfCell(cell) === poolOfMme(request.mme)),
  );
}

function expectNoOthers(bench: Bench, name: string, { ies }: Seen, known: readonly (keyof typeof ID)[]): void {
  const others = ies.filter(({ id, error }) => error || !known.some((key) => ID[key] === id)).map(({ id }) => id);
  bench.equal(`${name}: it has no other IE`, others, []);
}

/** What holds for every Write-Replace Warning Request. */
export function expectWrite(bench: Bench, request: Seen, broadcast: Broadcast, aim: WriteAim = {}): void {
  const name = `Write to ${request.mme}`;
  const { period, expires, text, indications, channel } = broadcast;
  expectAim(bench, name, request, broadcast, aim);
  bench.equal(`${name}: the geographical scope is PLMN-wide (01)`, (request.serial ?? 0) >> 14, 1);

  const isExtended = period > 4095;
  const periodId = isExtended ? ID.extendedPeriod : ID.period;
  bench.equal(`${name}: ${ieName(periodId)} is ${period} s`, ieValue(request, periodId), period);
  const countAt = (at: number): number => aim.count ?? (expires ? Math.ceil((expires - at) / 1000 / period) : 0);
  const [fewest, most] = [countAt(request.at), countAt(request.at - TRANSIT_MS)];
  const count = ieValue(request, ID.count) ?? -1;
  const range = fewest === most ? fewest : `${fewest} to ${most}`;
  bench.check(`${name}: Number of Broadcasts Requested is ${range}`, count >= fewest && count <= most, count);

  const { dcs, perPage } = CODING[channel.language];
  const pages = Math.ceil(text.length / perPage);
  const content = ieValue<Uint8Array>(request, ID.content) ?? new Uint8Array();
  bench.equal(`${name}: Data Coding Scheme is ${dcs}, for ${channel.language}`, ieValue(request, ID.dcs), dcs);
  bench.equal(
    `${name}: the content is ${counted(pages, 'page')}`,
    [content[0], content.length],
    [pages, 1 + 83 * pages],
  );
  const read = decodePages(dcs, content);
  bench.equal(
    `${name}: the pages hold the text and its language`,
    [read.text, read.language],
    [text, channel.language.slice(0, 2)],
  );

  const presence = {
    period: true,
    extendedPeriod: isExtended,
    warningType: false,
    securityInformation: false,
    concurrent: true,
    sendWriteIndication: indications,
    enb: aim.enb !== undefined,
  };
  expectIes(bench, name, request, presence);
  if (aim.enb) bench.sameSet(`${name}: Global eNB ID is ${aim.enb}`, request.enbs, [aim.enb]);
  const tabled = Object.keys(presence) as (keyof typeof presence)[];
  expectNoOthers(bench, name, request, [
    'messageId',
    'serial',
    'tais',
    'warningArea',
    'count',
    'dcs',
    'content',
    ...tabled,
  ]);
}

/** What holds for every Stop Warning Request. */
export function expectStop(bench: Bench, request: Seen, broadcast: Broadcast, aim: Aim = {}): void {
  const name = `Stop to ${request.mme}`;
  expectAim(bench, name, request, broadcast, aim);
  expectIes(bench, name, request, { sendStopIndication: broadcast.indications, stopAll: false });
  expectNoOthers(bench, name, request, ['messageId', 'serial', 'tais', 'warningArea', 'sendStopIndication', 'stopAll']);
}

/** Waits for the MME's response to a request, and checks its cause and its Unknown Tracking Area List. */
export async function expectResponse(
  bench: Bench,
  request: Seen,
  { cause = 0, unknownTais = [] as readonly string[], diagnostics = false } = {},
): Promise<Seen> {
  const name = `Response from ${request.mme}`;
  const response = await bench.until(`${name}: it has the request's Message Identifier and Serial Number`, () =>
    bench
      .wire(request.kind === 'write' ? 'write-response' : 'stop-response', request)
      .find(({ mme, index }) => mme === request.mme && index > request.index),
  );
  bench.equal(`${name}: Cause is ${cause === 0 ? 'message accepted' : cause}`, response.cause, cause);
  expectIes(bench, name, response, { diagnostics, unknownTais: unknownTais.length > 0 });
  if (unknownTais.length > 0)
    bench.sameSet(`${name}: unknown are ${unknownTais.join(', ')}`, response.tais, unknownTais);
  return response;
}

/** Checks the indications that follow a request, taken together; or that there are none, if it asked for none. */
export async function expectIndications(
  bench: Bench,
  request: Seen,
  cells: readonly string[],
  emptyEnbs: readonly string[] = [],
): Promise<void> {
  const [kind, verb] =
    request.kind === 'write'
      ? (['write-indication', 'scheduled'] as const)
      : (['stop-indication', 'cancelled'] as const);
  const name = `Indications from ${request.mme}`;
  const found = (): Seen[] => {
    const later = bench
      .wire(undefined, request)
      .filter(({ mme, index }) => mme === request.mme && index > request.index);
    const next = later.find((seen) => seen.kind === request.kind)?.index ?? Infinity;
    return later.filter((seen) => seen.kind === kind && seen.index < next);
  };
  if (!has(request, ID.sendWriteIndication) && !has(request, ID.sendStopIndication)) {
    bench.equal(`${name}: there are none`, found().length, 0);
    return;
  }
  const all = (key: 'cells' | 'enbs'): string[] => found().flatMap((seen) => seen[key] ?? []);
  await bench.untilEqual(
    `${name}: together they have ${counted(cells.length, 'cell')} as ${verb}`,
    () => all('cells').sort(),
    cells.toSorted(),
  );
  const empty = emptyEnbs.length > 0 ? `names ${emptyEnbs.join(', ')}` : 'is absent';
  bench.sameSet(`${name}: Broadcast Empty Area List ${empty}`, all('enbs'), emptyEnbs);
}

export interface Round {
  /** By default, all the broadcast's. */
  readonly cells?: readonly string[];
  /** Messages before this place in `bench.allWire()` belong to an earlier step. */
  readonly since?: number;
}

/**
 * One request to one MME of each pool concerned, or to every MME for the whole network; each accepted, with the
 * indications that it asks for. Wait for the alert's state first, so that a request too many would have been sent.
 */
export async function expectRound(
  bench: Bench,
  kind: 'write' | 'stop',
  broadcast: Broadcast,
  { cells, since = 0 }: Round = {},
): Promise<Seen[]> {
  const wanted = cells ?? cellsIn(broadcast);
  const pools = POOLS.map(({ name }) => name).filter((pool) => wanted.some((cell) => poolOfCell(cell) === pool));
  const requests = bench.wire(kind, broadcast).filter(({ index }) => index >= since);
  const name = `One ${kind === 'write' ? 'Write-Replace' : 'Stop'} Warning Request`;
  const mmes = requests.map(({ mme }) => mme);
  if (!cells && isWholeNetwork(broadcast)) {
    bench.sameSet(
      `${name} goes to every MME`,
      mmes,
      POOLS.flatMap((pool) => pool.mmes),
    );
  } else {
    const reached = mmes.map((mme) => poolOfMme(mme) ?? mme);
    bench.sameSet(`${name} goes to one MME of ${pools.join(', ')}, and none to any other`, reached, pools);
  }
  for (const request of requests) {
    const share = wanted.filter((cell) => poolOfCell(cell) === poolOfMme(request.mme));
    (kind === 'write' ? expectWrite : expectStop)(bench, request, broadcast, { cells: cells && share });
    await expectResponse(bench, request);
    await expectIndications(bench, request, share);
  }
  return requests;
}
