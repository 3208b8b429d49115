// `cbc serve`, but with its peers at ports of loopback, and SCTP over UDP.
import { loopbackTransports } from '../../lab/simulator/transports.ts';
import { drivers } from '../../radio/drivers.ts';
import { LOOPBACK } from '../../server/loopback.ts';
import { startServer } from '../../server/serve.ts';
import { openPostgres } from '../../store/postgres/backend.ts';
import { partLog, serve } from '../process.ts';
import { memory } from './memory.ts';

export const server = {
  memory,
  async start(url: string, ports: ReadonlyMap<string, number>): Promise<string> {
    const database = await openPostgres(url, partLog);
    const radio = drivers(loopbackTransports(async () => ports));
    return (await startServer({ database, address: LOOPBACK, port: 0, channels: [], drivers: radio, log: partLog }))
      .url;
  },
};

serve(server);
