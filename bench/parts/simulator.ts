// The lab's simulator, for peers of all four generations. It models each cell, and that time counts against the CBC.
import { loadNetworkFolder } from '../../cli/network-folder.ts';
import { orRefuse } from '../../cli/terminal.ts';
import { type Simulator, startSimulator } from '../../lab/simulator/simulator.ts';
import { clock, serve } from '../process.ts';

/** What only keeps a link up is shorter. */
const LEAST_REQUEST_BYTES = 20;

let running: Simulator | undefined;

export const simulator = {
  async start(dir: string): Promise<ReadonlyMap<string, number>> {
    running = await startSimulator({ ...orRefuse(await loadNetworkFolder(dir)), now: clock });
    return running.ports;
  },
  lastRequestAt: (): number =>
    running
      ?.exchanges()
      .findLast(({ direction, bytes }) => direction === 'to-mme' && bytes.length > LEAST_REQUEST_BYTES)?.at ??
    Number.NaN,
};

serve(simulator);
