import { setTimeout } from 'node:timers/promises';
import type { Preview } from '../core/alert/preview.ts';
import type { CapMessage } from '../core/cap/message.ts';
import { readCap } from '../core/cap/read.ts';
import { type Problem, quote } from '../core/problem.ts';
import { counted, listed } from '../core/words.ts';
import { type Api, openApi } from './api/api.ts';
import { ask, canAsk } from './ask.ts';
import type { ApiOptions } from './deployment-options.ts';
import { readCapFile } from './files.ts';
import { type FollowOptions, postAndFollow } from './follow.ts';
import { printBroadcast, printChange } from './preview-text.ts';
import { orRefuse, print, printJson, Refusal, refusal, warn } from './terminal.ts';

export interface SendOptions extends ApiOptions, FollowOptions {
  readonly yes?: boolean;
  readonly dryRun?: boolean;
}

/** No failure of a preview may hold up a Cancel, nor a slow one for longer than this. */
const CANCEL_PREVIEW_MS = 2000;

const NO_PREVIEW: Preview = { outcome: 'accepted', problems: [], warnings: [], broadcasts: [] };

const UNSEEN: Preview = {
  ...NO_PREVIEW,
  warnings: [
    { code: 'no-preview', message: 'the CBC could not make a preview; it still checks the message when it is sent' },
  ],
};

export async function send(file: string, options: SendOptions): Promise<boolean> {
  const bytes = orRefuse(await readCapFile(file));
  // Its warnings come back with the preview.
  const message = orRefuse({ ...readCap(bytes), warnings: [] });
  const api = await openApi(options);
  const { status, msgType, identifier, sender } = message;
  const isAsked = status === 'Actual' && !options.yes && canAsk();
  const preview = await (options.dryRun
    ? api.preview(bytes)
    : msgType === 'Cancel'
      ? previewOfCancel(bytes, api, isAsked)
      : previewOf(bytes, api));

  print(`${status} ${msgType} ${quote(identifier, 120)} from ${quote(sender, 120)}\n`, 'bold');
  for (const broadcast of preview.broadcasts) printBroadcast(broadcast);
  warn(preview.warnings);
  if (preview.change && preview.outcome !== 'refused') printChange(preview.change);
  if (options.dryRun) return dryRun(preview, options);
  if (preview.outcome === 'refused') throw new Refusal([...preview.problems, ...stillOnAir(message)]);

  const aim = preview.broadcasts.length > 0 || preview === UNSEEN ? 'broadcast' : 'stop';
  if (status === 'Actual' && preview.outcome === 'accepted' && !options.yes) {
    if (isAsked) {
      if (!(await ask(questionOf(message, preview, api.url)))) throw refusal('declined', 'nothing was sent');
    } else if (aim === 'broadcast') {
      throw refusal(
        'not-confirmed',
        'this is a live alert, and there is no terminal to ask at, so nothing was sent; add --yes to send it',
      );
    }
  }
  return postAndFollow(api, bytes, aim, options, preview.warnings);
}

function dryRun(preview: Preview, { json }: SendOptions): boolean {
  const problems = preview.outcome === 'refused' ? preview.problems : (preview.change?.problems ?? []);
  if (problems.length > 0) throw new Refusal(problems);
  if (json) printJson(preview);
  else print('This was a dry run: nothing was sent.');
  return true;
}

async function previewOfCancel(bytes: Uint8Array, api: Api, isAsked: boolean): Promise<Preview> {
  if (!isAsked) return NO_PREVIEW;
  const given = api.preview(bytes).catch(() => undefined);
  return {
    ...NO_PREVIEW,
    change: (await Promise.race([given, setTimeout(CANCEL_PREVIEW_MS, undefined, { ref: false })]))?.change,
  };
}

/** Previews have a Lambda and a rate of their own, and an alert must go out though they fail. */
function previewOf(bytes: Uint8Array, api: Api): Promise<Preview> {
  return api.preview(bytes).catch((error: unknown) => {
    const code = error instanceof Refusal ? error.problems[0]?.code : undefined;
    if (code === 'unavailable' || code === 'too-many-requests') return UNSEEN;
    throw error;
  });
}

/** The CBC never sees an Update that its preview refused, so no alarm says this. */
function stillOnAir({ msgType }: CapMessage): Problem[] {
  const message = 'the Update was not sent, so whatever it was meant to change is still on air';
  return msgType === 'Update' ? [{ code: 'change-refused', message }] : [];
}

function questionOf({ references, identifier }: CapMessage, preview: Preview, url: string): string {
  if (preview === UNSEEN) return `Send this LIVE alert to ${url} WITHOUT A PREVIEW of its text and area?`;
  const { broadcasts } = preview;
  if (broadcasts.length === 0) {
    const named = (references.length > 0 ? references : [{ identifier }]).map((one) => quote(one.identifier));
    const isPart = preview.change?.effects.some(({ kind }) => kind === 'stays');
    return `Stop ${isPart ? 'PART of ' : ''}the live alert ${listed(named, 3)} at ${url}?`;
  }
  const levels = [...new Set(broadcasts.map(({ level }) => level))].join(' and ');
  const cells = Math.max(...broadcasts.map(({ cellCount }) => cellCount));
  const some = cells > 0 ? counted(cells, 'cell') : 'its present cells';
  const where = broadcasts.some(({ wholeNetwork }) => wholeNetwork) ? 'THE WHOLE NETWORK' : some;
  return `Send this LIVE ${levels} alert to ${where} at ${url}?`;
}
