// The text in each language, beside the phone that shows it.
import { useId, useState } from 'preact/hooks';
import { MAX_PAGES } from '../../core/cbs/coding.ts';
import { languageCode } from '../../core/cbs/language.ts';
import { measure } from '../../core/cbs/pages.ts';
import { setting } from '../api/setting.ts';
import { modeOf, type Text } from '../draft/draft.ts';
import { Phone } from '../parts/alert.tsx';
import { Button, Field, Select } from '../parts/controls.tsx';
import { Card } from '../parts/page.tsx';
import { languageName } from '../words/format.ts';
import { t } from '../words/words.ts';
import type { Editing } from './editing.ts';

const LETTERS = [...'abcdefghijklmnopqrstuvwxyz'];

/** Every language with two letters that the browser can name. A page can be marked with no other. */
function knownLanguages(): { value: string; label: string }[] {
  return LETTERS.flatMap((first) => LETTERS.map((second) => first + second))
    .map((value) => ({ value, label: languageName(value) }))
    .filter(({ value, label }) => label !== value && new Intl.Locale(value).language === value)
    .sort((a, b) => a.label.localeCompare(b.label, t.locale));
}

const shown = (character: string): string =>
  /[\p{L}\p{N}\p{P}\p{S}]/u.test(character)
    ? `\u2068${character}\u2069`
    : `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, '0')}`;

function Language({ draft, change, at }: Editing & { at: number }) {
  const id = useId();
  const { rules } = setting();
  const { language, text } = draft.texts[at] as Text;
  const size = measure(text, language, rules);
  const lengthOf = (one: string): number => [...one.trim()].length;
  // Where the languages go out as one text, they share its limit.
  const used = lengthOf(
    rules.separator === null ? text : draft.texts.map((one) => one.text.trim()).join(rules.separator),
  );
  const left = Math.min(size.left, (rules.characters ?? Infinity) - used);
  const name = languageName(language);
  return (
    <div class="language">
      <div class="field">
        <div class="card-head">
          <label for={id}>{t.text.in(name)}</label>
          {draft.texts.length > 1 && (
            <Button
              look="quiet"
              label={`${t.remove} ${name}`}
              onPress={() => change({ texts: draft.texts.toSpliced(at, 1) })}
            >
              {t.remove}
            </Button>
          )}
        </div>
        <textarea
          id={id}
          rows={6}
          lang={language}
          dir="auto"
          aria-describedby={`${id}-size`}
          aria-invalid={left < 0}
          value={text}
          onInput={({ currentTarget: { value } }) => change({ texts: draft.texts.with(at, { language, text: value }) })}
        />
        <div id={`${id}-size`}>
          <small class={left < 0 ? 'failing' : undefined}>
            <b>{left < 0 ? t.text.over(-left) : t.text.left(left)}</b> · {t.text.pages(size.pages, MAX_PAGES)}
          </small>
          {size.costly.length > 0 && <small>{t.text.costly(size.costly.map(shown))}</small>}
        </div>
      </div>
      <Phone
        mode={draft.mode && modeOf(draft.mode, draft.level)}
        level={draft.level}
        language={language}
        text={size.text}
      />
    </div>
  );
}

export function Texts({ draft, change }: Editing) {
  const [languages] = useState(knownLanguages);
  const [adding, setAdding] = useState<string>();
  const { texts } = draft;
  const free = languages.filter(({ value }) => !texts.some(({ language }) => languageCode(language) === value));
  const next = free.find(({ value }) => value === adding) ?? free.find(({ value }) => value === 'en');
  return (
    <Card title={t.text.title}>
      <p class="faint">
        {t.text.advice[draft.purpose === 'correct' || draft.purpose === 'all-clear' ? draft.purpose : 'alert']}
      </p>
      {texts.map(({ language }, at) => (
        <Language key={`${language} ${at}`} draft={draft} change={change} at={at} />
      ))}
      <div class="row ends">
        <Select label={t.text.another} options={free} value={next?.value} onValue={setAdding} />
        <Button isOff={!next} onPress={() => next && change({ texts: [...texts, { language: next.value, text: '' }] })}>
          {t.text.add}
        </Button>
      </div>
      <Field
        label={t.text.event}
        hint={t.text.eventHint}
        maxLength={120}
        value={draft.event}
        onValue={(event) => change({ event })}
      />
    </Card>
  );
}
