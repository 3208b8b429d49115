// Templates and monthly tests.

import { admit } from '../../core/access/admission.ts';
import { needsRole } from '../../core/access/caller.ts';
import { isAgreed } from '../../core/approval/approval.ts';
import { readCap } from '../../core/cap/read.ts';
import { checkRecurring } from '../../core/library/recurring.ts';
import { nextTime, scheduleSchema } from '../../core/library/schedule.ts';
import { KEPT_ID, templateSchema } from '../../core/library/template.ts';
import { isoTime } from '../../core/words.ts';
import type { StoredSchedule, StoredTemplate } from '../../store/library.ts';
import type { Services } from '../../store/store.ts';
import { jsonAnswer, valueOrRefusal } from '../http/answer.ts';
import { parsedBody } from '../http/request.ts';
import { type Accessed, type Routes, withAccess } from '../http/route.ts';
import { deleteKept, findKept, type Kind, listKept, saveKept, shown } from './shelving.ts';

const TEMPLATES: Kind<StoredTemplate> = { noun: 'template', shelfIn: (store) => store.templates };
const SCHEDULES: Kind<StoredSchedule> = { noun: 'monthly test', shelfIn: (store) => store.schedules };

const deleting =
  <T extends StoredTemplate>(kind: Kind<T>): Accessed =>
  async ({ params: { id = '' } }, { caller }, services) => {
    await deleteKept(kind, id, caller, services);
    return jsonAnswer({});
  };

/** The id of a monthly test's last message, if that was held and not approved. A new version takes its place. */
async function unsentOf(id: string, { store }: Services): Promise<string | undefined> {
  const last = KEPT_ID.test(id) ? (await store.schedules.get(id))?.value.last : undefined;
  const held = last?.alertId ? await store.approvals.find(last.alertId) : undefined;
  return held && !isAgreed(held) ? held.id : undefined;
}

export const LIBRARY_ROUTES: Routes = withAccess({
  'GET /templates': async (_, { caller }, services) =>
    jsonAnswer({ templates: (await listKept(TEMPLATES, caller, services)).map(shown) }),

  'GET /templates/{id}': async ({ params: { id = '' } }, { caller }, services) => {
    const [item, body] = await findKept(TEMPLATES, id, caller, services);
    return jsonAnswer({ ...shown(item), content: JSON.parse(body) });
  },

  'PUT /templates/{id}': async (call, { caller, network }, services) => {
    const { content, ...fields } = await parsedBody(call, templateSchema);
    valueOrRefusal(needsRole(caller, ['author'], fields.sender));
    valueOrRefusal(admit(fields, network.config));
    const saved = { ...fields, id: call.params.id ?? '', body: JSON.stringify(content) };
    return jsonAnswer(shown(await saveKept(TEMPLATES, saved, (item) => item, caller, services)));
  },

  'DELETE /templates/{id}': deleting(TEMPLATES),

  'GET /schedules': async (_, { caller }, services) =>
    jsonAnswer({ schedules: (await listKept(SCHEDULES, caller, services)).map(shown) }),

  'GET /schedules/{id}': async ({ params: { id = '' } }, { caller }, services) => {
    const [item, cap] = await findKept(SCHEDULES, id, caller, services);
    return jsonAnswer({ ...shown(item), cap });
  },

  'PUT /schedules/{id}': async (call, { caller, network, trust: { now } }, services) => {
    const { cap, name, version, ...recurrence } = await parsedBody(call, scheduleSchema);
    const message = valueOrRefusal(readCap(Buffer.from(cap)));
    valueOrRefusal(needsRole(caller, ['author'], message.sender));
    valueOrRefusal(await checkRecurring(cap, message, network, now));
    const saved = { ...recurrence, id: call.params.id ?? '', sender: message.sender, name, version, body: cap };
    const unsent = await unsentOf(saved.id, services);
    const complete = (item: StoredTemplate, before?: StoredSchedule): StoredSchedule => {
      const last = unsent && before?.last?.alertId === unsent ? undefined : before?.last;
      const hasGone = last?.outcome === 'sent' || last?.outcome === 'awaiting-approval';
      const nextAt = isoTime(nextTime(recurrence, now, hasGone ? Date.parse(last.at) : undefined));
      return { ...item, ...recurrence, nextAt, last };
    };
    return jsonAnswer(shown(await saveKept(SCHEDULES, saved, complete, caller, services)));
  },

  'DELETE /schedules/{id}': deleting(SCHEDULES),
});
