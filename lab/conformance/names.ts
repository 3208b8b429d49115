// The cases name cells and masts as LTE does, and so does 5G on this grid. On 2G and 3G the names are translated on
// their way to and from the stack, and a mast stands for its three cells.
import type { Client } from '../client.ts';
import type { FaultsInput, Simulator } from '../simulator/simulator.ts';
import type { Generation } from './generations.ts';
import { areaCellOf, cellsOf, gridCellOf, peersOn } from './grid.ts';

/** The same value, with each name of a 2G or 3G cell as the cases have it. */
export function inGridNames<T>(value: T): T {
  return JSON.parse(JSON.stringify(value), (_, one: unknown) => (typeof one === 'string' ? gridCellOf(one) : one)) as T;
}

function faultsOn(generation: Generation, faults: FaultsInput): FaultsInput {
  const own = (cells: readonly string[] = []): string[] => cells.map((cell) => areaCellOf(generation, cell));
  const exists = (mme: string | undefined): boolean => mme === undefined || peersOn(generation).includes(mme);
  return {
    ...faults,
    heldMmes: faults.heldMmes?.filter(exists),
    refusals: faults.refusals?.filter(({ mme }) => exists(mme)),
    missingCells: own(faults.missingCells),
    emptyEnbs: own(cellsOf(faults.emptyEnbs ?? [])),
  };
}

export function translated(
  generation: Generation,
  client: Client,
  simulator: Simulator,
): { client: Client; simulator: Simulator } {
  if (!generation.isController) return { client, simulator };
  const own = (cell: string): string => areaCellOf(generation, cell);
  return {
    client: {
      ...client,
      air: () => client.air().then(inGridNames),
      alarms: () => client.alarms().then(inGridNames),
      events: (id) => client.events(id).then(inGridNames),
      setFaults: (faults) => client.setFaults(faultsOn(generation, faults)),
      fail: (cells) => client.fail(cells.map(own)),
      async restart(mast) {
        for (const cell of cellsOf([mast])) await client.restart(own(cell));
      },
    },
    simulator: { ...simulator, shown: (cell) => simulator.shown(own(cell)) },
  };
}
