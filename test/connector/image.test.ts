// No Docker engine is needed: the Dockerfile only copies these files. test/interop/package.test.ts runs its RUN line.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { CBC_RESOURCES, OFFLINE } from '../../bench/offline.ts';
import { buildImageFiles, imageSettings } from '../../connector/image.ts';
import { hasSctp } from '../support/sctp.ts';

const dir = mkdtempSync(join(tmpdir(), 'cbc-image-'));
const run = (file, env = {}) =>
  spawnSync(process.execPath, [...imageSettings().flags, join(dir, file)], {
    env: { ...OFFLINE, TMPDIR: dir, ...env },
    encoding: 'utf8',
    timeout: 50_000,
  });

describe.skipIf(process.platform !== 'linux')("the files of the connector's image", () => {
  beforeAll(() => buildImageFiles(dir));
  afterAll(() => rmSync(dir, { recursive: true }));

  it('are what the Dockerfile copies, and the binary that it fetches', () => {
    const copied = readFileSync(join(dir, 'Dockerfile'), 'utf8').match(/(?<=^COPY .*)[\w-]+\.\w+(?= )/gm);
    expect(readdirSync(dir).sort()).toEqual(['Dockerfile', ...copied, 'node_modules'].sort());
    expect(readdirSync(join(dir, 'node_modules/@koromix'))).toEqual([`koffi-linux-${process.arch}`]);
  });

  it('fail the health check while no connector runs', () => {
    expect(run('health.mjs')).toMatchObject({ status: 1, stderr: '' });
  });

  it('name the variable that is missing', () => {
    const { status, stdout } = run('connector.mjs');
    expect([status, JSON.parse(stdout).reason]).toEqual([1, expect.stringMatching(/^CBC_RESOURCES does not name/)]);
  });

  if (!hasSctp())
    it('say plainly that the kernel has no SCTP', () => {
      const { status, stdout } = run('connector.mjs', { CBC_RESOURCES });
      expect([status, JSON.parse(stdout).reason]).toEqual([1, expect.stringMatching(/no SCTP.*modprobe sctp/)]);
    });
});
