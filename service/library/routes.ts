// Templates and monthly tests.

import { admit } from '../../core/access/admission.ts';
import { needsRole } from '../../core/access/caller.ts';
import { readCap } from '../../core/cap/read.ts';
import { checkRecurring } from '../../core/library/recurring.ts';
import { nextTime, scheduleSchema } from '../../core/library/schedule.ts';
import { templateSchema } from '../../core/library/template.ts';
import { isoTime } from '../../core/words.ts';
import type { StoredSchedule, StoredTemplate } from '../../store/library.ts';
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
    const complete = (item: StoredTemplate, { last }: Partial<StoredSchedule> = {}): StoredSchedule => {
      const hasGone = last?.outcome === 'sent' || last?.outcome === 'awaiting-approval';
      const nextAt = isoTime(nextTime(recurrence, now, hasGone ? Date.parse(last.at) : undefined));
      return { ...item, ...recurrence, nextAt, last };
    };
    return jsonAnswer(shown(await saveKept(SCHEDULES, saved, complete, caller, services)));
  },

  'DELETE /schedules/{id}': deleting(SCHEDULES),
});
