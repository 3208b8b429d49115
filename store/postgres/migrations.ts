// The schema, as the steps that build it. A step that has been released is never changed: add another.
import type pg from 'pg';

/** Keys sort by their bytes, as DynamoDB's do. `json` keeps any text, where `jsonb` refuses U+0000. */
const itemTable = (name: string): string => `
  CREATE TABLE ${name} (
    pk text COLLATE "C", sk text COLLATE "C", etag text NOT NULL, format integer NOT NULL, value json NOT NULL,
    list text COLLATE "C", place text COLLATE "C",
    PRIMARY KEY (pk, sk)
  );`;

const STEPS: readonly string[] = [
  `${['alerts', 'state', 'network', 'blobs', 'audit'].map(itemTable).join('')}
  CREATE INDEX ON alerts (list, place) WHERE list IS NOT NULL;
  ALTER TABLE blobs ALTER value SET STORAGE EXTERNAL;
  CREATE TABLE jobs (
    id bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, queue text NOT NULL, body text NOT NULL,
    sent_at timestamptz NOT NULL DEFAULT now(), visible_at timestamptz NOT NULL, receive_count integer NOT NULL DEFAULT 0
  );
  CREATE INDEX ON jobs (queue, visible_at);`,
];

/** Any number of instances may call it at once. One that finds the schema up to date writes nothing. */
export async function migrate(client: pg.Client, schema: string, steps = STEPS): Promise<void> {
  if ((await versionOf(client, schema, steps.length)) === steps.length) return;
  // Taken before the transaction begins, which then sees what the last holder made. If a step fails, the caller hangs up.
  await client.query('SELECT pg_advisory_lock(hashtext($1))', [`cbc ${schema}`]);
  const version = await versionOf(client, schema, steps.length);
  // To create a schema takes a right that the user need not have if it is there, even with IF NOT EXISTS.
  const { rowCount } = await client.query('SELECT FROM pg_namespace WHERE nspname = $1', [schema]);
  if (version < steps.length) {
    await client.query(`
      BEGIN;
      ${rowCount ? '' : `CREATE SCHEMA "${schema}";`}
      SET LOCAL search_path = "${schema}";
      CREATE TABLE IF NOT EXISTS migrations (version integer PRIMARY KEY, at timestamptz NOT NULL DEFAULT now());
      ${steps.slice(version).join(';')};
      INSERT INTO migrations VALUES (${steps.length});
      COMMIT`);
  }
  await client.query('SELECT pg_advisory_unlock_all()');
}

async function versionOf(client: pg.Client, schema: string, known: number): Promise<number> {
  const tables = await client.query("SELECT FROM pg_tables WHERE schemaname = $1 AND tablename = 'migrations'", [
    schema,
  ]);
  if (!tables.rowCount) return 0;
  const { rows } = await client.query<{ version: number }>(
    `SELECT max(version) AS version FROM "${schema}".migrations`,
  );
  const version = rows[0]?.version ?? 0;
  if (version <= known) return version;
  throw new Error(
    `the schema ${schema} has version ${version}, and this release knows ${known}; run the release that made it`,
  );
}
