// The page is named after the # of the address, so the server has one page to serve wherever it is mounted.
import { signal } from '@preact/signals';

const read = (): string[] => location.hash.replace(/^#\/?/, '').split('/').filter(Boolean);

export const route = signal(read());

addEventListener('hashchange', () => {
  route.value = read();
});

export function go(path: string, { replace = false } = {}): void {
  if (replace) location.replace(`#${path}`);
  else location.hash = path;
}
