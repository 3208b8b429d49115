import { afterAll, describe, it, vi } from 'vitest';
import { selectCases } from '../../../lab/conformance/catalogue.ts';
import { failuresOf } from '../../../lab/conformance/result.ts';
import { CASES_AT_ONCE, Threads, trialsOf } from '../../../lab/conformance/threads.ts';

vi.setConfig({ maxConcurrency: CASES_AT_ONCE });

const threads = new Threads();
afterAll(() => threads.close());

/** An alert's life. test/interop has every case on every generation. */
const LIFE = selectCases(['START-3', 'STOP-9', 'UPDATE-3', 'FAILRESTART-3']).value;

describe.concurrent('a sample of the iterations', () => {
  for (const { given, options } of trialsOf(LIFE, true)) {
    it(`passes ${given.id} on ${options.generation}: ${given.title}`, { timeout: 300_000 }, async ({ expect }) => {
      expect(failuresOf(await threads.run(given, { ...options, inMemory: true }))).toEqual([]);
    });
  }
});
