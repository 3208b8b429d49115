// test/interop/kernel-sctp.test.ts runs the command on a kernel that has SCTP.
import { describe, expect, it } from 'vitest';
import { changes } from '../../cli/simulate.ts';
import { remotePorts } from '../../lab/simulator/remote.ts';
import { hasSctp } from '../support/sctp.ts';
import { run, serve } from './support.ts';

const scene = (count, ...air) => ({ associations: new Map([['west-1', count]]), air });
const flood = (serial, ...cells) => ({ messageId: 4371, serial, cells, text: 'Flood.\nGo up.' });

describe('cbc simulate', () => {
  it('tells of associations, and of what goes on and off air', () => {
    expect(changes(scene(1, flood(16, 'a')), scene(2, flood(17, 'a', 'b')))).toEqual([
      'west-1 has 2 associations',
      'off air: message 4371, serial 16',
      'on air: message 4371, serial 17, in 2 cells: Flood. Go up.',
    ]);
  });

  it('tells of a broadcast again only when its cells change', () => {
    expect(changes(scene(1, flood(16, 'a')), scene(1, flood(16, 'a')))).toEqual([]);
    expect(changes(scene(1, flood(16, 'a')), scene(1, flood(16, 'b')))).toHaveLength(1);
  });

  it('is named with the options that it needs, to a stack that finds no simulator', async () => {
    const { port } = new URL(await serve((_request, response) => response.writeHead(404).end()));
    await expect(remotePorts(Number(port))).rejects.toThrow(`cbc simulate --network DIR --port ${port}`);
  });

  it.skipIf(hasSctp())('says plainly that the kernel has no SCTP, and what needs none', async () => {
    expect(await run(['simulate', '--network', 'examples/network'])).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringMatching(/^error: this kernel has no SCTP.*modprobe sctp.*add --port.*\n$/),
    });
  });
});
