// A pool of `network.json`: the peers that serve some ground, and the protocol that they speak.
import * as z from 'zod';
import { RATS } from '../cells/generations.ts';
import { CAPABILITIES } from './capabilities.ts';
import { PROTOCOL_NAMES, PROTOCOLS, type Protocol, type ProtocolFacts } from './protocols.ts';

export const nameSchema = z
  .string()
  .regex(/^[A-Za-z0-9][\w.-]{0,62}$/, 'use up to 63 letters, digits, dots, dashes and underscores')
  .describe('Unique among its kind: up to 63 letters, digits, dots, dashes and underscores');

const apiRoot = z
  .url({ protocol: /^https?$/ })
  .refine((url) => !/^\w+:\/\/[^/?#]*@|[?#]/.test(url), 'give an address with no user, password, query or fragment');

const peer = z.strictObject({
  name: nameSchema,
  addresses: z
    .array(z.union([z.ipv4(), z.ipv6()], 'give an IPv4 or IPv6 address'))
    .default([])
    .describe("The peer's IPv4 or IPv6 addresses. Only an AMF may have none"),
  port: z.int().min(1).max(65_535).optional().describe("Where it listens, if not on its protocol's own port"),
  url: apiRoot.optional().describe("An AMF's API root, as in https://amf-1.example.org"),
  dialsIn: z.boolean().optional().describe('A BSC that dials the CBC, and is never dialled'),
  cbcPort: z
    .int()
    .min(1)
    .max(65_535)
    .optional()
    .describe("Where a BSC or RNC calls the CBC, if not on its protocol's own port"),
});

const written = z.strictObject({
  name: nameSchema,
  protocol: z
    .enum(PROTOCOL_NAMES)
    .default('sbcap')
    .describe('sbcap for MMEs, n50 for AMFs, cbsp for BSCs, sabp for RNCs'),
  rat: z.enum(RATS).optional().describe("Its cells' radio. The protocol settles it, but sbcap may have nr for lte"),
  gnbIdBits: z
    .int()
    .min(22)
    .max(32)
    .optional()
    .describe('How many leading bits of an NR cell identity name its gNB; 24 unless given'),
  maxCellsPerRequest: z.int().min(1).max(65_535).optional().describe('In the place of the setting, for this pool'),
  indications: z
    .boolean()
    .optional()
    .describe('Whether its peers are asked which cells broadcast, whatever the setting or an alert says'),
  singleConnector: z
    .boolean()
    .optional()
    .describe('Its peers take one association and close any other, so the connectors take turns'),
  periodEncoding: z
    .enum(['standard', 'plain'])
    .optional()
    .describe('How its BSCs read a repetition period. osmo-bsc needs plain'),
  keepAliveSeconds: z
    .int()
    .min(1)
    .max(120)
    .optional()
    .describe('How often its BSCs are asked if they are alive; 10 unless given'),
  callbackPort: z
    .int()
    .min(0)
    .max(65_535)
    .optional()
    .describe('Where each connector takes the calls of its AMFs; 29518 unless given, and any free port for 0'),
  nrf: z
    .strictObject({
      url: apiRoot.describe("The NRF's API root, as in https://nrf.example.org"),
      nfInstanceId: z.uuid('give a UUID').describe('The identity by which the NRF knows this CBC'),
    })
    .optional()
    .describe('Where OAuth 2 tokens for its AMFs come from. Without it, none is sent'),
  trackingAreas: z
    .array(z.string())
    .min(1)
    .describe('Each as MCC-MNC-TAC in decimal, and in one pool only; or location areas as MCC-MNC-LAC'),
  mmes: z.array(peer).min(1).optional().describe('The peers that all serve these areas'),
  peers: z.array(peer).min(1).optional().describe('Another name for mmes'),
});

type Written = z.output<typeof written>;
type Peer = z.output<typeof peer>;
type Fault = readonly [path: PropertyKey[], input: unknown, remedy: string];

/** The keys that mean something to some protocols only. */
const POOL_KEYS: Partial<Record<keyof Written, readonly Protocol[]>> = {
  indications: ['sbcap', 'n50'],
  periodEncoding: ['cbsp'],
  keepAliveSeconds: ['cbsp'],
  callbackPort: ['n50'],
  nrf: ['n50'],
};
const PEER_KEYS: Partial<Record<keyof Peer, readonly Protocol[]>> = {
  port: ['sbcap', 'cbsp', 'sabp'],
  url: ['n50'],
  dialsIn: ['cbsp'],
  cbcPort: ['cbsp', 'sabp'],
};

function* strayKeys(given: object, keys: typeof POOL_KEYS | typeof PEER_KEYS, protocol: Protocol): Generator<Fault> {
  for (const [key, protocols] of Object.entries(keys)) {
    const value: unknown = Reflect.get(given, key);
    if (value === undefined || protocols.includes(protocol)) continue;
    yield [[key], value, `it is for the protocol ${protocols.join(' or ')}, and this pool's is ${protocol}; remove it`];
  }
}

function* peerFaults(given: Peer, protocol: Protocol): Generator<Fault> {
  yield* strayKeys(given, PEER_KEYS, protocol);
  if (protocol === 'n50') {
    if (!given.url) yield [['url'], undefined, "give the AMF's API root, as in https://amf-1.example.org"];
  } else if (given.addresses.length === 0) {
    yield [
      ['addresses'],
      undefined,
      `give a list of the ${CAPABILITIES[protocol].peerName}'s IP addresses, with at least 1`,
    ];
  }
}

function* poolFaults(pool: Written): Generator<Fault> {
  const { protocol, rat, mmes, peers } = pool;
  const { rats }: ProtocolFacts = PROTOCOLS[protocol];
  const kind = CAPABILITIES[protocol].peerName;
  if (rat && !rats.includes(rat)) {
    const fitting = PROTOCOL_NAMES.filter((name) => PROTOCOLS[name].rats.some((one) => one === rat));
    yield [['rat'], rat, `${protocol} reaches ${rats.join(' or ')} cells; give the protocol ${fitting.join(' or ')}`];
  }
  yield* strayKeys(pool, POOL_KEYS, protocol);
  if (mmes && peers) yield [['peers'], peers, 'it is another name for mmes, so give only one of the two'];
  if (!mmes && !peers) yield [['mmes'], undefined, `give a list of the pool's ${kind}s, as mmes or as peers`];
  for (const [i, given] of (mmes ?? peers ?? []).entries()) {
    for (const [path, ...rest] of peerFaults(given, protocol)) yield [[mmes ? 'mmes' : 'peers', i, ...path], ...rest];
  }
}

/** What comes out can be read again, as a stored network's is. */
export const poolSchema = written
  .superRefine((pool, context) => {
    for (const [path, input, message] of poolFaults(pool))
      context.issues.push({ code: 'custom', path, input, message });
  })
  .transform(({ rat, peers, mmes, ...pool }) => ({
    ...pool,
    rat: rat ?? PROTOCOLS[pool.protocol].rats[0],
    mmes: mmes ?? peers ?? [],
  }));
