import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { ADVICE, type AlarmKind } from '../../core/status/alarm.ts';
import { type Entry, GROUPS, RUNBOOK } from '../../core/status/runbook.ts';
import { CLOUDWATCH_RUNBOOK } from '../../infra/runbook.ts';
import { DATABASE_AWAY } from '../../server/runbook.ts';
import { code, page, sentence } from './markdown.ts';

const OPENING = `Every alarm names its entry here. A notice tells of something that happened, so no message follows to say that it has cleared. A peer is an MME, AMF, BSC or RNC; the [glossary](reference/glossary.md) has the other terms. None of the steps on AWS has been tried there.

Begin with these, after saying [which CBC](reference/commands.md#which-cbc) you mean. \`ID\` is the alarm's \`alertId\`.

\`\`\`shell
cbc list --live      # what is on air
cbc network status   # links, cells that are down, open alarms
cbc show ID          # one alert: each pool's cells, and its faults
cbc audit ID         # every request, and what the peer answered
\`\`\`

- **If people are not being warned, tell the sender first**, so that they can use other means. Then mend the fault.
- **Do not send the alert again under a new identifier.** The CBC goes on with the one that it has, and a second rings every phone twice.
- **\`cbc network acknowledge KEY\`** tells the others that you are seeing to an alarm. It stays open.
- **A false alert** is stopped by \`cbc cancel ID\`. It is off air only when it is \`stopped\` with no Stop unconfirmed.`;

interface Rule {
  readonly alert: string;
  readonly labels: { readonly severity: string };
  readonly annotations: { readonly summary: string };
}

function section(name: string, severity: string, { meaning, steps, afterwards }: Entry): (string | undefined)[] {
  const numbered = steps.map((step, i) => `${i + 1}. ${step}`).join('\n');
  return [`### ${name}`, `${sentence(severity)} ${meaning}`, numbered, afterwards];
}

function ownSections(group: string): (string | undefined)[] {
  return (Object.keys(RUNBOOK) as AlarmKind[])
    .filter((kind) => RUNBOOK[kind].group === group)
    .flatMap((kind) => section(kind, ADVICE[kind].severity + (RUNBOOK[kind].isNotice ? ' notice' : ''), RUNBOOK[kind]));
}

function prometheusRules(): string {
  const file = readFileSync(new URL('../../deploy/prometheus-rules.yml', import.meta.url), 'utf8');
  const { groups }: { groups: { rules: Rule[] }[] } = parse(file);
  return groups
    .flatMap(({ rules }) => rules)
    .map(({ alert, labels, annotations }) => {
      const summary = annotations.summary.replace(/\{\{ \$labels\.(\w+) \}\}/g, (_, name) => code(name.toUpperCase()));
      return `- **${alert}**, ${labels.severity}. ${summary}`;
    })
    .join('\n');
}

export function runbookPage(): string {
  const sources = '`runbook.ts` in `core/status/`, `server/` and `infra/`, and `deploy/prometheus-rules.yml`';
  return page('Runbook', sources, [
    OPENING,
    ...Object.entries(GROUPS).flatMap(([group, title]) => [
      `## ${title}`,
      group === 'missing' &&
        "These are also in the alert's status, and are reported to its sender. Each clears when the alert has gone off air, if not before.",
      ...ownSections(group),
    ]),
    '## Your own servers',
    ...section('DatabaseAway', 'critical', DATABASE_AWAY),
    '### Prometheus',
    'These rules watch for what `cbc serve` could not report itself.',
    prometheusRules(),
    '## CloudWatch',
    'On AWS, these watch for what the CBC could not report itself. Each tells the topic again when it has passed.',
    ...Object.entries(CLOUDWATCH_RUNBOOK).flatMap(([name, entry]) => section(name, entry.severity, entry)),
  ]);
}
