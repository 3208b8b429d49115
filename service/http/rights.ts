// The roles, any of which lets a person call a route. A route then checks the role for the sender that it is about.
// test/service/session.test.ts fails for a route that is not here, and until it is, only an operator may call it.
import type { Role } from '../../core/policy/people.ts';

const VIEWER: readonly Role[] = ['viewer'];
const AUTHOR: readonly Role[] = ['author'];
const APPROVER: readonly Role[] = ['approver'];
const OPERATOR: readonly Role[] = ['operator'];
/** Each of them may cancel. Only an author may put text on air. */
const ON_DUTY: readonly Role[] = ['author', 'approver', 'operator'];

export const RIGHTS: Readonly<Record<string, readonly Role[] | 'open'>> = {
  'GET /session': 'open',
  'DELETE /session': 'open',
  'POST /session/example': 'open',
  'GET /session/start': 'open',
  'GET /session/callback': 'open',

  'POST /alerts': ON_DUTY,
  'POST /alerts/preview': VIEWER,
  'GET /alerts': VIEWER,
  'GET /alerts/{id}': VIEWER,
  'GET /alerts/{id}/events': VIEWER,
  'GET /alerts/{id}/messages/{digest}': VIEWER,
  'GET /alerts/{id}/coverage': VIEWER,
  'GET /alerts/{id}/report': VIEWER,
  'GET /alerts/{id}/cells/{cell}': VIEWER,
  'GET /cells/{cell}': VIEWER,

  'GET /approvals': VIEWER,
  'GET /approvals/{id}': VIEWER,
  'POST /approvals/{id}/approve': APPROVER,
  'POST /approvals/{id}/send-back': APPROVER,
  'POST /approvals/{id}/withdraw': ['author', 'operator'],

  'GET /rules': VIEWER,
  'GET /map': VIEWER,
  'GET /map/areas': VIEWER,
  'GET /map/search': VIEWER,
  'GET /map/cells/{z}/{x}/{y}': VIEWER,
  'POST /map/reach': VIEWER,
  'POST /messages/read': VIEWER,

  'GET /templates': VIEWER,
  'GET /templates/{id}': VIEWER,
  'PUT /templates/{id}': AUTHOR,
  'DELETE /templates/{id}': AUTHOR,
  'GET /schedules': VIEWER,
  'GET /schedules/{id}': VIEWER,
  'PUT /schedules/{id}': AUTHOR,
  'DELETE /schedules/{id}': AUTHOR,

  'GET /actions': OPERATOR,
  'GET /refusals': OPERATOR,
  'GET /network': OPERATOR,
  'POST /alerts/{id}/close': OPERATOR,
  'POST /network/peers/{name}/drain': OPERATOR,
  'POST /network/peers/{name}/resume': OPERATOR,
  'POST /network/peers/{name}/probe': OPERATOR,
  'GET /network/peers/{name}/probe': OPERATOR,
  'POST /network/alarms/acknowledge': OPERATOR,
};

/** Whether it needs no credential. */
export const isOpen = (route: string): boolean => RIGHTS[route] === 'open';
