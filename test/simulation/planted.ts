// Bugs that the simulation must catch. Each is put into the real source as Node loads it, and no file is changed.
import { readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';

export const PLANTED = {
  'lost-race': {
    what: 'A connector sends though another stored the delivery first',
    file: 'store/deliveries.ts',
    find: 'over)) !== undefined',
    put: 'over)) !== null',
  },
  'idle-sweep': {
    what: 'The sweep overlooks a revision whose job was lost',
    file: 'core/delivery/schedule.ts',
    find: 'delivery.wakeAt : alert.revisedAt',
    put: 'delivery.wakeAt : undefined',
  },
  'late-write': {
    what: 'A write that was never answered is forgotten after two time-outs',
    file: 'core/delivery/requests.ts',
    find: 'keepUnanswered(run, request, now);',
    put: '',
  },
  'wide-area': {
    what: 'A request names its tracking areas but not its cells',
    file: 'radio/sbcap/addressing.ts',
    find: '{ tais: named, warningArea: { cells } }',
    put: '{ tais: named }',
  },
  'cut-text': {
    what: 'A text is cut at 100 characters',
    file: 'core/policy/text.ts',
    find: 'encodePages(text, ',
    put: 'encodePages(text.slice(0, 100), ',
  },
  'live-exercise': {
    what: 'An Exercise keeps the level that it names',
    file: 'core/policy/channel.ts',
    find: "passed(['exercise'], ",
    put: "passed([named ?? 'exercise'], ",
  },
  'second-ring': {
    what: 'An Update with the same text gets a new serial number',
    file: 'core/alert/succession.ts',
    find: '? old.serial : nextSerial(old.serial)',
    put: '? nextSerial(old.serial) : nextSerial(old.serial)',
  },
  'forgetful-trail': {
    what: 'A request is not stored for the audit trail with its intent',
    file: 'connector/outbox.ts',
    find: '[...left, ...added]',
    put: '[...left]',
  },
  'foreign-stop': {
    what: "A pool is not told that another's Stop has reached its cells",
    file: 'core/delivery/moves.ts',
    find: 'if (!sameBroadcast(run, stop)) return;',
    put: 'return;',
  },
  'proud-status': {
    what: "An MME's acceptance counts as the cells' confirmation",
    file: 'core/delivery/summary.ts',
    find: 'intersect(run.wanted, run.confirmed)',
    put: 'intersect(run.wanted, run.accepted)',
  },
};

/** Call it before the product is imported. */
export function plant(name: string) {
  const { file, find, put } = PLANTED[name];
  const url = new URL(`../../${file}`, import.meta.url);
  const pieces = readFileSync(url, 'utf8').split(find);
  if (pieces.length !== 2) {
    throw new Error(
      `the bug ${name} no longer applies: ${file} must hold "${find}" once; mend test/simulation/planted.ts`,
    );
  }
  registerHooks({
    load(loading, context, next) {
      const loaded = next(loading, context);
      return loading === url.href ? { ...loaded, source: pieces.join(put) } : loaded;
    },
  });
}
