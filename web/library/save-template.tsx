import { useState } from 'preact/hooks';
import { send } from '../api/client.ts';
import { useAction } from '../api/polling.ts';
import type { Template } from '../api/types.ts';
import { contentOf } from '../draft/draft.ts';
import { Button, Field, useTyped } from '../parts/controls.tsx';
import { Card, Failed } from '../parts/page.tsx';
import { t } from '../words/words.ts';
import type { Editing } from '../write/editing.ts';

/** Under the name of the template that the draft came from, it saves over that. Under another, it makes a new one. */
export function SaveTemplate({ draft, change }: Editing) {
  const { template, sender } = draft;
  const [typed, setName] = useTyped(`template.${draft.id}`, template?.name ?? '');
  const [saved, setSaved] = useState<string>();
  const action = useAction();
  const name = typed.trim();
  const over = template?.name === name ? template : undefined;
  const content = contentOf(draft);
  const save = async (): Promise<void> => {
    // The id follows from the draft, so a save that is repeated for want of an answer makes no second template.
    const id = over?.id ?? `${draft.id}-${draft.templatesMade ?? 0}`;
    const { version } = await send<Template>('PUT', `/templates/${id}`, {
      sender,
      name,
      content,
      version: over?.version,
    });
    change(({ templatesMade = 0 }) => ({ template: { id, name, version }, templatesMade: templatesMade + 1 }));
    setSaved(name);
  };
  return (
    <Card title={t.templates.keep}>
      <p class="faint">{t.templates.hint}</p>
      <div class="row ends">
        <Field label={t.templates.name} maxLength={100} value={typed} onValue={setName} />
        <Button isOff={!name || action.isBusy} onPress={() => action.run(save)}>
          {over ? t.templates.saveOver : t.templates.save}
        </Button>
      </div>
      <Failed failure={action.failure} />
      <small role="status">{saved && !action.isBusy && !action.failure && t.templates.saved(saved)}</small>
    </Card>
  );
}
