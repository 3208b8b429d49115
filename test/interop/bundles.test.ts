// The files that `cdk deploy` would upload, each in a process with the environment that the template gives it.
import { fork } from 'node:child_process';
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { rootCertificates } from 'node:tls';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { startReceiver } from '../../lab/conformance/receiver.ts';
import { startEmulators } from '../../lab/stack/emulators.ts';
import { awsBackend, closeClients, createClients } from '../../store/aws/backend.ts';
import { provision } from '../../store/aws/provision.ts';
import { createStore } from '../../store/store.ts';
import { memoryLog } from '../support/memory.ts';
import { workOff } from '../support/pools.ts';
import { until } from '../support/stack.ts';
import { resolved, schemaName, synthesize } from '../support/synth.ts';
import { actionsOf, textOf, widgetContext } from '../support/widgets.ts';
import { cap, makeNetwork } from '../support/world.ts';

vi.setConfig({ testTimeout: 180_000 });

const SENDER = 'floods@example.org';
const ROLE = 'arn:aws:iam::111122223333:role/floods';
const SESSION = 'arn:aws:sts::111122223333:assumed-role/floods/desk';
const SCHEDULE = { source: 'aws.events', 'detail-type': 'Scheduled Event', detail: {} };

let stack;
beforeAll(async () => {
  stack = await synthesize();
}, 300_000);
afterAll(() => stack?.remove());

async function deploy() {
  const emulators = await startEmulators();
  const clients = createClients(emulators);
  onTestFinished(emulators.close);
  onTestFinished(() => closeClients(clients));
  const resources = await provision(clients);
  const physical = { ...resources.tables, ...resources.queueUrls, Alarms: resources.topicArn };
  const log = memoryLog();
  const store = createStore(awsBackend(clients, resources), log);

  async function load(name) {
    const { Code, Environment, Handler } = stack.lambda(name);
    expect(Handler).toBe('index.handler');
    const variables = Object.entries(Environment.Variables).map(([key, value]) => [
      key,
      resolved(value, (id) => physical[schemaName(id)] ?? id),
    ]);
    // Outside the checkout, so that nothing that the bundle lacks can be found in node_modules.
    const bundle = join(stack.outdir, `asset.${Code.S3Key.replace('.zip', '')}`, 'index.mjs');
    const child = fork(join(import.meta.dirname, '../support/lambda-host.ts'), [bundle], {
      execArgv: [],
      silent: true,
      env: {
        ...Object.fromEntries(variables),
        HOME: stack.outdir,
        AWS_REGION: 'us-east-1',
        AWS_ACCESS_KEY_ID: 'local',
        AWS_SECRET_ACCESS_KEY: 'local',
        AWS_EC2_METADATA_DISABLED: 'true',
        AWS_ENDPOINT_URL_DYNAMODB: emulators.dynamo,
        AWS_ENDPOINT_URL_SQS: emulators.messaging,
        AWS_ENDPOINT_URL_SNS: emulators.messaging,
      },
    });
    onTestFinished(() => void child.kill());
    const lines = [];
    for (const input of [child.stdout, child.stderr]) createInterface({ input }).on('line', (line) => lines.push(line));
    const ended = once(child, 'close').then(() => [{ error: `${name} ended: ${lines.join('\n')}` }]);
    const reply = async () => {
      const [{ result, error }] = await Promise.race([once(child, 'message'), ended]);
      if (error) throw new Error(error);
      return result;
    };
    await reply();
    const invoke = (event) => child.send(event) && reply();
    return Object.assign(invoke, { logged: () => lines.map((line) => JSON.parse(line)) });
  }

  const take = (queue) => store.queues[queue].receive(AbortSignal.timeout(30_000));
  return { store, log, load, take };
}

const request = (route, { body = '', identity = { userArn: SESSION }, pathParameters = null } = {}) => ({
  httpMethod: route.split(' ')[0],
  resource: route.split(' ')[1],
  headers: { Accept: 'application/json' },
  pathParameters,
  queryStringParameters: null,
  body: Buffer.from(body).toString('base64'),
  isBase64Encoded: true,
  requestContext: { identity: { sourceIp: '192.0.2.1', ...identity } },
});

const batch = (receipts) => ({
  Records: receipts.map(({ id, body }) => ({ messageId: id, body, attributes: { ApproximateReceiveCount: '1' } })),
});

it('serves the web console from the function that signs people in', async () => {
  const people = await (await deploy()).load('people');
  const file = (name) => people(request('GET /app/{file+}', { identity: {}, pathParameters: { file: name } }));
  const page = await file('index.html');
  expect(page.headers['content-security-policy']).toContain("default-src 'none'");
  expect((await file(/main-\w+\.js/.exec(page.body)[0])).body).toContain('document.body');
});

it('carries an alert from API Gateway, through the schedule and both queues, to a report at its sender', async () => {
  const { store, log, load, take } = await deploy();
  const receiver = await startReceiver(Date.now);
  onTestFinished(receiver.close);
  const senders = [{ sender: SENDER, roles: [ROLE], reportUrl: receiver.url }];
  await store.networks.import(makeNetwork({ senders }), Date.now());
  const [submit, preview, status, sweep, review, post] = await Promise.all(
    ['submit', 'preview', 'status', 'sweep', 'review', 'post'].map(load),
  );

  const body = cap({ sender: SENDER, sent: Date.now() });
  expect(await submit(request('POST /alerts', { body, identity: {} }))).toMatchObject({ statusCode: 401 });
  expect(JSON.parse((await preview(request('POST /alerts/preview', { body }))).body).outcome).toBe('accepted');
  const reply = await submit(request('POST /alerts', { body }));
  expect(reply).toMatchObject({ statusCode: 202 });
  const { id } = JSON.parse(reply.body);
  await until(submit.logged).toContainEqual(
    expect.objectContaining({
      message: 'message taken',
      alertId: id,
      service: 'submit',
      function_request_id: 'request-1',
    }),
  );

  const jobs = (await take('normal')).map((receipt) => JSON.parse(receipt.body));
  await workOff({ store, log, now: Date.now, jobs: { urgent: [], normal: jobs } });
  const read = await status(request('GET /alerts/{id}', { pathParameters: { id } }));
  expect(JSON.parse(read.body)).toMatchObject({ id, state: 'active' });

  await sweep(SCHEDULE);
  const reviews = [...(await take('reviews')), { id: 'damaged', body: '{' }];
  expect(await review(batch(reviews))).toEqual({ batchItemFailures: [{ itemIdentifier: 'damaged' }] });
  expect(await post(batch(await take('posts')))).toEqual({ batchItemFailures: [] });
  expect(receiver.reports).toHaveLength(1);
  expect(JSON.stringify(receiver.reports)).toContain(id);
});

it("shows an alert in the dashboard's widgets and stops it, and logs the lines that the graphs count", async () => {
  const { store, load } = await deploy();
  await store.networks.import(makeNetwork({ senders: [{ sender: SENDER, roles: [ROLE] }] }), Date.now());
  const [submit, show, stop] = await Promise.all(['submit', 'console', 'stop'].map(load));
  const body = cap({ sender: SENDER, sent: Date.now() });
  const { id } = JSON.parse((await submit(request('POST /alerts', { body }))).body);
  for (const again of [body, 'not CAP']) await submit(request('POST /alerts', { body: again }));

  const { widgets } = JSON.parse(resolved(stack.all('CloudWatch::Dashboard')[0].DashboardBody, String));
  const shown = [];
  for (const { properties } of widgets.filter(({ type }) => type === 'custom')) {
    shown.push(textOf(await show({ ...properties.params, widgetContext: widgetContext(properties.params) })));
  }
  expect(shown).toEqual(['1 live alert', 'Unconfirmed 3', '24 cells'].map((words) => expect.stringContaining(words)));

  const yes = actionsOf(await show({ go: { view: 'stop', id } })).find(({ label }) => label === 'Yes, stop it');
  expect(yes.endpoint).toBe(stack.lambda('stop').id);
  expect(textOf(await stop(yes.parameters))).toContain('Stopping');
  expect((await store.alerts.alert(id)).ending.cause).toBe('cancelled');

  const counts = () =>
    stack.all('Logs::MetricFilter', 'Functionssubmit').map(({ FilterPattern, MetricTransformations }) => {
      const terms = [...FilterPattern.matchAll(/\$\.(\w+) = "([^"]*)"/g)];
      const lines = submit.logged().filter((line) => terms.every(([, name, value]) => line[name] === value));
      const [{ MetricName, MetricValue }] = MetricTransformations;
      const valueIn = (line) =>
        MetricValue.split('.')
          .slice(1)
          .reduce((from, key) => from?.[key], line);
      return [MetricName, lines.filter((line) => MetricValue === '1' || valueIn(line) >= 0).length];
    });
  await until(counts).toEqual([
    ['MessagesTaken', 1],
    ['MessagesRefused', 1],
    ...['read', 'admit', 'resolve', 'commit'].map((stage) => [`StageMs_${stage}`, 1]),
  ]);
});

it('checks a signature with the libraries that submit loads late', async () => {
  const { store, load } = await deploy();
  const signingCertificates = [
    rootCertificates.find((pem) => new X509Certificate(pem).publicKey.asymmetricKeyType === 'rsa'),
  ];
  await store.networks.import(
    makeNetwork({ senders: [{ sender: SENDER, roles: [ROLE], signingCertificates }] }),
    Date.now(),
  );
  const signature = '<Signature xmlns="http://www.w3.org/2000/09/xmldsig#"/></alert>';
  const body = cap({ sender: SENDER, sent: Date.now() }).replace('</alert>', signature);
  const reply = await (await load('submit'))(request('POST /alerts', { body }));
  // These words are xml-crypto's own.
  expect([reply.statusCode, reply.body]).toEqual([403, expect.stringContaining('could not find Canonicalization')]);
});

it("publishes from the sweep the very metrics that the stack's alarms watch, before an import and after", async () => {
  const { store, load } = await deploy();
  const sweep = await load('sweep');
  await sweep(SCHEDULE);
  await store.networks.import(makeNetwork(), Date.now());
  // A little ahead, so that it is still fresh on a slow machine.
  await store.pools.beat({ connector: 'alive', at: Date.now() + 9000, associated: ['west-2'] });
  await store.pools.beat({ connector: 'dead', at: Date.now() - 60_000, associated: ['east-1'] });
  await sweep(SCHEDULE);
  await until(sweep.logged).toMatchObject([
    { NetworkImported: 0, ConnectorsAlive: 0, PoolsOutOfReach: 0 },
    { NetworkImported: 1, ConnectorsAlive: 1, PoolsOutOfReach: 1 },
  ]);

  const [line] = sweep.logged();
  const [{ Namespace, Dimensions, Metrics }] = line._aws.CloudWatchMetrics;
  const dimensions = Dimensions[0].map((Name) => ({ Name, Value: line[Name] }));
  const alarms = stack.all('CloudWatch::Alarm').filter((alarm) => alarm.Namespace === Namespace && alarm.Dimensions);
  expect(new Set(alarms.map(({ MetricName }) => MetricName))).toEqual(new Set(Metrics.map(({ Name }) => Name)));
  for (const alarm of alarms) expect(alarm.Dimensions).toEqual(dimensions);
});
