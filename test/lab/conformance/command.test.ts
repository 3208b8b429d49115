import { execFile } from 'node:child_process';
import { mkdtemp, readdir, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { conformance } from '../../../cli/conformance.ts';
import { CASES } from '../../../lab/conformance/catalogue.ts';

const CBC = fileURLToPath(new URL('../../../bin/cbc.ts', import.meta.url));

const cbc = (...args) =>
  new Promise((resolve) => {
    execFile(process.execPath, [CBC, 'conformance', ...args], (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });

async function folder() {
  const dir = await mkdtemp(join(tmpdir(), 'cbc-report-'));
  onTestFinished(() => rm(dir, { recursive: true }));
  return dir;
}

describe('cbc conformance', () => {
  it('prints one JSON value, keeps its progress apart, and writes the report with its captures', async () => {
    const dir = await folder();
    const { status, stdout, stderr } = await cbc('--json', '--sample', '--report', join(dir, 'run.html'), 'stop-9');
    expect(status).toBe(0);
    const generations = ['4G', '5G', '3G', '2G'].map((generation) => ({ generation, passed: true }));
    expect(JSON.parse(stdout)).toMatchObject({
      sample: true,
      cases: [{ id: 'STOP-9', passed: true, failures: [], generations }],
    });
    expect(stderr).toContain('[4/4] STOP-9 passed');
    expect(await readFile(join(dir, 'run.html'), 'utf8')).toContain('href="run-pcap/STOP-9.pcap"');
    expect(await readdir(join(dir, 'run-pcap'))).toEqual([
      'STOP-9-2G.pcap',
      'STOP-9-3G.pcap',
      'STOP-9-5G.pcap',
      'STOP-9.pcap',
    ]);
  });

  it('takes an unknown case as wrong usage', async () => {
    expect(await cbc('START-1', 'START-99')).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('no case "START-99"'),
    });
  });

  it('refuses a report that cannot be written before it runs a case', async () => {
    const { status, stderr } = await cbc('--report', join(await folder(), 'missing', 'run.html'));
    expect(status).toBe(1);
    expect(stderr).toMatch(/^error: the report cannot be written: .* does not exist/);
  });

  it('fails when a case brings its thread down, says why, and goes on with the others', async () => {
    const stdout = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    vi.spyOn(process.stderr, 'write').mockReturnValue(true);
    onTestFinished(() => void vi.restoreAllMocks());
    expect(await conformance([{ id: 'TRIAL-1', title: 'A trial' }, CASES[0]], { sample: true, generation: '4G' })).toBe(
      false,
    );
    expect(stdout.mock.calls.join('')).toMatch(
      /TRIAL-1 +FAILED.*START-1 +passed.*no case TRIAL-1.*1 of 2 cases passed/s,
    );
  });
});
