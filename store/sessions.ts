// Who is signed in. Only a token's digest is kept, so that whoever reads the table cannot pass for anybody.
import { createHash, randomBytes } from 'node:crypto';
import type { Session } from '../core/access/session.ts';
import { shelf } from './shelf.ts';
import type { Table } from './table.ts';

export interface Sessions {
  /** Gives the token. */
  open(session: Session): Promise<string>;
  find(token: string, now: number): Promise<Session | undefined>;
  close(token: string): Promise<void>;
  forgetExpired(now: number): Promise<void>;
}

export function sessions(table: Table): Sessions {
  const items = shelf<Session>(table, 'sessions');
  const idOf = (token: string): string => createHash('sha256').update(token).digest('hex');
  return {
    async open(session) {
      const token = randomBytes(32).toString('base64url');
      await items.put(idOf(token), session, undefined);
      return token;
    },

    async find(token, now) {
      const session = (await items.get(idOf(token)))?.value;
      return session && session.expiresAt > now ? session : undefined;
    },

    async close(token) {
      const stored = await items.get(idOf(token));
      if (stored) await items.remove(idOf(token), stored);
    },

    async forgetExpired(now) {
      for (const item of await items.all()) if (item.value.expiresAt <= now) await items.remove(item.id, item);
    },
  };
}
