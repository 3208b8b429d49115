// Reads all that a store holds while the CBC works on.
//
// DynamoDB gives no snapshot. So what is written last is read first, and every item that is found has all that came
// before it. The worst that a restored CBC can meet is then what a crash leaves, which the sweep finishes.
import type { TableName } from '../schema.ts';
import type { Backend } from '../store.ts';
import type { Copy, Key, Table } from '../table.ts';
import type { Item } from './file.ts';

/** An item is read in the first pass over its table whose pattern fits its `pk/sk`, with `/body` after it if it has one. */
const PASSES: readonly (readonly [TableName, RegExp])[] = [
  ['state', /^(told#|unposted\/)/],
  ['state', /^delivery#/],
  ['state', /^/],
  // Markers and recent approvals are also taken away, after a write elsewhere.
  ['alerts', /^(entry#|open\/|approvals\/)/],
  ['audit', /^/],
  ['alerts', /^thread#.*\/body$/],
  ['alerts', /^/],
  ['network', /^network\//],
  ['network', /^/],
  ['blobs', /^/],
];

/** These tell of processes, and who is signed in to them. A session that has since been closed must not come back. */
const LEFT_OUT = /^(connectors\/|leases\/|hand-overs\/|sessions\/|waiting\/|rate#|unused-blobs\/|restore\/)/;

export async function* everythingIn(tables: Backend['tables']): AsyncGenerator<Item> {
  for (const pass of PASSES) {
    const [table] = pass;
    const isDue = ({ pk, sk, value }: Copy): boolean => {
      const path = `${pk}/${sk}${'body' in value ? '/body' : ''}`;
      return !LEFT_OUT.test(path) && PASSES.find(([name, pattern]) => name === table && pattern.test(path)) === pass;
    };
    for await (const item of itemsOf(tables[table])) if (isDue(item)) yield { ...item, table };
  }
}

export async function* itemsOf(table: Table): AsyncGenerator<Copy> {
  let after: Key | undefined;
  do {
    const { items, next } = await table.scan(after);
    yield* items;
    after = next;
  } while (after);
}
