// The team's templates, offered where an officer in a hurry looks first: on the empty form.
import { get } from '../api/client.ts';
import { useAction, useGet } from '../api/polling.ts';
import { mayWrite } from '../api/session.ts';
import type { Template } from '../api/types.ts';
import { readContent } from '../draft/content.ts';
import type { Draft } from '../draft/draft.ts';
import { Button } from '../parts/controls.tsx';
import { Card, Failed } from '../parts/page.tsx';
import { t } from '../words/words.ts';
import type { Editing } from '../write/editing.ts';

const OFFERED = 8;

export async function fieldsOfTemplate(id: string): Promise<Partial<Draft>> {
  const { sender, name, version, content } = await get<Template>(`/templates/${id}`);
  return { ...readContent(content), sender, template: { id, name, version } };
}

const isEmpty = ({ places, texts }: Draft): boolean => places.length === 0 && texts.every(({ text }) => text === '');

export function StartFrom({ draft, change, show }: Editing & { show(): void }) {
  const action = useAction();
  const all = useGet<{ templates: Template[] }>('/templates').value?.templates ?? [];
  const templates = all.filter(({ sender }) => mayWrite(sender));
  const take = async (id: string): Promise<void> => {
    const fields = await fieldsOfTemplate(id);
    change((now) => (isEmpty(now) ? fields : {}));
    show();
  };
  if (templates.length === 0) return null;
  // It stays once the form is begun, lest the fields move under the officer's hand.
  return (
    <Card title={t.templates.start} beside={templates.length > OFFERED && <a href="#/templates">{t.more}</a>}>
      <div class="row">
        {templates.slice(0, OFFERED).map(({ id, name }) => (
          <Button key={id} isOff={action.isBusy || !isEmpty(draft)} onPress={() => action.run(() => take(id))}>
            <bdi>{name}</bdi>
          </Button>
        ))}
      </div>
      <Failed failure={action.failure} />
    </Card>
  );
}
