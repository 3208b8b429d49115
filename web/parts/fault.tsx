// A fault or an alarm: what is wrong, in which cells, and what to do.
import type { ComponentChildren } from 'preact';
import type { Sample } from '../../core/delivery/summary.ts';
import { time } from '../words/format.ts';
import { t } from '../words/words.ts';
import { Badge } from './alert.tsx';
import { sentence } from './page.tsx';

export function CellLinks({ cells: { ids, count } }: { cells: Sample }) {
  if (count === 0) return null;
  return (
    <details>
      <summary>{t.reach.cells(count)}</summary>
      <div class="row cells">
        {ids.map((cell) => (
          <a key={cell} href={`#/cells/${cell}`}>
            {cell}
          </a>
        ))}
        {count > ids.length && <span>{t.andMore(count - ids.length)}</span>}
      </div>
    </details>
  );
}

interface Props {
  readonly severity: 'critical' | 'warning';
  readonly message: string;
  readonly action: string;
  readonly at: string;
  readonly cells?: Sample;
  readonly children?: ComponentChildren;
}

export function Fault({ severity, message, action, at, cells, children }: Props) {
  return (
    <li>
      <div class="row">
        <Badge tone={severity === 'critical' ? 'bad' : 'warn'}>{t.network.severities[severity]}</Badge>
        <small>{time(at)}</small>
      </div>
      <p>{sentence(message)}</p>
      <p>
        <b>{t.alert.whatToDo}</b> {action}
      </p>
      {cells && <CellLinks cells={cells} />}
      {children}
    </li>
  );
}
