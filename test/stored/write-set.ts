// Writes a data set by driving the local stack: npx node test/stored/write-set.ts NAME
import { setTimeout as sleep } from 'node:timers/promises';
import { formatCapTime } from '../../core/cap/time.ts';
import { readNetwork } from '../../core/network/read.ts';
import { writeCap } from '../../lab/cap-writer.ts';
import { clientOf } from '../../lab/client.ts';
import { startStack } from '../../lab/stack/stack.ts';
import { awsBackend, closeClients, createClients } from '../../store/aws/backend.ts';
import { createStore } from '../../store/store.ts';
import { memoryLog } from '../support/memory.ts';
import { nrNetworkFiles } from '../support/nr.ts';
import { areaOf, cellsOf, checkedValue, info, MINUTE, SENDER } from '../support/world.ts';
import { scanTables, writeSet } from './data-set.ts';

const DAY = 24 * 60 * MINUTE;

const [name] = process.argv.slice(2);
if (!/^[\w.-]+$/.test(name ?? '')) throw new Error('name the set, as in: npx node test/stored/write-set.ts 0.2.0');

/** The small country with 5G, and a city beside eNB 8 whose cells are too many for an item to hold. */
function filesWith(settings) {
  const files = nrNetworkFiles({ settings });
  const city = Array.from({ length: 360 }, (_, i) => `293,41,103,${(1000 + i) * 256 + 1},46,14.8,500,,`);
  return { ...files, cells: Buffer.from([files.cells, ...city, ''].join('\n')) };
}

async function until(what, holds) {
  for (const deadline = performance.now() + MINUTE; !(await holds()); await sleep(100)) {
    if (performance.now() > deadline) throw new Error(`waited in vain until ${what}`);
  }
}

let skipped = 0;
const now = () => Date.now() + skipped;
const log = memoryLog();
const stack = await startStack({ network: checkedValue(readNetwork(filesWith({}))), log, now, connectors: 0 });
const connector = await stack.addConnector();
const client = clientOf(stack.url);
const { endpoints, resources } = await client.json('GET', '/lab/resources');
const clients = createClients(endpoints);
const store = createStore(awsBackend(clients, resources), log);
const alerts = new Map();

async function post(identifier, fields, wait = 25) {
  skipped += 1000;
  const sent = now();
  const cap = writeCap({ identifier, sender: SENDER, sent, ...fields });
  const { httpStatus, body } = await client.post(cap, wait);
  if (httpStatus >= 300) throw new Error(`${identifier} was refused: ${JSON.stringify(body)}`);
  const references = `${SENDER},${identifier},${formatCapTime(sent)}`;
  if (body.id) alerts.set(body.id, { references, messages: [...(alerts.get(body.id)?.messages ?? []), cap] });
  return { id: body.id, references };
}

const says = (instruction, area, more = {}) => info({ instruction, areas: area ? [area] : [], ...more });
const start = (identifier, ...infos) => post(identifier, { infos });
const update = ({ references }, identifier, ...infos) => post(identifier, { msgType: 'Update', references, infos });
const cancel = ({ references }, identifier, wait?) => post(identifier, { msgType: 'Cancel', references }, wait);

// Two that ended so long ago that their markers are gone and their codes rest.
await cancel(await start('closed', says('Vaja je končana.', areaOf(5))), 'closed-cancel');
await start('expired', says('Toča.', areaOf(6), { expires: now() + 2 * MINUTE }));
skipped += 10 * MINUTE;
await until('the markers are gone', async () => (await store.alerts.markers()).length === 0);

await start(
  'live',
  says('Poplava. Pojdite višje.', areaOf(3, 5), { expires: now() + DAY }),
  says('Flood. Move to higher ground.', areaOf(3, 5), { language: 'en-GB', expires: now() + DAY }),
);
const city = await start('updated', says('Požar.', areaOf(7, 8), { severity: 'Severe' }));
await update(city, 'updated-2', says('Požar se širi.', areaOf(6, 8), { severity: 'Severe' }));
await start('whole-network', says('Nevihta po vsej državi.', undefined, { expires: now() + DAY }));
await cancel(await start('stopped', says('Plaz.', areaOf(8))), 'stopped-cancel');
await post('scheduled', { infos: [says('Veter.', areaOf(2), { effective: now() + DAY / 2 })] }, 0);
// Both are refused, and both leave something behind: an early Cancel, and an entry among the refusals.
const overtaken = { msgType: 'Cancel', references: `${SENDER},overtaken,${formatCapTime(now())}` };
await client.post(writeCap({ identifier: 'early-cancel', sender: SENDER, sent: now(), ...overtaken }));
await client.post(writeCap({ identifier: 'refused', sender: 'nobody@example.org', sent: now(), infos: [info()] }));

const files = filesWith({ geofencing: true });
await stack.importNetwork(checkedValue(readNetwork(files)));
await start('geo-fenced', says('Uhajanje plina.', areaOf(1, 2), { expires: now() + DAY }));
await store.revocations.import({
  ...{ issuer: 'CN=Example CA', issuerKey: '0'.repeat(64), digest: '1'.repeat(64), number: '7' },
  ...{ thisUpdate: now(), serials: new Set(['2a']) },
});

const airBefore = JSON.stringify((await client.air()).map(({ cells }) => cells).sort());
await client.restart('293-41-4');
await until(
  'the eNB is reloaded',
  async () => JSON.stringify((await client.air()).map(({ cells }) => cells).sort()) === airBefore,
);
// One of them in the city, so that a delivery holds a large part of its roster.
const failedCells = [cellsOf(5)[0], cellsOf(1100)[0]];
await client.fail(failedCells);
await until('the failure is told', async () => {
  const told = (await client.alarms()).filter(({ kind }) => kind === 'cell-failure');
  return new Set(told.map(({ alertId }) => alertId)).size === 3;
});

// One that an MME has carried out and not answered when the connector goes.
await client.setFaults({ muteMmes: ['east-1'] });
await post('unanswered', { infos: [says('Neurje.', areaOf(7))] }, 0);
await until('it is on air', async () => (await client.air()).some(({ text }) => text === 'Neurje.'));
await connector.close();

const facts = {
  writtenAt: now(),
  networkVersions: await store.networks.standing().then(({ current, previous }) => [current.version, previous]),
  alerts: await Promise.all(
    Array.from(alerts, async ([id, posted]) => ({
      ...posted,
      status: await client.status(id),
      trail: (await client.events(id)).map(({ at, type }) => `${at} ${type}`),
    })),
  ),
  requests: stack.simulator
    .exchanges()
    .filter(({ direction }) => direction === 'to-mme')
    .map(({ at, mme, bytes }) => ({ at, mme, B: bytes })),
  failedCells,
  air: (await client.air()).map(({ messageId, serial, text, cells }) => ({
    messageId,
    serial,
    text,
    cells: cells.length,
  })),
};
const items = await scanTables(clients.dynamo, resources.tables);
closeClients(clients);
await stack.close();
console.log(`wrote ${writeSet(name, { items, facts, files })}`);
