// `cbc backup` and `cbc restore`
import { existsSync } from 'node:fs';
import { type Alert, isOver } from '../core/alert/alert.ts';
import { type Approval, hasLapsed, isWaiting } from '../core/approval/approval.ts';
import { quote } from '../core/problem.ts';
import { counted, isoTime } from '../core/words.ts';
import { everythingIn } from '../store/backup/backup.ts';
import { BadBackup, writeBackup } from '../store/backup/file.ts';
import { contentsOf, hasRoomFor, restore as restoreTo } from '../store/backup/restore.ts';
import { ask, canAsk } from './ask.ts';
import { describeFileError, unwritable } from './files.ts';
import { openStore, type StoreOptions } from './store.ts';
import { print, printJson, refusal } from './terminal.ts';

export interface RestoreOptions extends StoreOptions {
  readonly dryRun?: boolean;
  readonly yes?: boolean;
}

export async function backup(file: string, options: StoreOptions): Promise<boolean> {
  if (existsSync(file)) throw refusal('file-exists', `${quote(file, 300)} exists; name a new file`);
  await using opened = await openStore({ ...options, isBackup: true });
  const items = await writeBackup(file, opened.now(), everythingIn(opened.tables)).catch((error: unknown) => {
    throw unwritable(file, error);
  });
  if (options.json) printJson({ file, items });
  print(`Wrote ${counted(items, 'item')} to ${quote(file, 300)}.`);
  return true;
}

export async function restore(file: string, options: RestoreOptions): Promise<boolean> {
  if (options.shared && !options.outputs) throw refusal('bad-outputs', '--shared needs --outputs');
  const contents = await contentsOf(file).catch((error: NodeJS.ErrnoException) => {
    if (error instanceof BadBackup) throw refusal('bad-backup', `${quote(file, 300)} ${error.message}; give another`);
    throw error.syscall ? refusal('unreadable-file', describeFileError(file, error)) : error;
  });
  const { items, alerts } = contents;
  const takenAt = isoTime(contents.takenAt);
  const live = contents.open.filter((alert) => !isOver(alert, Date.now()));
  const held = contents.held.filter((approval) => !hasLapsed(approval, Date.now()));
  print(`The backup of ${takenAt} is whole: ${counted(alerts, 'alert')} in ${counted(items, 'item')}.`);
  for (const alert of live) print(`  Still live: ${inBrief(alert)}`);
  for (const one of held)
    print(`  ${isWaiting(one) ? 'Waits for approval' : 'Approved, not yet sent'}: ${inBrief(one)}`);

  if (!options.dryRun) {
    if (live.length + held.length > 0 && !options.yes) await confirm(live.length, held.length);
    await using opened = await openStore(options, 'may-be-empty');
    if (!(await hasRoomFor(contents, opened.tables))) {
      throw refusal('store-in-use', 'that store holds alerts, or part of another backup; restore to a new one');
    }
    await restoreTo(contents, opened.tables, opened.store, opened.now());
    print(`Restored.${live.length > 0 ? ' A CBC on this store takes the live alerts on at its next sweep.' : ''}`);
  }
  const ids = { live: live.map(({ id }) => id), held: held.map(({ id }) => id) };
  if (options.json) printJson({ takenAt, items, alerts, ...ids, restored: !options.dryRun });
  return true;
}

function inBrief({ id, identifier, broadcasts }: Alert | Approval): string {
  return `${id} ${quote(identifier, 80)} ${quote(broadcasts[0]?.text ?? '', 80)}`;
}

async function confirm(live: number, held: number): Promise<void> {
  const risks = [live > 0 && `${counted(live, 'alert')} would`, held > 0 && `${counted(held, 'held message')} could`];
  const risk = `${risks.filter(Boolean).join(' and ')} go on air, even if cancelled since the backup`;
  if (canAsk() && (await ask(`${risk}. Restore?`))) return;
  throw refusal('not-confirmed', `${risk}, so nothing was restored; add --yes if that is right`);
}
