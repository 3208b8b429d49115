// The ports that a network's peers need, each for those of the ranges in which such a peer lies.
import { readFileSync } from 'node:fs';
import { isIPv4 } from 'node:net';
import { join } from 'node:path';
import { readConfig } from '../core/network/read-config.ts';
import type { Mme, Pool } from '../core/policy/config.ts';
import { callbackPortOf, PROTOCOLS } from '../core/policy/protocols.ts';
import { contains } from './cidr.ts';
import type { Settings } from './settings.ts';

/** A security group takes this many rules each way. */
const MAX_RULES = 60;

export interface Opening {
  /** `call` is `in` by way of the load balancer: such a peer must be given one address of the CBC, for good. */
  readonly way: 'out' | 'in' | 'call';
  /** Of TCP. Security groups ignore the ports of SCTP. */
  readonly port: number | 'sctp';
  readonly range: string;
  readonly title: string;
}

/** With no `hosts`, it has a name and may be in any range. */
type Need = Pick<Opening, 'way' | 'port'> & { readonly hosts: readonly string[] };

function ofUrl(url: string, addresses: readonly string[] = []): Need {
  const { hostname, port, protocol } = new URL(url);
  const isAddress = isIPv4(hostname) || hostname.startsWith('[');
  return {
    way: 'out',
    port: Number(port || (protocol === 'https:' ? 443 : 80)),
    hosts: isAddress ? [hostname] : addresses,
  };
}

// An MME may send from an address that we have not yet sent to.
const ofMme = (hosts: readonly string[]): Need[] => [
  { way: 'out', port: 'sctp', hosts },
  { way: 'in', port: 'sctp', hosts },
];

function needsOf({ addresses: hosts, url = '', port, cbcPort, dialsIn }: Mme, pool: Pool): Need[] {
  if (pool.protocol === 'sbcap') return ofMme(hosts);
  if (pool.protocol === 'n50') {
    const amf = ofUrl(url, hosts);
    const back: Need = {
      way: 'in',
      port: callbackPortOf(pool),
      hosts: amf.hosts.length > 0 ? [...amf.hosts, ...hosts] : [],
    };
    return [amf, back, ...(pool.nrf ? [ofUrl(pool.nrf.url)] : [])];
  }
  const usual = PROTOCOLS[pool.protocol].port;
  const dialled: Need = { way: 'out', port: port ?? usual, hosts };
  const calling: Need = { way: 'call', port: cbcPort ?? usual, hosts };
  return pool.protocol === 'sabp' ? [dialled, calling] : [dialsIn ? calling : dialled];
}

/** Without the setting `network`, it is taken to have MMEs in every range, and nothing else. */
export function portsOf({ network, mmes: { ranges } }: Settings): { openings: Opening[]; problems: string[] } {
  const openings = new Map<string, Opening>();
  const problems = new Set<string>();
  function open({ way, port, hosts }: Need, title: string, who: string): void {
    const isIn = (range: string) => (host: string) => isIPv4(host) && contains(range, `${host}/32`);
    const own = ranges.filter((range) => hosts.length === 0 || hosts.some(isIn(range)));
    if (own.length === 0) problems.add(`mmes.ranges: none holds ${hosts[0]}, which ${who} needs; add its IPv4 range`);
    if (port === 0) problems.add(`network: ${who} has the callbackPort 0, which cannot be opened; give it a number`);
    for (const range of own) openings.set(`${way} ${port} ${range}`, { way, port, range, title });
  }

  if (!network) for (const need of ofMme([])) open(need, PROTOCOLS.sbcap.title, 'the network');
  for (const pool of network ? poolsIn(network, problems) : []) {
    for (const need of pool.mmes.flatMap((peer) => needsOf(peer, pool))) {
      open(need, PROTOCOLS[pool.protocol].title, `pool ${pool.name}`);
    }
  }
  // Each range also takes a rule for ICMP, and the way out has one for AWS.
  const count = (isOut: boolean): number =>
    [...openings.values()].filter(({ way }) => (way === 'out') === isOut).length;
  const most = Math.max(count(true) + 1, count(false) + ranges.length);
  if (most > MAX_RULES)
    problems.add(`mmes.ranges: they need ${most} rules, and a security group takes ${MAX_RULES}; merge them`);
  return { openings: [...openings.values()], problems: [...problems] };
}

function poolsIn(folder: string, problems: Set<string>): readonly Pool[] {
  let bytes: Buffer;
  try {
    bytes = readFileSync(join(folder, 'network.json'));
  } catch {
    problems.add(`network: ${folder} has no network.json that can be read; give the path of your network folder`);
    return [];
  }
  const config = readConfig(bytes);
  for (const { message } of config.ok ? [] : config.problems) problems.add(`network: network.json: ${message}`);
  return config.ok ? config.value.pools : [];
}
