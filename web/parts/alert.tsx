// The pieces by which an alert is known on every screen.
import { awaitsEvidence } from '../../core/status/states.ts';
import type { Listed, Status } from '../api/types.ts';
import type { Mode } from '../draft/draft.ts';
import { isolated, languageName, number } from '../words/format.ts';
import { levelName, t } from '../words/words.ts';

export const ModeTag = ({ mode }: { mode: Mode }) => <span class={`tag mode-${mode}`}>{t.mode[mode].tag}</span>;

export const Badge = ({ tone, children }: { tone: string; children: string }) => (
  <span class={`badge ${tone}`}>{children}</span>
);

export const StateBadge = ({ state }: { state: keyof typeof t.states }) => (
  <Badge tone={t.states[state].tone}>{t.states[state].name}</Badge>
);

/** An alert that has ended does not look at rest while cells may still broadcast it. */
export const AlertBadge = ({ alert }: { alert: Status | Listed }) =>
  awaitsEvidence(alert) ? <Badge tone="warn">{t.alert.stopUnconfirmed}</Badge> : <StateBadge state={alert.state} />;

/** Where it is, as its sender put it. */
export function areasOf({ broadcasts, areaNames }: Status | Listed): string {
  if (broadcasts.some(({ wholeNetwork }) => wholeNetwork)) return t.where.reaches.everywhere;
  return t.some((areaNames ?? []).map(isolated), 4);
}

interface Counts {
  readonly requested: number;
  readonly confirmed: number;
  readonly failed: number;
}

export function Share({ requested, confirmed, failed, isOver }: Counts & { isOver?: boolean }) {
  const width = (cells: number): { width: string } => ({ width: `${(100 * cells) / (requested || 1)}%` });
  return (
    <div class="share">
      <span>
        <b>{t.percent(confirmed, requested)}</b>{' '}
        <span class="faint">{t.coverage.of(number(confirmed), number(requested))}</span>
      </span>
      <div class="bar" aria-hidden="true">
        <i class={isOver ? 'over' : 'good'} style={width(confirmed)} />
        {failed > 0 && <i class="bad" style={width(failed)} />}
      </div>
    </div>
  );
}

interface PhoneProps {
  readonly mode?: Mode;
  readonly level?: string;
  readonly language: string;
  readonly text: string;
}

/** The text is exactly what is broadcast. The title is the phone's own, and differs by maker and country. */
export function Phone({ mode, level, language, text }: PhoneProps) {
  return (
    <figure class={`phone mode-${mode}`}>
      <div class="screen">
        <div class="dialog">
          <b>{level ? levelName(level) : t.phone.alert}</b>
          {text ? (
            <p lang={language} dir="auto">
              {text}
            </p>
          ) : (
            <p class="faint">{t.phone.empty}</p>
          )}
          <span aria-hidden="true">{t.phone.ok}</span>
        </div>
      </div>
      <figcaption>{t.phone.caption(languageName(language))}</figcaption>
    </figure>
  );
}

export function Phones({ mode, texts }: { mode?: Mode; texts: readonly Omit<PhoneProps, 'mode'>[] }) {
  return (
    <div class="phones">
      {texts.map(({ level, language, text }) => (
        <Phone key={`${language} ${text}`} mode={mode} level={level} language={language} text={text} />
      ))}
    </div>
  );
}
