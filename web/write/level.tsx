// Live, exercise or test; from whom; and at which level.
import { rightsOf, writableSenders } from '../api/session.ts';
import { levelsFor, MODES, type Mode } from '../draft/draft.ts';
import { Choice, Select } from '../parts/controls.tsx';
import { Card } from '../parts/page.tsx';
import { t } from '../words/words.ts';
import type { Editing } from './editing.ts';

export function Kind({ draft, change }: Editing) {
  const { sender, mode, level, target, monthly } = draft;
  if (draft.isEnding) return null;
  const senders = writableSenders().map((one) => ({ value: one.sender, label: one.sender }));
  const levelsOf = (one: Mode, from = sender) => levelsFor(one, rightsOf(from)?.levels ?? []);
  const modes = MODES.filter((one) => levelsOf(one).length > 0 && !(monthly && one === 'Actual'));
  const choose = (next: Mode | undefined, from: string): void => {
    const offered = next ? levelsOf(next, from) : [];
    const kept = offered.find((one) => one === level) ?? (offered.length === 1 ? offered[0] : undefined);
    change({ sender: from, mode: next, level: kept, ...(kept !== level && { grade: undefined }) });
  };
  const offered = mode ? levelsOf(mode) : [];
  // Few networks use ETWS, so its levels stay out of the way.
  const options = (isRare: boolean) =>
    offered
      .filter((one) => /^etws|operator/.test(one) === isRare)
      .map((value) => ({ value, label: t.levels[value].name, hint: t.levels[value].hint }));
  const levels = { value: level, onValue: (next: typeof level) => change({ level: next, grade: undefined }) };
  const rare = options(true);

  return (
    <Card title={t.kind.title}>
      {!target && senders.length > 1 && (
        <Select label={t.kind.sender} options={senders} value={sender} onValue={(from) => choose(mode, from)} />
      )}
      {!target && (
        <Choice
          label={t.kind.mode}
          options={modes.map((value) => ({ value, ...t.mode[value].choice, look: `mode-${value}` }))}
          value={mode}
          onValue={(next) => choose(next, sender)}
        />
      )}
      {mode && <Choice label={t.kind.level} options={options(false)} {...levels} />}
      {rare.length > 0 && (
        <details open={rare.some(({ value }) => value === level) || rare.length === offered.length || undefined}>
          <summary>{t.kind.rare}</summary>
          <Choice label={t.kind.rareLevel} options={rare} {...levels} />
        </details>
      )}
    </Card>
  );
}
