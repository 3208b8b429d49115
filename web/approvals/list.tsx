import { loadApprovals } from '../api/approvals.ts';
import { OFTEN_MS, useLoaded } from '../api/polling.ts';
import type { Approval } from '../api/types.ts';
import { modeOf } from '../draft/draft.ts';
import { Badge } from '../parts/alert.tsx';
import { Card, Page, Waiting } from '../parts/page.tsx';
import { Row, Rows } from '../parts/rows.tsx';
import { time } from '../words/format.ts';
import { levelName, t } from '../words/words.ts';

export function ApprovalBadge({ approval: { state, overdue } }: { approval: Approval }) {
  const { tone, name } = t.approval.states[overdue && state === 'awaiting-approval' ? 'overdue' : state];
  return <Badge tone={tone}>{name}</Badge>;
}

function row(approval: Approval) {
  const { id, status, msgType, broadcasts, author, submittedAt, sender } = approval;
  const { level = '', text, language } = broadcasts[0] ?? {};
  return (
    <Row
      key={id}
      to={`/approvals/${id}`}
      mode={modeOf(status, level)}
      title={msgType === 'Update' ? t.approval.updateOf(levelName(level)) : levelName(level)}
      text={text}
      language={language}
      badge={<ApprovalBadge approval={approval} />}
      details={[time(submittedAt), author, sender]}
    />
  );
}

export function ApprovalList() {
  const loaded = useLoaded('approvals', loadApprovals, { everyMs: OFTEN_MS });
  const those = (wait: boolean) => loaded.value?.filter(({ state }) => (state === 'awaiting-approval') === wait);
  return (
    <Page title={t.nav.approvals}>
      <div class="narrow">
        <Waiting on={loaded} />
        <Card title={t.approval.waiting}>
          <Rows of={those(true)} none={t.approval.noneWaiting}>
            {row}
          </Rows>
        </Card>
        <Card title={t.approval.decided}>
          <Rows of={those(false)} none={t.approval.noneDecided}>
            {row}
          </Rows>
        </Card>
      </div>
    </Page>
  );
}
