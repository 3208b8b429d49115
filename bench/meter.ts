// Watches a process's AWS calls, and can make each take as long as it would far from the service.
import { setTimeout as sleep } from 'node:timers/promises';
import { awsBackend, type Clients, createClients, type Endpoints } from '../store/aws/backend.ts';
import type { Resources } from '../store/schema.ts';
import { type Backend, createStore, type Services } from '../store/store.ts';
import { clock, partLog as log } from './process.ts';

export interface Whereabouts {
  readonly endpoints: Endpoints;
  readonly resources: Resources;
}

export interface Call {
  readonly at: number;
  readonly command: string;
  /** The table and partition key of a write, and the units that the emulator charged for it. */
  readonly partition?: string;
  readonly writeUnits: number;
  /** The size of DynamoDB's reply, in which bytes are base64. */
  readonly bytesRead: number;
}

interface Input {
  TableName?: string;
  Item?: { pk?: { S?: string } };
  Key?: { pk?: { S?: string } };
  ReturnConsumedCapacity?: string;
}

interface Result {
  readonly output: { readonly ConsumedCapacity?: { readonly CapacityUnits?: number } };
  readonly response: { readonly headers: Readonly<Record<string, string>> };
}

let calls: Call[] | undefined;
let delayMs = 0;

export const meter = {
  startMeter(delay = 0): void {
    [calls, delayMs] = [[], delay];
  },
  stopMeter(): Call[] {
    const made = calls ?? [];
    [calls, delayMs] = [undefined, 0];
    return made;
  },
};

async function metered(command: string, input: Input, send: () => Promise<Result>): Promise<Result> {
  // A long poll is there before the message is, so it is the reply that travels.
  if (command === 'ReceiveMessageCommand') {
    const result = await send();
    return delayMs > 0 ? sleep(delayMs, result) : result;
  }
  if (!calls) return send();
  if (delayMs > 0) await sleep(delayMs);
  const isWrite = /^(Put|Update|Delete)Item/.test(command);
  const partition = isWrite ? `${input.TableName} ${(input.Item ?? input.Key)?.pk?.S}` : undefined;
  if (isWrite) input.ReturnConsumedCapacity = 'TOTAL';
  let result: Result | undefined;
  try {
    result = await send();
    return result;
  } finally {
    // A write whose condition fails is charged too, and its reply does not say how much.
    const units = result?.output.ConsumedCapacity?.CapacityUnits ?? Math.ceil(JSON.stringify(input).length / 1024);
    const bytesRead = /Get|Query/.test(command) ? Number(result?.response.headers['content-length'] ?? 0) : 0;
    calls?.push({ at: clock(), command, partition, writeUnits: isWrite ? units : 0, bytesRead });
  }
}

export function meteredClients(endpoints: Endpoints): Clients {
  const clients = createClients(endpoints);
  for (const client of [clients.dynamo, clients.sqs, clients.sns] as Clients['dynamo'][]) {
    client.middlewareStack.add(
      (next, { commandName = '' }) =>
        (args) =>
          metered(commandName, args.input as Input, () => next(args) as Promise<Result>) as ReturnType<typeof next>,
      { step: 'initialize' },
    );
  }
  return clients;
}

export function meteredServices(
  { endpoints, resources }: Whereabouts,
  intercept = (backend: Backend): Backend => backend,
): Services {
  return { store: createStore(intercept(awsBackend(meteredClients(endpoints), resources)), log), log, now: Date.now };
}
