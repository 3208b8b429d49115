// `cbc serve` with nothing simulated: two instances over HTTPS, one PostgreSQL, and the real osmo-bsc.
// The tests share these and run in order. Each leaves nothing on air.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { run } from '../../cli/support.ts';
import { OSMO_CELLS, OSMO_ROWS, startOsmoBsc } from '../../support/osmo-bsc.ts';
import { openPki } from '../../support/pki.ts';
import { startPostgres } from '../../support/postgres.ts';
import { cbcServe } from '../../support/serve.ts';
import { areaOf, cap, info, SENDER } from '../../support/world.ts';
import { promtool, RULES, ruleTest } from './rules.ts';
import { askOverTls, startMailServer, startProxy, startWebhook } from './surroundings.ts';

vi.setConfig({ testTimeout: 180_000, hookTimeout: 180_000 });
const until = (read) => expect.poll(read, { timeout: 90_000, interval: 50 });

const pki = openPki();
const ca = pki.certificate('Alerting CA');
const own = pki.certificate('cbc', { issuer: ca, ip: '127.0.0.1' });
const [met, city, noc, stranger] = ['met', 'city', 'noc', 'stranger'].map((name) =>
  pki.certificate(name, { issuer: ca }),
);
const [certFile, keyFile] = [pki.file(own.pem), pki.file(readFileSync(own.keyPath))];
const loaded = pki.file();

const ends = new AsyncDisposableStack();
ends.defer(pki.close);
afterAll(() => ends.disposeAsync());
const kept = async (starting) => ends.adopt(await starting, (part) => (part.close ?? part.stop)());

let postgres, bsc, webhook, mail, proxy, folder, a, b;

function folderWith(rows) {
  const dir = `${pki.file()}.network`;
  const senders = [
    { sender: SENDER, wholeNetwork: true, certificates: [met.pem] },
    { sender: 'city@example.org', certificates: [city.pem] },
  ];
  const operators = [{ name: 'noc', certificates: [noc.pem] }];
  mkdirSync(dir);
  writeFileSync(
    join(dir, 'network.json'),
    JSON.stringify({ localLanguage: 'sl', pools: [bsc.pool], senders, operators }),
  );
  writeFileSync(join(dir, 'cells.csv'), ['mcc,mnc,tac,eci,lat,lon,radius,rat', ...rows].join('\n'));
  return dir;
}

function startInstance() {
  const noting = `
    import { appendFileSync } from 'node:fs';
    import { registerHooks } from 'node:module';
    registerHooks({ load: (url, context, next) => (appendFileSync(${JSON.stringify(loaded)}, url + '\\n'), next(url, context)) });`;
  const hook = `${pki.file()}.mjs`;
  writeFileSync(hook, noting);
  const args = [
    ...['--network', folder, '--tls-cert', certFile, '--tls-key', keyFile, '--client-ca', ca.path],
    ...['--importers', noc.path, '--alarm-webhook', webhook.url],
    ...['--alarm-email', 'noc@example.org,duty@example.org', '--smtp', mail.url],
  ];
  return kept(cbcServe(args, { env: { CBC_DATABASE: postgres.url, NODE_OPTIONS: `--import ${pathToFileURL(hook)}` } }));
}

beforeAll(async () => {
  [postgres, bsc, webhook, mail] = await Promise.all(
    [startPostgres(), startOsmoBsc(), startWebhook(), startMailServer()].map(kept),
  );
  proxy = await kept(startProxy(() => [a.url, b.url]));
  folder = folderWith(OSMO_ROWS);
  // Together, so that they race to make the schema and to import.
  [a, b] = await Promise.all([startInstance(), startInstance()]);
});

const ask = (instance, path, holder?, body?) => askOverTls(instance.url + path, ca, holder, body);
const alert = (identifier, fields = {}) =>
  cap({ identifier, sent: Date.now(), infos: [info({ areas: [areaOf(1, 2)] })], ...fields });
const cancelOf = (xml) => {
  const [identifier, sender, sent] = ['identifier', 'sender', 'sent'].map(
    (name) => new RegExp(`<${name}>(.*?)<`).exec(xml)[1],
  );
  const references = `${sender},${identifier},${sent}`;
  return cap({ identifier: `${identifier}-end`, sender, sent: Date.now(), msgType: 'Cancel', references, infos: [] });
};
const onAir = async () => [await bsc.messages(0), await bsc.messages(1)].map((all) => all.map(({ serial }) => serial));
const cbc = (args, { holder = noc, user = 'noc:secret@', at = a } = {}) =>
  run([...args, '--json', '--url', at.url, '--ca', ca.path, '--cert', holder.path, '--key', holder.keyPath], {
    env: { https_proxy: `http://${user}${proxy.host}`, no_proxy: '', NO_PROXY: '', npm_config_no_proxy: '' },
  });
const told = (kind) => webhook.taken.filter((message) => message.kind === kind).map(({ state }) => state);

describe('cbc serve', () => {
  it('takes CAP over HTTPS at one instance to osmo-bsc, and its Cancel at the other', async () => {
    await until(async () => (await ask(a, '/ready')).status).toBe(200);
    const flood = alert('flood');
    const posted = await ask(a, '/alerts', met, flood);
    expect(posted.status, posted.text).toBe(202);
    const status = async () => (await ask(b, `/alerts/${posted.json.id}`, met)).json;
    await until(status).toMatchObject({ state: 'active', broadcasts: [{ cells: { requested: 2, confirmed: 2 } }] });
    const [{ serial }] = posted.json.broadcasts;
    expect(await onAir()).toEqual([[serial], [serial]]);
    expect(await ask(b, '/alerts', met, flood)).toMatchObject({ status: 200, json: { broadcasts: [{ serial }] } });

    expect((await ask(b, '/alerts', met, cancelOf(flood))).status).toBe(202);
    await until(status).toMatchObject({ state: 'stopped' });
    expect(await onAir()).toEqual([[], []]);
  });

  it('takes a message only from the certificate of its sender', async () => {
    const foreign = pki.certificate('met', { issuer: pki.certificate('Another CA') });
    const replies = [];
    for (const holder of [undefined, foreign, stranger, city])
      replies.push(await ask(a, '/alerts', holder, alert('x')));
    expect(replies.map(({ status, code }) => [status, code])).toEqual([
      [401, 'no-credential'],
      [403, 'bad-certificate'],
      [403, 'unknown-caller'],
      [403, 'wrong-sender'],
    ]);
    expect((await ask(a, '/alerts', noc)).json.alerts.map(({ identifier }) => identifier)).toEqual(['flood']);
    expect([(await ask(a, '/health')).status, (await ask(a, '/metrics')).status]).toEqual([200, 401]);
  });

  it('is reached by the commands for alerts, through a proxy', async () => {
    const sent = await cbc(['send', pki.file(alert('wind')), '--yes'], { holder: met });
    expect(sent).toMatchObject({ status: 0, json: { state: 'active' } });
    const { id } = sent.json;
    expect((await cbc(['list', '--live'])).json.alerts).toMatchObject([{ id }]);
    expect((await cbc(['show', 'wind'])).json).toMatchObject({ id, state: 'active' });
    expect(await cbc(['network', 'status', '--check'])).toMatchObject({
      status: 0,
      json: { pools: [{ state: 'up' }] },
    });
    expect(await cbc(['cancel', id, '--yes'])).toMatchObject({ status: 0, json: { state: 'stopped' } });
    expect((await cbc(['audit', id])).stdout).toContain('CN=met');
    for (const args of [
      ['report', id],
      ['cell', OSMO_CELLS[0], id],
    ]) {
      expect(await cbc(args)).toMatchObject({ status: 0, stdout: expect.stringContaining(id) });
    }
    expect(proxy.tunnels).toBeGreaterThan(5);
    expect((await cbc(['list'], { user: '' })).json.problems).toMatchObject([
      { code: 'no-proxy', message: expect.stringContaining('407') },
    ]);
  });

  it('takes an import and a rollback through the proxy, from an importer alone', async () => {
    const larger = folderWith([...OSMO_ROWS, '001,01,23,1003,46,14.5,1000,gsm']);
    const cells = async () => (await ask(b, '/network', noc)).json.cellList.cells;
    const refused = await cbc(['network', 'import', larger], { holder: met });
    expect([refused.status, refused.json.problems[0].code, await cells()]).toEqual([1, 'importers-only', 2]);
    expect([(await cbc(['network', 'import', larger])).status, await cells()]).toEqual([0, 3]);

    const again = await startInstance();
    expect(again.log().map(({ message }) => message)).toContain('the network in use came after this folder, and stays');
    await again.stop();
    expect(await cells()).toBe(3);
    expect([(await cbc(['network', 'rollback', '--yes'])).status, await cells()]).toEqual([0, 2]);
  });

  it('is backed up through the proxy, by an importer alone, and not restored that way', async () => {
    const file = `${pki.file()}.cbc.gz`;
    expect((await cbc(['backup', file], { holder: met })).json.problems).toMatchObject([{ code: 'importers-only' }]);
    expect((await cbc(['backup', file])).status).toBe(0);
    expect((await cbc(['restore', file])).json.problems[0].message).toContain('give --database');
    const restored = await run(['restore', file, '--json', '--database', postgres.freshUrl()]);
    expect(restored.json).toMatchObject({ alerts: 2, restored: true });
  });

  it('refuses a revoked certificate at every instance, from the next request on', async () => {
    expect((await ask(b, '/alerts', city)).status).toBe(200);
    const imported = await cbc(['revocations', 'import', pki.file(pki.crl(ca, [city])), '--issuer', ca.path]);
    expect(imported.status).toBe(0);
    for (const [instance, path] of [
      [a, '/alerts'],
      [b, '/alerts'],
      [b, '/metrics'],
    ]) {
      expect(await ask(instance, path, city)).toMatchObject({ status: 403, code: 'certificate-revoked' });
    }
  });

  it('gives metrics that promtool accepts, on which each alert rule fires for its fault and none without', async () => {
    await until(async () => (await ask(a, '/metrics', noc)).text).toMatch(/^cbc_connectors_alive 2$/m);
    const { text } = await ask(a, '/metrics', noc);
    expect(text).toMatch(/^cbc_messages_taken_total 3$/m);
    expect(await promtool(['check', 'metrics'], text)).toBe('');
    expect(await promtool(['check', 'rules', '--lint-fatal', RULES])).toBe('');

    const [NONE, ONE, RISING] = ['0+0x20', '1+0x20', '0+1x20'];
    const faults = [
      [{}, []],
      [{ up: NONE }, ['NoInstance', 'InstanceDown']],
      [{ cbc_store_up: NONE }, ['DatabaseAway']],
      [{ cbc_connectors_alive: NONE }, ['NoConnector']],
      [{ cbc_connectors_alive: ONE }, ['OneConnector']],
      [{ 'cbc_pools{state="down"}': ONE }, ['PoolOutOfReach']],
      [{ 'cbc_alarms_open{severity="critical"}': ONE }, ['CriticalAlarm']],
      [{ 'cbc_oldest_job_seconds{queue="urgent"}': '31+0x20' }, ['OldJobs']],
      [{ 'cbc_jobs_dead{queue="posts"}': RISING }, ['DeadLetters']],
      [{ cbc_last_sweep_timestamp_seconds: NONE }, ['SweepStopped']],
      [{ 'cbc_http_replies_total{status="5xx"}': RISING }, ['ApiErrors']],
      [{ cbc_alert_latency_seconds_count: RISING }, ['SlowAlerts']],
      [{ cbc_alert_latency_seconds_count: RISING, 'cbc_alert_latency_seconds_bucket{le="5"}': RISING }, []],
      [{ 'cbc_alarm_send_failures_total{channel="email"}': RISING }, ['AlarmsNotSent']],
      [{ cbc_tls_certificate_expiry_timestamp_seconds: '86400+0x20' }, ['CertificateExpiring']],
      [{ cbc_revocation_lists_overdue: ONE }, ['RevocationListOverdue']],
    ];
    const tests = faults.map(([changes, firing]) => ruleTest(text, changes, firing));
    expect(await promtool(['test', 'rules', pki.file(JSON.stringify({ rule_files: [RULES], tests }))])).toBe('');
    expect(faults.flatMap(([, firing]) => firing)).toEqual(readFileSync(RULES, 'utf8').match(/(?<=- alert: )\w+/g));
  });

  it('tells of a lost BSC by webhook and e-mail, also when the webhook fails at first, and of its return', async () => {
    await until(() => told('pool-unreachable').at(-1)).not.toBe('raised');
    webhook.taken.length = 0;
    mail.taken.length = 0;
    webhook.failures = 1;
    await bsc.kill();
    await until(() => told('pool-unreachable')).toEqual(['raised']);
    await until(() => mail.taken).toContainEqual({
      to: ['noc@example.org', 'duty@example.org'],
      subject: expect.stringContaining('pool-unreachable'),
    });
    expect(await cbc(['network', 'status', '--check'])).toMatchObject({ status: 1 });
    expect(await ask(a, '/ready')).toMatchObject({ status: 503, json: { stores: true, sends: false } });
    expect((await ask(a, '/ready/store')).status).toBe(200);

    await bsc.start();
    await until(() => told('pool-unreachable')).toEqual(['raised', 'cleared']);
    expect(await cbc(['network', 'status', '--check'])).toMatchObject({ status: 0 });
  });

  it('answers 503 while the database is away, says so, and goes on when it is back', async () => {
    const fire = alert('fire');
    await postgres.stop();
    expect((await ask(a, '/alerts', met, fire)).status).toBe(503);
    expect([(await ask(a, '/health')).status, (await ask(a, '/ready')).status]).toEqual([200, 503]);
    expect((await ask(a, '/metrics', noc)).text).toMatch(/^cbc_store_up 0$/m);
    await until(() => told('DatabaseAway')).toEqual(['raised', 'raised']);

    await postgres.start();
    await until(async () => (await ask(a, '/alerts', met, fire)).status).toBe(202);
    await until(async () => (await onAir()).flat()).toHaveLength(2);
    await until(async () => (await ask(b, '/alerts', met, cancelOf(fire))).status).toBe(202);
    await until(onAir).toEqual([[], []]);
    await until(() => told('DatabaseAway')).toEqual(['raised', 'raised', 'cleared', 'cleared']);
  });

  it('takes a new certificate on SIGHUP, and keeps its own if the new one is damaged', async () => {
    const served = async () => (await ask(a, '/health')).serialNumber;
    const renewed = pki.certificate('cbc', { issuer: ca, ip: '127.0.0.1' });
    copyFileSync(renewed.path, certFile);
    a.child.kill('SIGHUP');
    await until(() => a.output.stderr).toContain('could not be read again');
    expect(await served()).toBe(own.serial);
    copyFileSync(renewed.keyPath, keyFile);
    a.child.kill('SIGHUP');
    await until(served).toBe(renewed.serial);
  });

  it('keeps a local stack off its database', async () => {
    await until(async () => (await ask(a, '/ready')).status).toBe(200);
    const { json } = await run(['up', '--network', folder, '--database', postgres.url, '--port', '0', '--json']);
    expect(json.problems).toMatchObject([{ code: 'database-in-use' }]);
  });

  it('answers the request in hand on SIGTERM and exits, and the other instance takes over the BSC', async () => {
    const linkOf = ({ log }) => log().findLast(({ message }) => message.startsWith('association'))?.message;
    const [holder, other] = linkOf(a) === 'association up' ? [a, b] : [b, a];
    const snow = alert('snow');
    const messages = () => holder.log().filter(({ message }) => message === 'message taken').length;
    const before = messages();
    // It is in hand from when it is stored until it is confirmed, which waits for the BSC.
    bsc.signal('SIGSTOP');
    const posting = ask(holder, '/alerts?wait=25', met, snow);
    await until(messages).toBe(before + 1);
    const stopping = holder.stop();
    await until(() => holder.output.stderr).toContain('"stopping"');
    bsc.signal('SIGCONT');
    expect((await posting).status).toBe(202);
    expect((await stopping).status).toBe(0);
    expect(holder.log().at(-1).message).toBe('stopped');

    await until(async () => (await onAir()).flat()).toHaveLength(2);
    expect((await ask(other, '/alerts', met, cancelOf(snow))).status).toBe(202);
    await until(onAir).toEqual([[], []]);
  });

  it('has logged only JSON, and loaded no emulator, simulator, Lambda or AWS client', () => {
    for (const entry of [...a.log(), ...b.log()])
      expect(Object.keys(entry).slice(0, 3)).toEqual(['at', 'level', 'message']);
    const modules = [...new Set(readFileSync(loaded, 'utf8').replaceAll(pathToFileURL('.').href, '').split('\n'))];
    expect(modules).toEqual(expect.arrayContaining(['/radio/cbsp/driver.ts', '/node_modules/pg/lib/index.js']));
    const barred =
      /^\/(lab|lambdas|infra|store\/aws)\/|node_modules\/(@aws|aws|@smithy|@middy|dynalite|fauxqs|level|sctp)/;
    expect(modules.filter((path) => barred.test(path))).toEqual([]);
  });
});
