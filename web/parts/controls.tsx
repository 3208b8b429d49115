import type { ComponentChildren } from 'preact';
import { useId, useState } from 'preact/hooks';
import { session } from '../api/session.ts';
import { t } from '../words/words.ts';

interface ButtonProps {
  readonly look?: 'primary' | 'send' | 'stop' | 'danger' | 'quiet';
  readonly label?: string;
  /** It stays in the order of Tab, so that focus is not lost while it is busy. */
  readonly isOff?: boolean;
  readonly isPressed?: boolean;
  readonly children: ComponentChildren;
  onPress(): void;
}

/** The second click of a double click, or a held Enter, would press whatever the first had brought under it. */
export function Button({ look, label, isOff, isPressed, onPress, children }: ButtonProps) {
  return (
    <button
      type="button"
      class={`button ${look ?? ''}`}
      aria-label={label}
      aria-disabled={isOff || undefined}
      aria-pressed={isPressed}
      onKeyDown={(event) => event.repeat && event.key === 'Enter' && event.preventDefault()}
      onClick={({ detail }) => !isOff && detail < 2 && onPress()}
    >
      {children}
    </button>
  );
}

interface FieldProps {
  readonly label: string;
  readonly hint?: string;
  readonly value: string;
  readonly type?: 'text' | 'search' | 'time' | 'datetime-local';
  readonly maxLength?: number;
  onValue(value: string): void;
  onEnter?(): void;
}

export function Field({ label, hint, value, type = 'text', maxLength, onValue, onEnter }: FieldProps) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input
        id={id}
        type={type as 'text'}
        dir={type === 'text' || type === 'search' ? 'auto' : undefined}
        autocomplete="off"
        aria-describedby={hint && `${id}-hint`}
        value={value}
        maxLength={maxLength}
        onInput={(event) => onValue(event.currentTarget.value)}
        onKeyDown={({ key }) => key === 'Enter' && onEnter?.()}
      />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export interface Option<T> {
  readonly value: T;
  readonly label: string;
  readonly hint?: string;
  readonly look?: string;
}

interface ChoiceProps<T> {
  readonly label: string;
  readonly options: readonly Option<T>[];
  readonly value: T | undefined;
  onValue(value: T): void;
}

export function Select<T>({ label, options, value, onValue }: ChoiceProps<T>) {
  const id = useId();
  const chosen = options.findIndex((option) => option.value === value);
  const choose = (index: string): void => {
    const option = options[Number(index)];
    if (option) onValue(option.value);
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={chosen} onChange={(event) => choose(event.currentTarget.value)}>
        {chosen < 0 && <option value={-1}>{t.choose}</option>}
        {options.map((option, i) => (
          <option key={option.label} value={i}>
            {option.label}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Choice<T>({ label, options, value, onValue }: ChoiceProps<T>) {
  const name = useId();
  return (
    <fieldset class={options.some(({ hint }) => hint) ? 'choice large' : 'choice'}>
      <legend>{label}</legend>
      <div>
        {options.map((option) => (
          <label key={option.label} class={option.look}>
            <input type="radio" name={name} checked={option.value === value} onChange={() => onValue(option.value)} />
            <span>
              <b>{option.label}</b> {option.hint && <small>{option.hint}</small>}
            </span>
          </label>
        ))}
      </div>
    </fieldset>
  );
}

/** For what is typed outside a draft: it outlives a reload or a new sign-in in this tab. */
export function useTyped<T>(name: string, initial: T): [T, (value: T) => void] {
  const key = `cbc.typed.${session.value?.person?.id}.${name}`;
  const [value, setValue] = useState<T>(() => JSON.parse(sessionStorage.getItem(key) ?? 'null') ?? initial);
  const set = (next: T): void => {
    setValue(next);
    sessionStorage.setItem(key, JSON.stringify(next));
  };
  return [value, set];
}
