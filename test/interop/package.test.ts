// The tarball of `npm pack`, installed into an empty folder and run by the system's Node, which may be as old as 20.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  globSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { CBC_RESOURCES, OFFLINE } from '../../bench/offline.ts';
import manifest from '../../package.json' with { type: 'json' };
import { OSMO_ROWS, startOsmoBsc } from '../support/osmo-bsc.ts';
import { startPostgres } from '../support/postgres.ts';
import { hasSctp } from '../support/sctp.ts';
import { cbcServe } from '../support/serve.ts';
import { cap, SENDER } from '../support/world.ts';

vi.setConfig({ testTimeout: 600_000, hookTimeout: 900_000 });

const dir = mkdtempSync(join(tmpdir(), 'cbc-package-'));
const PACKAGE = 'node_modules/cap-cbc-bridge';
const [FLOOD, NETWORK] = [`${PACKAGE}/examples/alerts/flood.xml`, `${PACKAGE}/examples/network`];

const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);
const env = { ...process.env, PATH, FORCE_COLOR: undefined, NODE_PATH: undefined, npm_config_prefer_offline: 'true' };

const run = (command, args, options = {}) =>
  promisify(execFile)(command, args, { cwd: dir, env, maxBuffer: 2 ** 26, ...options });
const cbc = (...args) => run('node_modules/.bin/cbc', args);
const read = (...path) => readFileSync(join(dir, ...path), 'utf8');
const filesOf = (pattern) => globSync(pattern, { cwd: join(dir, PACKAGE) });

const inDockerfile = (word) => new RegExp(`(?<=^${word} ).*`, 'm').exec(readFileSync('deploy/Dockerfile', 'utf8'))[0];

beforeAll(async () => {
  await run('npm', ['pack', '--pack-destination', dir], { cwd: '.' });
  writeFileSync(join(dir, 'package.json'), '{"private": true, "type": "module"}');
  await run('sh', ['-c', inDockerfile('RUN')]);
});
afterAll(() => rmSync(dir, { recursive: true }));

describe('the package', () => {
  it('holds the build, the manual and the examples, and no source', () => {
    const described = globSync('{network.schema,openapi}.json');
    expect(filesOf('*').sort()).toEqual(
      [...'LICENSE README.md bin deploy dist docs examples package.json'.split(' '), ...described].sort(),
    );
    expect(filesOf('bin/*')).toEqual(['bin/cbc.js']);
    expect(filesOf('**/*.ts').filter((file) => !file.endsWith('.d.ts'))).toEqual([]);
    expect(read(PACKAGE, 'LICENSE')).toMatch(/^MIT License/);
    expect(read(PACKAGE, 'dist/THIRD-PARTY-LICENSES.txt')).toMatch(/^fauxqs \d/m);
  });

  it('names no folder of the machine that built it', () => {
    expect(filesOf('dist/**/*.*').filter((file) => read(PACKAGE, file).includes(`${resolve('.')}/`))).toEqual([]);
  });

  it('imports each of its dependencies and peers and nothing else, and brings no CDK and no Node', () => {
    const specifiers = filesOf('dist/*.js').flatMap(
      (file) => read(PACKAGE, file).match(/(?<=^(?:import |import .* from |} from )"|\bimport\(")[^."][^"]*/gm) ?? [],
    );
    const names = specifiers.filter((name) => !isBuiltin(name)).map((name) => /^(@.+?\/)?[^/]+/.exec(name)[0]);
    expect([...new Set(names)].sort()).toEqual(
      Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }).sort(),
    );
    expect(readdirSync(join(dir, 'node_modules')).filter((name) => /^(aws-cdk-lib|node)$/.test(name))).toEqual([]);
  });
});

describe('the installed command', () => {
  it('runs the demo through npx', async () => {
    const { stdout, stderr } = await run('npx', ['--no', 'cbc', 'demo']);
    expect(stdout).toMatch(/POPLAVA.*Nothing is on air/s);
    expect(stderr).toBe('');
  });

  it('checks and previews an alert, as the checkout does', async () => {
    for (const args of [['check'], ['preview', '--network', NETWORK, '--at', '2026-03-01T12:00:00+01:00']]) {
      const all = [...args, FLOOD, '--json'];
      expect(await cbc(...all)).toEqual(await run(process.execPath, [resolve('bin/cbc.ts'), ...all]));
    }
  });

  it('runs the local stack on disk, for the commands that talk to it', async () => {
    const args = ['up', '--network', NETWORK, '--data', 'data', '--port', '0'];
    const stack = spawn('node_modules/.bin/cbc', args, { cwd: dir, env, stdio: ['ignore', 'pipe', 'ignore'] });
    onTestFinished(() => void stack.kill('SIGKILL'));
    const closed = once(stack, 'close');
    const [line] = await Promise.race([once(createInterface({ input: stack.stdout }), 'line'), closed]);
    expect(line).toMatch(/^listening on /);
    const ask = async (...words) => JSON.parse((await cbc(...words, '--url', line.split(' ').at(-1), '--json')).stdout);

    const app = `${line.split(' ').at(-1)}/app/`;
    const [script] = /main-\w+\.js/.exec(await (await fetch(app)).text());
    expect(await (await fetch(app + script)).text()).toContain('document.body');

    const { id } = await ask('send', FLOOD, '--yes');
    await expect.poll(() => ask('show', id), { timeout: 120_000 }).toMatchObject({ state: 'active' });
    await ask('network', 'import', NETWORK);
    await ask('cancel', id, '--yes');
    await expect.poll(() => ask('show', id), { timeout: 120_000 }).toMatchObject({ state: 'stopped' });
    stack.kill('SIGINT');
    expect(await closed).toEqual([0, null]);
  });

  it("serves on PostgreSQL by the Dockerfile's entry point, and reaches osmo-bsc", async () => {
    const [postgres, bsc] = await Promise.all([startPostgres(), startOsmoBsc()]);
    for (const { close } of [postgres, bsc]) onTestFinished(close);
    const network = join(dir, 'network');
    mkdirSync(network);
    const config = { localLanguage: 'sl', pools: [bsc.pool], senders: [{ sender: SENDER }] };
    writeFileSync(join(network, 'network.json'), JSON.stringify(config));
    writeFileSync(join(network, 'cells.csv'), ['mcc,mnc,tac,eci,lat,lon,radius,rat', ...OSMO_ROWS].join('\n'));
    writeFileSync(join(dir, 'alert.xml'), cap({ sent: Date.now() }));
    const command = JSON.parse(inDockerfile('ENTRYPOINT')).map((path) => join(dir, path));
    const server = await cbcServe([], { command, env: { ...env, CBC_NETWORK: network, CBC_DATABASE: postgres.url } });
    onTestFinished(() => server.stop('SIGKILL'));

    await cbc('send', 'alert.xml', '--yes', '--url', server.url);
    await expect.poll(() => bsc.messages(), { timeout: 120_000 }).toHaveLength(1);
    expect(await (await fetch(`${server.url}/metrics`)).text()).toMatch(/^cbc_messages_taken_total 1$/m);
    expect(await server.stop()).toMatchObject({ status: 0, stdout: expect.stringContaining('no credentials') });
    expect(server.log().filter(({ level }) => level === 'error')).toEqual([]);
  });

  it('has a unit that systemd accepts', async () => {
    const args = ['verify', '--man=no', join(dir, PACKAGE, 'deploy/cbc.service')];
    expect((await run('systemd-analyze', args)).stderr).not.toContain('cbc.service');
  });

  it('runs conformance cases on its worker threads', async () => {
    const { stdout } = await cbc('conformance', '--sample', '--json', '--report', 'report.html', 'START-1', 'STOP-1');
    expect(JSON.parse(stdout).cases).toMatchObject([{ passed: true }, { passed: true }]);
    expect(read('report.html')).toContain('START-1');
  });

  if (!hasSctp())
    it('asks the kernel for SCTP, to simulate MMEs', async () => {
      await expect(cbc('simulate', '--network', NETWORK)).rejects.toMatchObject({
        stderr: expect.stringContaining('this kernel has no SCTP'),
      });
    });

  it('says why there is nothing to run, after an install from git with no scripts', async () => {
    cpSync(join(dir, PACKAGE, 'bin/cbc.js'), join(dir, 'unbuilt/bin/cbc.js'));
    await expect(run('node', ['unbuilt/bin/cbc.js'])).rejects.toMatchObject({
      code: 1,
      stderr: expect.stringContaining('scripts turned off'),
    });
  });
});

describe('the installed library', () => {
  const manual = readFileSync('docs/reference/library.md', 'utf8');
  const examples = [...manual.matchAll(/^## (.+)\n[^#]*?^```ts\n([\s\S]*?)^```/gm)].map(([, title, code], i) => ({
    title,
    code,
    file: `example-${i}.ts`,
  }));
  const tsc = (...args) =>
    run(resolve('node_modules/.bin/tsc'), ['--strict', '--types', 'node', ...args]).catch(({ stdout }) =>
      expect.fail(stdout),
    );

  beforeAll(async () => {
    // What the operator would install, from the checkout because the CDK is large.
    for (const name of ['aws-cdk-lib', 'constructs', '@types/node']) {
      const link = join(dir, 'node_modules', name);
      mkdirSync(dirname(link), { recursive: true });
      rmSync(link, { recursive: true, force: true });
      symlinkSync(resolve('node_modules', name), link);
    }
    for (const { file, code } of examples) writeFileSync(join(dir, file), code);
    await tsc('--module', 'nodenext', '--target', 'es2022', ...examples.map(({ file }) => file));
  });

  it('exports the names that the manual lists, and lets no other file be imported', async () => {
    const listed = {};
    for (const [, entry, names] of manual.matchAll(/^\| `(cap-cbc-bridge\S*)` +\|(.+?)\|/gm)) {
      listed[entry] = [...(listed[entry] ?? []), ...names.match(/\w+/g)].sort();
    }
    expect(Object.keys(manifest.exports).map((path) => join(manifest.name, path))).toEqual(Object.keys(listed));
    for (const [entry, names] of Object.entries(listed)) {
      const { stdout } = await run('node', [
        '--input-type=module',
        '-e',
        `console.log(Object.keys(await import('${entry}')).join())`,
      ]);
      expect(stdout.trim()).toBe(names.join());
    }
    await expect(run('node', ['-e', "require('cap-cbc-bridge/dist/cbc.js')"])).rejects.toThrow(
      'ERR_PACKAGE_PATH_NOT_EXPORTED',
    );
  });

  it('has an example of each part', () => {
    expect(examples.map(({ title }) => title)).toEqual(['Reading CAP', 'Pages', 'SBc-AP', 'The construct']);
  });

  it.each(examples)('prints what the manual says under $title', async ({ code, file }) => {
    const { stdout, stderr } = await run('node', [file.replace('.ts', '.js')], {
      env: { ...env, CDK_OUTDIR: 'cdk.out' },
    });
    expect({ stdout, stderr }).toEqual({ stdout: /(?<=^\/\/ → ).*\n/m.exec(code)[0], stderr: '' });
  });

  it('has types that refuse what is wrong', async () => {
    const wrong = [
      "import { encodeMessage } from 'cap-cbc-bridge';",
      "import type { CbcProps } from 'cap-cbc-bridge/cdk';",
      "encodeMessage({ type: 'StopWarningRequest', messageId: 4371 });",
      "export const api: CbcProps['api'] = { auth: 'none' };",
    ];
    writeFileSync(join(dir, 'wrong.ts'), wrong.join('\n'));
    await expect(tsc('--module', 'nodenext', '--noEmit', '--skipLibCheck', 'wrong.ts')).rejects.toThrow(
      /wrong.ts\(3,.*serial.*wrong.ts\(4,.*"none"/s,
    );
  });

  describe("in an operator's app", () => {
    const DEPLOYED = { PATH, ...OFFLINE, CBC_RESOURCES };
    let refusals;
    let resources;
    const all = (type, prefix = '') =>
      Object.entries(resources).flatMap(([id, { Type, Properties }]) =>
        Type === `AWS::${type}` && id.startsWith(prefix) ? [Properties] : [],
      );

    /** A copy of an asset, away from any node_modules. */
    function alone(asset) {
      const copy = mkdtempSync(join(tmpdir(), 'cbc-asset-'));
      onTestFinished(() => rmSync(copy, { recursive: true }));
      cpSync(join(dir, 'two.out', asset), copy, { recursive: true });
      return copy;
    }

    beforeAll(async () => {
      cpSync('test/support/operator-app.cjs', join(dir, 'app.cjs'));
      refusals = (await run('node', ['app.cjs'])).stdout;
      resources = JSON.parse(read('two.out/Core.template.json')).Resources;
    });

    it('two CBCs share no name and no metric', () => {
      const namesOf = (prefix) => {
        const text = JSON.stringify(Object.entries(resources).filter(([id]) => id.startsWith(prefix)));
        const names = text.match(
          /(?<="(?:(?!Device|Stage|Index|Attribute|Metric|Policy|Service|Event|Parameter)\w+Name|Family|Namespace)":")[^"]+/g,
        );
        return new Set([...names, ...all('ApiGateway::RestApi', prefix).map(({ Name }) => Name)]);
      };
      const [live, trial] = [namesOf('Live'), namesOf('Trial')];
      expect([...live].filter((name) => /^(CBC\/)?Core-Live/.test(name)).length).toBeGreaterThan(1);
      expect([...live.intersection(trial)].filter((name) => !name.startsWith('AWS/'))).toEqual([]);
      expect(all('ApiGateway::Account')).toHaveLength(1);
    });

    it("only the endpoints that the operator's VPC lacks are made in it", () => {
      const made = all('EC2::VPCEndpoint').filter(({ VpcEndpointType }) => VpcEndpointType === 'Interface');
      expect(made.map(({ ServiceName }) => ServiceName.split('-1.')[1]).join(' ')).toBe(
        'sqs sns ecs ecs-agent ecs-telemetry',
      );
      for (const { VpcId } of made) expect(VpcId).toEqual({ Ref: 'Vpc' });
    });

    it('unsafe settings are refused with the remedy', () => {
      expect(refusals.trim().split('\n')).toEqual([
        expect.stringMatching(/^Anywhere\/Cbc cannot be deployed: give its stack an `env`/),
        expect.stringMatching(/^Open\/Cbc cannot be deployed: api.auth: .* no route may be anonymous/),
        expect.stringMatching(/^Twice\/Cbc cannot be deployed: region: the stack has it/),
      ]);
    });

    it('each Lambda loads from its asset alone', async () => {
      const assets = all('Lambda::Function', 'Live').map(({ Code }) => `asset.${Code.S3Key.replace('.zip', '')}`);
      expect(assets.length).toBeGreaterThanOrEqual(5);
      for (const asset of assets) {
        const args = ['--input-type=module', '-e', "console.log(typeof (await import('./index.mjs')).handler)"];
        expect(await run(process.execPath, args, { cwd: alone(asset), env: DEPLOYED })).toEqual({
          stdout: 'function\n',
          stderr: '',
        });
      }
    });

    if (!hasSctp())
      it("the image's context, after the Dockerfile's command, runs as far as the kernel's SCTP", async () => {
        const [{ source }, ...others] = Object.values(JSON.parse(read('two.out/Core.assets.json')).dockerImages);
        expect(others).toEqual([]);
        const cwd = alone(source.directory);
        await run('sh', ['-c', /(?<=^RUN ).*/m.exec(readFileSync(join(cwd, 'Dockerfile'), 'utf8'))[0]], { cwd });
        await expect(
          run(process.execPath, ['connector.mjs'], { cwd, env: { ...DEPLOYED, TMPDIR: cwd } }),
        ).rejects.toMatchObject({
          stdout: expect.stringContaining('no SCTP'),
        });
      });
  });
});
