import { useRef, useState } from 'preact/hooks';
import { LIMITS } from '../../core/cap/limits.ts';
import { type Checked, passed, refused } from '../../core/problem.ts';
import { useAction } from '../api/polling.ts';
import { readMessage } from '../api/trail.ts';
import type { Reading } from '../api/types.ts';
import type { Draft } from '../draft/draft.ts';
import { placesOfFile } from '../draft/files.ts';
import { contentOfMessage, isMixed } from '../draft/follow-up.ts';
import { Button } from '../parts/controls.tsx';
import { Failed, Problems } from '../parts/page.tsx';
import { t } from '../words/words.ts';
import type { Editing } from './editing.ts';

/** Map files spend many more bytes on a point than CAP does. */
const MAX_BYTES = 5 * LIMITS.bytes;

type Loading = Checked<(draft: Draft) => Partial<Draft>>;

const note = (message: string) => ({ code: 'file', message });

/** It never overwrites what the officer has typed or chosen. */
function takeMessage(message: Reading, before: Draft): Loading {
  const { places, mode, level, grade, event, texts } = contentOfMessage(message);
  if (isMixed(message)) return refused('file', t.file.mixed);
  const isBlank = before.purpose === 'alert' && before.texts.every(({ text }) => text.trim() === '');
  if (!isBlank && places.length === 0) return refused('file', t.file.noArea);
  const takesKind = !before.mode || (before.mode === mode && !before.level);
  const fields = isBlank && texts.length > 0 && { event, texts, ...(takesKind && { mode, level, grade }) };
  return passed(
    (draft) => ({ ...fields, places: [...draft.places, ...places] }),
    [note(fields ? t.file.tookMessage : t.file.tookArea), ...message.warnings],
  );
}

async function load(file: File, before: Draft): Promise<Loading> {
  if (file.size > MAX_BYTES) return refused('file', t.file.tooLarge);
  const read = placesOfFile(new Uint8Array(await file.arrayBuffer()), file.name);
  if (!read) return takeMessage(await readMessage(file), before);
  return read.ok ? passed(({ places }) => ({ places: [...places, ...read.value] }), read.warnings) : read;
}

export function LoadFile({ draft, change, show }: Editing & { show(): void }) {
  const input = useRef<HTMLInputElement>(null);
  const [loaded, setLoaded] = useState<Loading>();
  const action = useAction();
  const take = async (file: File): Promise<void> => {
    setLoaded(undefined);
    const outcome = await load(file, draft);
    setLoaded(outcome);
    if (!outcome.ok) return;
    change(outcome.value);
    show();
  };
  return (
    <>
      <Button isOff={action.isBusy} onPress={() => input.current?.click()}>
        {t.file.load}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ currentTarget }) => {
          const [file] = currentTarget.files ?? [];
          if (file) action.run(() => take(file));
          // So that the same file can be chosen again, once it is mended.
          currentTarget.value = '';
        }}
      />
      <Failed failure={action.failure} />
      <Problems list={loaded && !loaded.ok ? loaded.problems : []} />
      <Problems tone="warn" list={loaded?.warnings} />
    </>
  );
}
