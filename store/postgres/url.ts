// libpq's URL, which may list several hosts. `pg` reads one with a single host.

export interface DatabaseUrl {
  readonly hosts: readonly Host[];
  readonly schema: string;
}

export interface Host {
  /** For messages: it holds no password. */
  readonly name: string;
  readonly connectionString: string;
}

const FORM = 'postgres://USER:PASSWORD@HOST:PORT,HOST:PORT/DATABASE';

/** No error repeats the URL, which may hold a password. */
export function readDatabaseUrl(url: string): DatabaseUrl {
  const parts = /^postgres(?:ql)?:\/\/([^/?#]*@)?([^/?#]*)(\/[^?#@]*)?(?:\?(.*))?$/.exec(url);
  if (!parts) throw new Error(`the database's URL must have the form ${FORM}, with any / ? # in a password %-encoded`);
  const [, user = '', list = '', path = '/', query] = parts;
  const parameters = new URLSearchParams(query);
  const schema = parameters.get('schema') ?? 'cbc';
  if (!/^[a-z_][a-z0-9_]{0,62}$/.test(schema)) {
    throw new Error(
      "the schema in the database's URL must be lower-case letters, digits and _, and start with no digit",
    );
  }
  const hosts = list.split(',').map((host) => {
    const [, address, port = '5432'] = /^(\[[\da-f:.]+\]|[\w.%-]*)(?::(\d{1,5}))?$/i.exec(host) ?? [];
    const isNamed = address || (list === '' && parameters.has('host'));
    if (!isNamed || Number(port) < 1 || Number(port) > 65_535) {
      throw new Error(`the database's URL must name each host, as in ${FORM}, or a socket's folder, as ?host=FOLDER`);
    }
    return {
      name: parameters.get('host') ?? `${address}:${port}`,
      connectionString: `postgres://${user}${host}${path}?${parameters}`,
    };
  });
  return { hosts, schema };
}
