// Every route of the API. The Lambdas, `cbc serve`, the local stack and the CDK stack all learn them here.
import type { Routes } from './http/route.ts';
import { MESSAGE_ROUTES, PREVIEW_ROUTES } from './intake/routes.ts';
import { QUERY_ROUTES } from './query/routes.ts';

/**
 * By the part that serves them. On AWS a part is a Lambda with instances and rights of its own, so a new one also needs
 * a file in lambdas/entry/, and a row in infra/functions.ts and infra/rights.ts.
 */
export const ROUTES = {
  submit: MESSAGE_ROUTES,
  preview: PREVIEW_ROUTES,
  status: { ...QUERY_ROUTES },
} as const satisfies Record<string, Routes>;

export type ApiPart = keyof typeof ROUTES;

export const API_PARTS = Object.keys(ROUTES) as readonly ApiPart[];

/** The route of Alerts, Updates and Cancels. No gateway throttles it, as none can tell a Cancel from a flood. */
export const MESSAGE_ROUTE = 'POST /alerts' satisfies keyof typeof MESSAGE_ROUTES;

/** The names of these parts' routes, or of all. */
export function routeNames(...parts: readonly ApiPart[]): string[] {
  return (parts.length > 0 ? parts : API_PARTS).flatMap((part) => Object.keys(ROUTES[part]));
}
