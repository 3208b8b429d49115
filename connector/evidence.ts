// Adds what a pass has learnt to its delivery's evidence.
import type { Alert } from '../core/alert/alert.ts';
import type { Delivery, EvidenceLog } from '../core/delivery/delivery.ts';
import { entriesOfState, factsOfPass, type Learnt } from '../core/evidence/facts.ts';
import type { Store } from '../store/store.ts';

export async function evidenceAfter(
  alert: Alert,
  [before, after]: readonly [Delivery, Delivery],
  learnt: Learnt,
  at: number,
  store: Store,
): Promise<EvidenceLog | undefined> {
  const facts = factsOfPass(alert, before, after, learnt);
  if (facts.length === 0) return before.evidence;
  return store.evidence.extended(before, [...(before.evidence ? [] : entriesOfState(alert, before)), { at, facts }]);
}
