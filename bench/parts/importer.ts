import { networkImport } from '../../cli/network-import.ts';
import { clock, serve } from '../process.ts';

export const importer = {
  /** Runs `cbc network import`, and gives the milliseconds that it took. */
  async run(dir: string, url: string, database?: string): Promise<number> {
    const start = clock();
    await networkImport(dir, { url, database, yes: true });
    return clock() - start;
  },
};

serve(importer);
