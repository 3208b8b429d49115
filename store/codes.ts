// Claims on message codes: an item for each identifier and code.
import { type CodeChoice, type CodeClaim, type CodeRange, chooseCode, hasRested } from '../core/cbs/codes.ts';
import { type BroadcastId, codeOf, updateOf } from '../core/cbs/serial.ts';
import type { Key, Stored, Table } from './table.ts';

export type Claimant = Pick<CodeClaim, 'messageId' | 'alertId' | 'owner' | 'claimedAt'>;

export interface Codes {
  /** Nothing, when every code belongs to an open alert. */
  claim(claimant: Claimant, range: CodeRange): Promise<CodeChoice | undefined>;
  /** The alert that has a broadcast's code, or had it last. */
  holder(id: BroadcastId): Promise<string | undefined>;
  /**
   * For one sweep. What it gives starts the rest of an alert's codes, but for any claimed since `claimedBefore`, and
   * forgets those that have rested. It reads each identifier's claims once, however many alerts it is given.
   */
  releaser(claimedBefore: number, now: number): (release: Release) => Promise<void>;
}

export interface Release {
  readonly alertId: string;
  readonly messageIds: readonly number[];
  /** The highest serial number that was used of each code. */
  readonly used: readonly BroadcastId[];
}

/** The claims of one identifier, by their codes. */
interface Claims {
  readonly readAt: number;
  readonly rows: Map<number, Stored<CodeClaim>>;
}

/** So much shorter than a rest that a code which has come free since has rested less than the one that is taken. */
const REMEMBERED_MS = 600_000;
const MAX_RACES = 100;

export function codes(table: Table): Codes {
  const partition = (messageId: number): string => `code#${messageId}`;
  const keyOf = ({ messageId, code }: Pick<CodeClaim, 'messageId' | 'code'>): Key => ({
    pk: partition(messageId),
    sk: String(code).padStart(4, '0'),
  });

  // When an identifier is crowded, to read its thousand claims would be most of each alert's time. A claim that was
  // chosen by stale ones fails its condition, and they are read again.
  const remembered = new Map<number, Claims>();

  async function read(messageId: number, readAt: number): Promise<Claims> {
    const rows = await table.query<CodeClaim>(partition(messageId));
    const claims = { readAt, rows: new Map(rows.map((row) => [row.value.code, row])) };
    remembered.set(messageId, claims);
    return claims;
  }

  async function claimAmong(
    { rows }: Claims,
    claimant: Claimant,
    range: CodeRange,
  ): Promise<CodeChoice | 'raced' | undefined> {
    const claims = Array.from(rows.values(), ({ value }) => value);
    const own = claims.find(({ owner, restingSince }) => owner === claimant.owner && restingSince === undefined);
    if (own) return { code: own.code, update: own.nextUpdate, early: false };
    const choice = chooseCode(claimant.owner, claims, range, claimant.claimedAt);
    if (!choice) return undefined;
    const claim: CodeClaim = { ...claimant, code: choice.code, nextUpdate: choice.update };
    const stored = await table.put(keyOf(claim), claim, rows.get(choice.code));
    if (stored) rows.set(choice.code, stored);
    return stored ? choice : 'raced';
  }

  return {
    async claim(claimant, range) {
      const { messageId, owner, claimedAt } = claimant;
      const known = remembered.get(messageId);
      const isOwn = ({ value }: Stored<CodeClaim>): boolean => value.owner === owner;
      // Most codes have no claim, and then one write is all. Only a fresh read may say that there is none, or one already.
      const isOfUse = known && claimedAt - known.readAt < REMEMBERED_MS && !known.rows.values().some(isOwn);
      const hopeful = await claimAmong(isOfUse ? known : { readAt: 0, rows: new Map() }, claimant, range);
      if (hopeful && hopeful !== 'raced') return hopeful;

      for (let race = 0; race < MAX_RACES; race++) {
        const choice = await claimAmong(await read(messageId, claimedAt), claimant, range);
        if (choice !== 'raced') return choice;
      }
      throw new Error(`other alerts keep taking the codes of identifier ${messageId} first`);
    },

    async holder({ messageId, serial }) {
      return (await table.get<CodeClaim>(keyOf({ messageId, code: codeOf(serial) })))?.value.alertId;
    },

    releaser(claimedBefore, now) {
      const unrested = new Map<number, Promise<Stored<CodeClaim>[]>>();
      async function forgetRested(messageId: number): Promise<Stored<CodeClaim>[]> {
        const rows = await table.query<CodeClaim>(partition(messageId));
        // So that the next to want such a code gets it in one write.
        for (const row of rows) if (hasRested(row.value, now)) await table.delete(keyOf(row.value), row);
        return rows.filter(({ value }) => !hasRested(value, now));
      }
      return async ({ alertId, messageIds, used }) => {
        for (const messageId of new Set([...messageIds, ...used.map((id) => id.messageId)])) {
          if (!unrested.has(messageId)) unrested.set(messageId, forgetRested(messageId));
          for (const row of (await unrested.get(messageId)) ?? []) {
            const claim = row.value;
            if (claim.alertId !== alertId || claim.claimedAt >= claimedBefore) continue;
            const highest = used.find((id) => id.messageId === messageId && codeOf(id.serial) === claim.code);
            const nextUpdate = highest ? updateOf(highest.serial) + 1 : claim.nextUpdate;
            await table.put(keyOf(claim), { ...claim, nextUpdate, restingSince: now }, row);
          }
        }
      };
    },
  };
}
