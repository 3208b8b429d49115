// Every route of the API. The Lambdas, `cbc serve`, the local stack and the CDK stack all learn them here.
import { APPROVAL_ROUTES, DECISION_ROUTES } from './approval/routes.ts';
import { EVIDENCE_ROUTES } from './evidence/routes.ts';
import type { Routes } from './http/route.ts';
import { MESSAGE_ROUTES, PREVIEW_ROUTES } from './intake/routes.ts';
import { LIBRARY_ROUTES } from './library/routes.ts';
import { DRAFTING_ROUTES, MAP_ROUTES } from './map/routes.ts';
import { OPERATOR_ROUTES } from './operate/routes.ts';
import { QUERY_ROUTES } from './query/routes.ts';
import { SESSION_ROUTES } from './session/routes.ts';

/**
 * By the part that serves them. On AWS a part is a Lambda with instances and rights of its own, so a new one also needs
 * a file in lambdas/entry/, and a row in infra/functions.ts and infra/rights.ts.
 */
export const ROUTES = {
  submit: { ...MESSAGE_ROUTES, ...DECISION_ROUTES, ...OPERATOR_ROUTES },
  preview: { ...PREVIEW_ROUTES, ...DRAFTING_ROUTES },
  status: { ...QUERY_ROUTES, ...APPROVAL_ROUTES, ...MAP_ROUTES, ...EVIDENCE_ROUTES },
  people: { ...SESSION_ROUTES, ...LIBRARY_ROUTES },
} as const satisfies Record<string, Routes>;

export type ApiPart = keyof typeof ROUTES;

export const API_PARTS = Object.keys(ROUTES) as readonly ApiPart[];

/** The route of Alerts, Updates and Cancels. No gateway throttles it, as none can tell a Cancel from a flood. */
export const MESSAGE_ROUTE = 'POST /alerts' satisfies keyof typeof MESSAGE_ROUTES;

/** The names of these parts' routes, or of all. */
export function routeNames(...parts: readonly ApiPart[]): string[] {
  return (parts.length > 0 ? parts : API_PARTS).flatMap((part) => Object.keys(ROUTES[part]));
}
