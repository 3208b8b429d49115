// A list of alerts, or of messages that may become alerts.
import type { ComponentChildren } from 'preact';
import type { Mode } from '../draft/draft.ts';
import { ModeTag } from './alert.tsx';

interface RowsProps<T> {
  readonly of: readonly T[] | undefined;
  readonly none: string;
  children(item: T): ComponentChildren;
}

export function Rows<T>({ of, none, children }: RowsProps<T>) {
  if (!of) return null;
  return of.length === 0 ? <p class="empty">{none}</p> : <ul class="rows">{of.map(children)}</ul>;
}

interface RowProps {
  readonly to: string;
  readonly mode: Mode;
  readonly title: string;
  readonly text?: string;
  readonly language?: string;
  readonly badge: ComponentChildren;
  readonly details: readonly (string | false | undefined)[];
  readonly children?: ComponentChildren;
}

export function Row({ to, mode, title, text, language, badge, details, children }: RowProps) {
  return (
    <li class={`mode-${mode}`}>
      <a href={`#${to}`}>
        <div class="row">
          <ModeTag mode={mode} /> <b>{title}</b> {badge}
        </div>
        <p lang={language} dir="auto">
          {text}
        </p>
        <div class="row">
          <small class="details">{details.map((detail) => detail && <bdi key={detail}>{detail}</bdi>)}</small>
          {children}
        </div>
      </a>
    </li>
  );
}
