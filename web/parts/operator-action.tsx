// What an operator does with a word for the audit trail. It opens first, so one slip of the hand does nothing.
import type { ComponentChildren } from 'preact';
import { send } from '../api/client.ts';
import { useAction } from '../api/polling.ts';
import { Button, Field, useTyped } from './controls.tsx';
import { Failed } from './page.tsx';

interface Props {
  readonly words: { readonly title: string; readonly meaning: string; readonly field: string; readonly verb: string };
  /** What is typed is kept under this name until it is sent. */
  readonly name: string;
  /** Nothing, while the request cannot be made with what has been typed. */
  requestOf(typed: string): readonly [path: string, body: object] | undefined;
  onDone(): void;
  readonly children?: ComponentChildren;
}

export function OperatorAction({ words, name, requestOf, onDone, children }: Props) {
  const [typed, setTyped] = useTyped(name, '');
  const action = useAction();
  const request = requestOf(typed.trim());
  const act = async (path: string, body: object): Promise<void> => {
    await send('POST', path, body);
    setTyped('');
    onDone();
  };
  return (
    <details open={typed !== '' || undefined}>
      <summary>{words.title}</summary>
      <p class="faint">{words.meaning}</p>
      <div class="row ends">
        {children}
        <Field label={words.field} maxLength={300} value={typed} onValue={setTyped} />
        <Button isOff={!request || action.isBusy} onPress={() => request && action.run(() => act(...request))}>
          {words.verb}
        </Button>
      </div>
      <Failed failure={action.failure} />
    </details>
  );
}
