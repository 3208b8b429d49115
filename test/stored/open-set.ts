// A data set as a later release meets it: in the tables, with its alerts on air, and no connector yet.

import { clientOf } from '../../lab/client.ts';
import { startSimulator } from '../../lab/simulator/simulator.ts';
import { startEmulators } from '../../lab/stack/emulators.ts';
import { startStack } from '../../lab/stack/stack.ts';
import { awsBackend, closeClients, createClients } from '../../store/aws/backend.ts';
import { provision } from '../../store/aws/provision.ts';
import { createStore } from '../../store/store.ts';
import { memoryLog } from '../support/memory.ts';
import { fillTables } from './data-set.ts';

/** The clock stands at the time of writing, whatever today's date, until `startConnector`. */
export async function openSet({ items, facts, network }) {
  await using parts = new AsyncDisposableStack();
  const log = memoryLog();
  let stoodAt = 0;
  let runsSince: number | undefined;
  const now = () => stoodAt + (runsSince === undefined ? 0 : Date.now() - runsSince);

  const simulator = parts.adopt(await startSimulator({ ...network, now }), (started) => started.close());
  for (const { at, mme, B } of facts.requests) {
    stoodAt = at;
    await replay(simulator, mme, B);
  }
  simulator.fail(facts.failedCells);
  stoodAt = facts.writtenAt;
  const replayed = simulator.exchanges().length;

  const emulators = parts.adopt(await startEmulators(), (started) => started.close());
  const clients = parts.adopt(createClients(emulators), closeClients);
  const resources = await provision(clients);
  await fillTables(clients.dynamo, resources.tables, items);
  const stack = await startStack({
    network,
    log,
    now,
    simulator,
    connectors: 0,
    dynamo: { endpoint: emulators.dynamo },
  });
  parts.defer(stack.close);

  const kept = parts.move();
  return {
    log,
    now,
    simulator,
    client: clientOf(stack.url),
    store: createStore(awsBackend(clients, resources), log),
    exchanges: () => simulator.exchanges().slice(replayed),
    startConnector() {
      runsSince = Date.now();
      return stack.addConnector();
    },
    close: () => kept.disposeAsync(),
  };
}

async function replay({ transport }, name, bytes) {
  const answered = Promise.withResolvers();
  const association = await transport.connect({ name, addresses: [] }, { message: answered.resolve, closed() {} });
  association.send(bytes);
  await answered.promise;
  association.close();
}
