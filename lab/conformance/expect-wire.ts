// What the specification's tables ask of each message, row by row, as far as each protocol has the row.
import { decodePages } from '../../core/cbs/decode.ts';
import { counted } from '../../core/words.ts';
import type { Bench } from './bench.ts';
import { CODING } from './channels.ts';
import { expectIes, expectOwnIes } from './expect-ies.ts';
import { ALL_ENBS, POOLS, peersOn, poolOfCell, poolOfMme, taisOfCells } from './grid.ts';
import { type Broadcast, cellsIn, pagesIn, periodOf } from './warning.ts';
import type { Seen } from './wire/seen.ts';

export interface ExpectedArea {
  /** The cells that the request names, or `everywhere` for no area IEs. By default, the broadcast's in the MME's pool. */
  readonly cells?: readonly string[] | 'everywhere';
  /** It names its cells alone. */
  readonly withoutTais?: boolean;
}

export interface ExpectedWrite extends ExpectedArea {
  /** By default, what is left until `expires` when the request arrives. */
  readonly count?: number;
  /** The base station that a reload is for. */
  readonly enb?: string;
  /** The serial number whose place it takes, at a BSC or an RNC. */
  readonly replaces?: number;
}

/** The count is worked out before the request is stored and sent, which a busy machine makes slow. */
const TRANSIT_MS = 10_000;

const isWholeNetwork = ({ enbs = ALL_ENBS }: Broadcast): boolean => enbs.length === ALL_ENBS.length;
const cellsAt = (mme: string, broadcast: Broadcast): string[] =>
  cellsIn(broadcast).filter((cell) => poolOfCell(cell) === poolOfMme(mme));

function expectAddressing(bench: Bench, name: string, request: Seen, broadcast: Broadcast, wanted: ExpectedArea): void {
  const { isController, protocol } = bench.generation;
  // SABP has no way to leave the area out.
  const isEverywhere = isWholeNetwork(broadcast) && protocol !== 'sabp';
  const { cells = isEverywhere ? 'everywhere' : cellsAt(request.mme, broadcast) } = wanted;
  bench.equal(`${name}: Message Identifier is ${broadcast.messageId}`, request.messageId, broadcast.messageId);
  bench.equal(`${name}: Serial Number is the broadcast's, ${broadcast.serial}`, request.serial, broadcast.serial);
  if (cells === 'everywhere') {
    bench.equal(`${name}: List of TAIs is absent`, request.tais, undefined);
    bench.equal(`${name}: Warning Area List is absent`, request.cells, undefined);
    return;
  }
  const tais = taisOfCells(cells);
  if (wanted.withoutTais) bench.equal(`${name}: List of TAIs is absent`, request.tais, undefined);
  else if (!isController) bench.sameSet(`${name}: List of TAIs is ${tais.join(', ')}`, request.tais, tais);
  bench.sameSet(`${name}: Warning Area List is the ${counted(cells.length, 'cell')} concerned`, request.cells, cells);
  bench.check(
    `${name}: the peer serves those cells`,
    cells.length > 0 && cells.every((cell) => poolOfCell(cell) === poolOfMme(request.mme)),
  );
}

/** What holds for every Write-Replace Warning Request. */
export function expectWrite(bench: Bench, request: Seen, broadcast: Broadcast, wanted: ExpectedWrite = {}): void {
  const name = `Write to ${request.mme}`;
  const { expires, text, channel } = broadcast;
  const { write = {} } = request;
  // An AMF is given the gNB in the place of its tracking areas.
  expectAddressing(bench, name, request, broadcast, {
    ...wanted,
    withoutTais: Boolean(wanted.enb) && bench.generation.name === '5G',
  });
  bench.equal(`${name}: the geographical scope is PLMN-wide (01)`, (request.serial ?? 0) >> 14, 1);

  const period = periodOf(bench, broadcast);
  bench.equal(`${name}: Repetition Period is ${period} s`, write.period, period);
  // A BSC may take a count of 0 for 1.
  const endless = bench.generation.name === '2G' ? 65_535 : 0;
  const countAt = (at: number): number =>
    wanted.count ?? (expires ? Math.ceil((expires - at) / 1000 / period) : endless);
  const [fewest, most] = [countAt(request.at), countAt(request.at - TRANSIT_MS)];
  const { count = -1, content = new Uint8Array() } = write;
  const range = fewest === most ? fewest : `${fewest} to ${most}`;
  bench.check(`${name}: Number of Broadcasts Requested is ${range}`, count >= fewest && count <= most, count);

  const { dcs } = CODING[channel.language];
  const pages = pagesIn(broadcast);
  bench.equal(`${name}: Data Coding Scheme is ${dcs}, for ${channel.language}`, write.dcs, dcs);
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

  if (bench.generation.isController) {
    bench.equal(`${name}: Old Serial Number is ${wanted.replaces ?? 'absent'}`, write.replaces, wanted.replaces);
  } else {
    bench.equal(
      `${name}: the base station to reload is ${wanted.enb ?? 'absent'}`,
      request.enbs,
      wanted.enb ? [wanted.enb] : undefined,
    );
  }
  expectOwnIes(bench, name, request, broadcast);
}

/** What holds for every Stop Warning Request. */
export function expectStop(bench: Bench, request: Seen, broadcast: Broadcast, wanted: ExpectedArea = {}): void {
  const name = `Stop to ${request.mme}`;
  expectAddressing(bench, name, request, broadcast, wanted);
  expectOwnIes(bench, name, request, broadcast);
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
  if (bench.generation.name === '4G')
    expectIes(bench, name, response, { diagnostics, unknownTais: unknownTais.length > 0 });
  if (!bench.generation.isController)
    bench.sameSet(`${name}: unknown are ${unknownTais.join(', ') || 'none'}`, response.tais, unknownTais);
  return response;
}

/**
 * Checks the indications that follow a request, taken together; or that there are none, if it asked for none.
 * A BSC or an RNC names the cells in its response.
 */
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
  const name = `${bench.generation.isController ? 'Response' : 'Indications'} from ${request.mme}`;
  const { isController } = bench.generation;
  const found = (): Seen[] => {
    const later = bench
      .wire(undefined, request)
      .filter(({ mme, index }) => mme === request.mme && index > request.index);
    const next = later.find((seen) => seen.kind === request.kind)?.index ?? Infinity;
    return later.filter(
      (seen) => seen.kind === (isController ? `${request.kind}-response` : kind) && seen.index < next,
    );
  };
  if (!request.asksForIndications && !isController) {
    bench.equal(`${name}: there are none`, found().length, 0);
    return;
  }
  const all = (key: 'cells' | 'enbs'): string[] => found().flatMap((seen) => seen[key] ?? []);
  await bench.untilEqual(
    `${name}: together they have ${counted(cells.length, 'cell')} as ${verb}`,
    () => all('cells').sort(),
    cells.toSorted(),
  );
  if (isController) return;
  const empty = emptyEnbs.length > 0 ? `names ${emptyEnbs.join(', ')}` : 'is absent';
  bench.sameSet(`${name}: Broadcast Empty Area List ${empty}`, all('enbs'), emptyEnbs);
}

export interface Round {
  /** By default, all the broadcast's. */
  readonly cells?: readonly string[];
  /** Messages before this place in `bench.allWire()` belong to an earlier step. */
  readonly since?: number;
  readonly replaces?: number;
}

/**
 * One request to one MME of each pool concerned, or to every MME for the whole network; each accepted, with the
 * indications that it asks for. Wait for the alert's state first, so that a request too many would have been sent.
 */
export async function expectRound(
  bench: Bench,
  kind: 'write' | 'stop',
  broadcast: Broadcast,
  { cells, since = 0, replaces }: Round = {},
): Promise<Seen[]> {
  const wanted = cells ?? cellsIn(broadcast);
  const pools = POOLS.map(({ name }) => name).filter((pool) => wanted.some((cell) => poolOfCell(cell) === pool));
  const requests = bench.wire(kind, broadcast).filter(({ index }) => index >= since);
  const name = `One ${kind === 'write' ? 'Write-Replace' : 'Stop'} Warning Request`;
  const mmes = requests.map(({ mme }) => mme);
  if (!cells && isWholeNetwork(broadcast)) {
    bench.sameSet(`${name} goes to every ${bench.generation.peer}`, mmes, peersOn(bench.generation));
  } else {
    const reached = mmes.map((mme) => poolOfMme(mme) ?? mme);
    bench.sameSet(
      `${name} goes to one ${bench.generation.peer} of ${pools.join(', ')}, and none to any other`,
      reached,
      pools,
    );
  }
  for (const request of requests) {
    const share = wanted.filter((cell) => poolOfCell(cell) === poolOfMme(request.mme));
    (kind === 'write' ? expectWrite : expectStop)(bench, request, broadcast, { cells: cells && share, replaces });
    await expectResponse(bench, request);
    await expectIndications(bench, request, share);
  }
  return requests;
}
