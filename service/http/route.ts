// What a route is given, and what a host must say of a request.
import type { Credential } from '../../core/access/caller.ts';
import { mapValues } from '../../store/schema.ts';
import type { Services } from '../../store/store.ts';
import { type Access, accessOf } from './access.ts';
import type { Answer } from './answer.ts';
import type { Charge } from './throttle.ts';

/** What the host's gateway knows of a request. No header or body can set any of it. */
export interface Arrival {
  /** The route that it matched: `GET /alerts/{id}`. */
  readonly route: string;
  /** The parts of the path that the route names, decoded. */
  readonly params: Readonly<Record<string, string | undefined>>;
  /** What the caller has proved to the gateway. */
  readonly credential?: Credential;
  readonly sourceIp?: string;
  /** What every path starts with, if anything: API Gateway's stage, as `/live`. */
  readonly base?: string;
}

export type Endpoint = (request: Request, arrival: Arrival) => Promise<Response>;

export interface OpenCall extends Arrival {
  readonly request: Request;
  /** As the caller wrote it. */
  readonly url: URL;
  readonly query: Readonly<Record<string, string | undefined>>;
  readonly charge: Charge;
}

export interface Call extends OpenCall {
  readonly credential: Credential;
}

/** A caller without a credential reaches only a route that says it is `open`. */
export type Route =
  | ((call: Call, services: Services) => Promise<Answer>)
  | { readonly open: (call: OpenCall, services: Services) => Promise<Answer> };

/** By method and path: `GET /alerts/{id}`. A last part such as `{file+}` takes the rest of the path. */
export type Routes = Readonly<Record<string, Route>>;

export type Accessed = (call: Call, access: Access, services: Services) => Promise<Answer>;

/** Routes that begin by finding out who is calling. */
export function withAccess(routes: Readonly<Record<string, Accessed>>): Routes {
  return mapValues(
    routes,
    (answer) => async (call: Call, services: Services) =>
      answer(call, await accessOf(call.credential, services), services),
  );
}
