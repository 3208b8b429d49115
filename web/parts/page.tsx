// The frame of a screen, and the boxes in it.
import type { ComponentChildren } from 'preact';
import { useEffect, useId, useRef } from 'preact/hooks';
import type { Problem } from '../../core/problem.ts';
import type { Failure } from '../api/client.ts';
import type { Loaded } from '../api/polling.ts';
import type { Mode } from '../draft/draft.ts';
import { t } from '../words/words.ts';

interface PageProps {
  readonly title: string;
  /** Marks the whole screen as live, exercise or test. */
  readonly mode?: Mode;
  readonly back?: { readonly to: string; readonly label: string };
  readonly beside?: ComponentChildren;
  readonly children?: ComponentChildren;
}

export function Page({ title, mode, back, beside, children }: PageProps) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = [mode && t.mode[mode].tag, title, t.product].filter(Boolean).join(' · ');
  }, [title, mode]);
  // A screen reader then says where its user has arrived, and Tab goes on from there.
  useEffect(() => heading.current?.focus({ preventScroll: true }), []);
  return (
    <main class={mode && `mode-${mode}`}>
      {mode && (
        <p class="band">
          <b>{t.mode[mode].tag}</b> <span>{t.mode[mode].meaning}</span>
        </p>
      )}
      <div class="page">
        <div class="heading">
          <div>
            {back && (
              <a class="back" href={`#${back.to}`}>
                {back.label}
              </a>
            )}
            <h1 ref={heading} tabIndex={-1}>
              {title}
            </h1>
          </div>
          {beside && <div class="row">{beside}</div>}
        </div>
        {children}
      </div>
    </main>
  );
}

export function Card({ title, beside, children }: Omit<PageProps, 'mode' | 'back'>) {
  const id = useId();
  return (
    <section class="card" aria-labelledby={id}>
      <div class="card-head">
        <h2 id={id}>{title}</h2>
        {beside}
      </div>
      {children}
    </section>
  );
}

type Tone = 'bad' | 'warn' | 'good' | 'plain';

export function Notice({ tone, children }: { tone: Tone; children: ComponentChildren }) {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

/** The server writes its messages to be part of a line. */
export const sentence = (text: string): string =>
  text.replace(/^./, (first) => first.toUpperCase()).replace(/(?<![.?])$/, '.');

export function Problems({ tone = 'bad', list = [] }: { tone?: Tone; list?: readonly Problem[] }) {
  if (list.length === 0) return null;
  return (
    <Notice tone={tone}>
      {[...new Set(list.map(({ message }) => message))].map((message) => (
        <p key={message}>{sentence(message)}</p>
      ))}
    </Notice>
  );
}

export const Failed = ({ failure }: { failure?: Failure }) => <Problems list={failure?.problems} />;

/** What stands in for data that has yet to come. */
export function Waiting({ on }: { on: Loaded<unknown> }) {
  if (on.value !== undefined) return null;
  return on.failure ? <Failed failure={on.failure} /> : <p class="faint">{t.loading}</p>;
}

export function Facts({ rows }: { rows: readonly (readonly [string, ComponentChildren] | false | undefined)[] }) {
  return (
    <dl class="facts">
      {rows.map(
        (row) =>
          row && (
            <div key={row[0]}>
              <dt>{row[0]}</dt>
              <dd>{row[1]}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

export function Table({
  label,
  head,
  children,
}: {
  label: string;
  head: readonly string[];
  children: ComponentChildren;
}) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: on a phone it scrolls sideways, and the keyboard must be able to do that
    <section class="scroll" aria-label={t.table(label)} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {head.map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>{children}</tbody>
      </table>
    </section>
  );
}
