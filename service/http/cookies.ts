// Cookies that no script can read, and that no other site's request carries unless it is a plain link.
import { generateCookie } from 'hono/cookie';
import { parse } from 'hono/utils/cookie';
import type { OpenCall } from './route.ts';

type Purpose = 'session' | 'sign-in';

/** `__Host-` keeps a sibling domain from setting it. On loopback the port keeps two stacks apart. */
function nameOf(purpose: Purpose, { protocol, port }: URL): string {
  return protocol === 'https:' ? `__Host-cbc-${purpose}` : `cbc-${purpose}-${port}`;
}

export function cookieOf(purpose: Purpose, { request, url }: Pick<OpenCall, 'request' | 'url'>): string | undefined {
  const name = nameOf(purpose, url);
  return parse(request.headers.get('cookie') ?? '', name)[name] || undefined;
}

/** The value of a Set-Cookie header. With no `value`, it removes the cookie. */
export function setCookie(purpose: Purpose, { url }: Pick<OpenCall, 'url'>, value = '', seconds = 0): string {
  const options = { path: '/', httpOnly: true, sameSite: 'Lax', secure: url.protocol === 'https:' } as const;
  return generateCookie(nameOf(purpose, url), value, { ...options, maxAge: Math.floor(seconds) });
}
