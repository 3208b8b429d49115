import { startEmulators } from '../../lab/stack/emulators.ts';
import { createClients } from '../../store/aws/backend.ts';
import { provision } from '../../store/aws/provision.ts';
import type { Whereabouts } from '../meter.ts';
import { serve } from '../process.ts';

export const emulators = {
  /** The relay has tables and queues of its own. */
  async start(): Promise<{ cbc: Whereabouts; relay: Whereabouts }> {
    const { dynamo, messaging } = await startEmulators();
    const endpoints = { dynamo, messaging };
    const under = async (prefix: string): Promise<Whereabouts> => ({
      endpoints,
      resources: await provision(createClients(endpoints), prefix),
    });
    return { cbc: await under('cbc'), relay: await under('relay') };
  },
};

serve(emulators);
