// The web console's files. They hold nothing of any network, so anybody may fetch them.
import { extname } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { quote } from '../../core/problem.ts';
import type { Services } from '../../store/store.ts';
import { type Answer, RequestError } from '../http/answer.ts';
import type { OpenCall, Routes } from '../http/route.ts';

/** By name. */
export type WebFiles = ReadonlyMap<string, Uint8Array>;

export const WEB_ROUTE_NAMES = ['GET /app', 'GET /app/{file+}'] as const;

const PAGE = 'index.html';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** MapLibre's icons are `data:` images. The only other origin is that of the operator's own tiles, if any are set. */
function policyOf(tiles: string | undefined): string {
  const origin = tiles && URL.canParse(tiles) ? ` ${new URL(tiles).origin}` : '';
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "worker-src 'self'",
    `img-src 'self' data:${origin}`,
    `connect-src 'self'${origin}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/** While the store is down the page is served all the same, and says so itself. */
async function tilesOf({ store }: Services): Promise<string | undefined> {
  const network = await store.networks.current().catch(() => undefined);
  return network?.config.map?.tiles?.url;
}

/** `load` is called at the first request, and again only if it failed. */
export function webRoutes(load: () => Promise<WebFiles>): Routes {
  let loading: Promise<WebFiles> | undefined;
  const zipped = new Map<string, Uint8Array>();

  async function serve(name: string, { request }: OpenCall, services: Services): Promise<Answer> {
    loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    });
    const plain = (await loading).get(name);
    if (!plain) throw new RequestError(404, 'not-found', `the console has no file ${quote(name)}; reload its page`);
    const takesGzip = /\bgzip\b(?!;\s*q=0(?![.\d]*[1-9]))/.test(request.headers.get('accept-encoding') ?? '');
    if (takesGzip && !zipped.has(name)) zipped.set(name, await promisify(gzip)(plain));
    const headers = {
      'content-type': TYPES[extname(name)] ?? 'application/octet-stream',
      'content-security-policy': policyOf(name === PAGE ? await tilesOf(services) : undefined),
      'cache-control': name === PAGE ? 'no-cache' : 'max-age=31536000, immutable',
      'cross-origin-opener-policy': 'same-origin',
      'referrer-policy': 'same-origin',
      vary: 'accept-encoding',
      ...(takesGzip && { 'content-encoding': 'gzip' }),
    };
    return { statusCode: 200, headers, bytes: takesGzip ? zipped.get(name) : plain };
  }

  return {
    'GET /app': {
      // The page's links are relative, so it must be under /app/. A gateway that drops the last slash cannot make this loop.
      open: async (call, services) =>
        call.url.pathname.endsWith('/')
          ? serve(PAGE, call, services)
          : { statusCode: 302, headers: { location: `app/${PAGE}${call.url.search}` } },
    },
    'GET /app/{file+}': { open: (call, services) => serve(call.params.file ?? '', call, services) },
  } satisfies Record<(typeof WEB_ROUTE_NAMES)[number], Routes[string]>;
}
