import { afterAll } from 'vitest';
import { startEmulators } from '../../lab/stack/emulators.ts';
import { closeClients, createClients } from '../../store/aws/backend.ts';
import { provision } from '../../store/aws/provision.ts';

/** Clients of the emulators and the names of the tables in them, until the calling file's tests have ended. */
export async function emulatedTables() {
  const emulators = await startEmulators();
  const clients = createClients(emulators);
  afterAll(async () => {
    closeClients(clients);
    await emulators.close();
  });
  return { clients, tables: (await provision(clients)).tables };
}
