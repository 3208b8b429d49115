// The rules of network.json that span several keys.
import { byRat, GENERATIONS, RATS } from '../cells/generations.ts';
import { formatTai, MOST_PARTS, parseTai } from '../cells/ids.ts';
import { CAPABILITIES } from '../policy/capabilities.ts';
import type { NetworkConfig, Operator, Sender } from '../policy/config.ts';
import { PROTOCOLS } from '../policy/protocols.ts';
import { type Problem, quote } from '../problem.ts';
import { principalOf } from '../trust/role.ts';
import { approverWarnings, peopleProblems } from './people.ts';

type Entry = readonly [key: string, value: string];

function duplicates(entries: readonly Entry[], remedy: string): Problem[] {
  const firstKeys = new Map<string, string>();
  return entries.flatMap(([key, value]) => {
    const first = firstKeys.get(value);
    if (first === undefined) firstKeys.set(value, key);
    return first ? [{ code: 'duplicate', message: `${key}: ${quote(value)} is also at ${first}; ${remedy}` }] : [];
  });
}

function trackingAreaProblems({ pools }: NetworkConfig): Problem[] {
  const problems: Problem[] = [];
  // Areas of different generations may have one number.
  const entries = byRat((): Entry[] => []);
  pools.forEach(({ rat, gnbIdBits, trackingAreas }, p) => {
    const { area, areaCode, areaBits, hasLocationAreas } = GENERATIONS[rat];
    if (rat !== 'nr' && gnbIdBits !== undefined) {
      const message = `pools[${p}].gnbIdBits: a pool of ${rat.toUpperCase()} cells has no gNBs; remove this key, or add "rat": "nr"`;
      problems.push({ code: 'bad-value', message });
    }
    const own = trackingAreas.flatMap((text, t): Entry[] => {
      const key = `pools[${p}].trackingAreas[${t}]`;
      const tai = parseTai(text, rat);
      if (tai !== undefined) return [[key, formatTai(tai)]];
      const message = `${key}: ${quote(text)} is not a ${area}; write MCC-MNC-${areaCode} in decimal, as in 293-41-100, with a ${areaCode} of at most ${2 ** areaBits - 1}`;
      problems.push({ code: 'bad-value', message });
      return [];
    });
    if (hasLocationAreas) problems.push(...duplicates(own, 'list a location area once in a pool'));
    for (const entry of own) entries[rat].push(entry);
  });
  const spanning = RATS.flatMap((rat) =>
    GENERATIONS[rat].hasLocationAreas
      ? splitTooFinely(entries[rat])
      : duplicates(entries[rat], 'list a tracking area once, in the one pool that serves it'),
  );
  return [...problems, ...spanning];
}

function splitTooFinely(entries: readonly Entry[]): Problem[] {
  return Array.from(Map.groupBy(entries, ([, area]) => area)).flatMap(([area, { [MOST_PARTS]: beyond }]) => {
    const message = `${beyond?.[0]}: location area ${area} is split among too many pools; ${MOST_PARTS} may share one`;
    return beyond ? [{ code: 'bad-value', message }] : [];
  });
}

function nameProblems({ pools, senders }: NetworkConfig): Problem[] {
  const poolNames = pools.map(({ name }, p): Entry => [`pools[${p}].name`, name]);
  const mmeNames = pools.flatMap(({ mmes }, p) =>
    mmes.map(({ name }, m): Entry => [`pools[${p}].mmes[${m}].name`, name]),
  );
  const kinds = [...new Set(pools.map(({ protocol }) => CAPABILITIES[protocol].peerName))];
  const senderNames = senders.map(({ sender }, s): Entry => [`senders[${s}].sender`, sender]);
  return [
    ...duplicates(poolNames, 'give each pool a name of its own'),
    ...duplicates(mmeNames, `give each ${kinds.join(' and ')} a name of its own`),
    ...duplicates(senderNames, 'list each sender once'),
    ...senderNames
      .filter(([, sender]) => sender !== sender.trim())
      .map(([key, sender]) => ({
        code: 'bad-value',
        message: `${key}: ${quote(sender)} would match no alert; remove the white space around it`,
      })),
  ];
}

/** A BSC says nothing of who it is. */
function callerProblems({ pools }: NetworkConfig): Problem[] {
  const callers = pools.flatMap(({ mmes }, p) =>
    mmes.flatMap(({ dialsIn, addresses, cbcPort = PROTOCOLS.cbsp.port }, m) =>
      dialsIn ? addresses.map((address): Entry => [`pools[${p}].mmes[${m}]`, `${address} to port ${cbcPort}`]) : [],
    ),
  );
  return duplicates(callers, 'BSCs that dial in are told apart by address, so give one another cbcPort');
}

function credentialsOf({ certificates = [], roles = [] }: Sender | Operator, key: string): Entry[] {
  return [
    ...certificates.map((fingerprint, i): Entry => [`${key}.certificates[${i}]`, fingerprint]),
    ...roles.map((arn, i): Entry => [`${key}.roles[${i}]`, principalOf(arn) ?? arn]),
  ];
}

/** Senders may share a credential, as when one system sends for several. An operator's would make each an operator. */
function operatorProblems({ senders, operators = [] }: NetworkConfig): Problem[] {
  const ofSenders = senders.flatMap((sender, s) => credentialsOf(sender, `senders[${s}]`));
  const ofOperators = operators.map((operator, o) => credentialsOf(operator, `operators[${o}]`));
  const distinct = [...new Map(ofSenders.map((entry) => [entry[1], entry])).values()];
  return [
    ...duplicates(
      operators.map(({ name }, o): Entry => [`operators[${o}].name`, name]),
      'give each operator a name of its own',
    ),
    ...duplicates([...distinct, ...ofOperators.flat()], "list an operator's credential once, and for nobody else"),
    ...ofOperators.flatMap((entries, o) =>
      entries.length > 0 ? [] : [{ code: 'missing-key', message: `operators[${o}] needs certificates or roles` }],
    ),
  ];
}

export function brokenRules(config: NetworkConfig): Problem[] {
  return [
    ...nameProblems(config),
    ...trackingAreaProblems(config),
    ...callerProblems(config),
    ...operatorProblems(config),
    ...peopleProblems(config),
  ];
}

/** What is no matter on the local stack, which asks for no credential, but is in a deployment. */
export function deploymentWarnings(config: NetworkConfig): Problem[] {
  const { senders, operators = [], people = [] } = config;
  const warnings = senders.flatMap((sender, s) => {
    const message = `senders[${s}] has no certificates or roles, so only an operator can send as ${quote(sender.sender)}`;
    const hasAuthors = people.some(
      (grant) => grant.roles.includes('author') && (grant.senders?.includes(sender.sender) ?? true),
    );
    return hasAuthors || credentialsOf(sender, '').length > 0 ? [] : [{ code: 'no-credential', message }];
  });
  warnings.push(...approverWarnings(config));
  const hasOperators = operators.length > 0 || people.some(({ roles }) => roles.includes('operator'));
  const message = 'there are no operators, so nobody can stop the alerts of a sender that has lost its key; add one';
  return hasOperators ? warnings : [...warnings, { code: 'no-operators', message }];
}
