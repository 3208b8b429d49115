// The local stack in one process, as `cbc up --mmes` runs it.
import { loadNetworkFolder } from '../../cli/network-folder.ts';
import { orRefuse } from '../../cli/terminal.ts';
import { startStack } from '../../lab/stack/stack.ts';
import { partLog, serve } from '../process.ts';
import { memory } from './memory.ts';

export const stack = {
  memory,
  async start(dir: string, dataDir: string, ports: ReadonlyMap<string, number>): Promise<string> {
    const network = orRefuse(await loadNetworkFolder(dir));
    return (await startStack({ network, dataDir, log: partLog, simulator: false, ports: async () => ports })).url;
  },
};

serve(stack);
