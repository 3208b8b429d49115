import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

const MEGABYTE = 2 ** 20;

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc') as () => void;

/** LevelDB maps its files, and what has been read of them counts as resident until the kernel wants the room. */
function mappedBytes(): number {
  const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/RssFile:\s*(\d+)/.exec(status)?.[1] ?? 0);
}

/** In megabytes, after a collection. `own` is what is resident and no file's. */
export function memory(): { heap: number; rss: number; own: number } {
  // The second frees the buffers that the first has found dead.
  collect();
  collect();
  const { heapUsed, external, rss } = process.memoryUsage();
  return { heap: (heapUsed + external) / MEGABYTE, rss: rss / MEGABYTE, own: (rss - mappedBytes()) / MEGABYTE };
}
