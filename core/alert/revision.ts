// An alert's next revision: what its chain has come to, with serial numbers and cells.
import { type BroadcastId, sameCode } from '../cbs/serial.ts';
import { digestOf } from '../digest.ts';
import { type Problem, quote } from '../problem.ts';
import type { Alert, Broadcast, ChainLink, Ending } from './alert.ts';
import { namesOfPlaces } from './area-names.ts';
import type { Carrier } from './carriers.ts';
import type { Chain } from './chain.ts';
import type { Folded } from './fold.ts';
import { placeDigest } from './place.ts';
import { warningsThatFit } from './size.ts';

const LINKS_KEPT = 100;
const WARNINGS_KEPT = 50;

/** The alert as it is stored, or as it is before its first revision. */
export function alertOf({ id, alert, opener: { sender, identifier, status } }: Carrier, now: number): Alert {
  const empty = { broadcasts: [], chain: [], pools: [], codes: [], warnings: [] };
  return (
    alert ?? { kind: 'alert', id, sender, identifier, status, receivedAt: now, revision: 0, revisedAt: now, ...empty }
  );
}

/** What was made from an item of format 1 does not count, since that item already stands for it. */
function basisOf(chain: Chain | undefined): string | undefined {
  const keys = chain?.basis.flatMap(({ key, isStandIn }) => (isStandIn ? [] : key)) ?? [];
  const places = chain?.ending ? [] : chain?.wanted.map(({ place }) => [place.givenBy, placeDigest(place)]);
  return keys.length > 0 ? digestOf([keys, places]) : undefined;
}

/** Whether the alert was made from the chain as it now is. */
export function isBasedOn(alert: Alert, chain: Chain | undefined): boolean {
  return alert.revision > 0 && alert.basis === basisOf(chain);
}

interface Grounds {
  readonly chain?: Chain;
  readonly folded: Folded;
  readonly warnings?: readonly Problem[];
  readonly now: number;
}

export function revise(
  alert: Alert,
  broadcasts: readonly Broadcast[],
  triggers: readonly Broadcast[],
  change: Grounds,
): Alert {
  const { ending: _, continuedBy: __, triggers: ___, areaNames: ____, ...next } = following(alert, change);
  const areaNames = namesOfPlaces(change.chain?.wanted.map(({ place }) => place) ?? []);
  return {
    ...next,
    source: change.chain?.source?.key,
    status: change.chain?.status ?? alert.status,
    broadcasts,
    ...(areaNames.length > 0 && { areaNames }),
    ...(triggers.length > 0 && { triggers }),
    pools: [...new Set([...alert.pools, ...broadcasts.flatMap(({ area }) => area.shares.map(({ pool }) => pool))])],
    codes: highestSerials([...alert.codes, ...broadcasts, ...triggers]),
  };
}

export function end(alert: Alert, cause: Ending['cause'], change: Grounds, continuedBy?: string): Alert {
  return { ...following(alert, change), ending: { cause, at: alert.ending?.at ?? change.now }, continuedBy };
}

/** Its warnings are those of the message that made the revision. */
function following(alert: Alert, { chain, folded, warnings = [], now }: Grounds): Alert {
  const last = folded.get(chain?.basis.at(-1)?.key ?? '');
  const links = [...folded.values()].flatMap(({ message, verdict, chains }): ChainLink[] => {
    const { msgType, identifier, sent, digest, request, isStandIn } = message;
    const counts =
      chain && (chain.basis.includes(message) || (chains.includes(chain) && verdict.ok && request.kind !== 'link'));
    const keepsArea = request.kind === 'broadcast' && request.broadcasts.every(({ place }) => !place);
    return counts && !isStandIn ? [{ msgType, identifier, sent, digest, ...(keepsArea && { keepsArea }) }] : [];
  });
  const isNew = (link: ChainLink): boolean =>
    !links.some(({ digest, sent }) => digest === link.digest && sent === link.sent);
  const all = [...alert.chain.filter(isNew), ...links];
  const told = last ? [...last.message.warnings, ...last.verdict.warnings] : [];
  return {
    ...alert,
    revision: alert.revision + 1,
    revisedAt: now,
    basis: basisOf(chain),
    chain: [...all.slice(0, 1), ...all.slice(1).slice(-LINKS_KEPT)],
    warnings: warningsThatFit([...told, ...setAside(chain, folded), ...warnings].slice(0, WARNINGS_KEPT)),
  };
}

/** A message that came late can leave one that was taken with no sense, as when it gives it two areas to keep. */
function setAside(chain: Chain | undefined, folded: Folded): Problem[] {
  return [...folded.values()].flatMap(({ message, verdict, chains }) => {
    const isLost =
      chain?.source &&
      !chain.ending &&
      chains.includes(chain) &&
      message.isAccepted &&
      message.sent > chain.source.sent;
    if (!isLost || verdict.ok) return [];
    const why = verdict.problems[0]?.message;
    return [
      {
        code: 'set-aside',
        message: `after a message that came late, ${quote(message.identifier)} no longer holds: ${why}`,
      },
    ];
  });
}

function highestSerials(used: readonly BroadcastId[]): BroadcastId[] {
  const highest: BroadcastId[] = [];
  for (const { messageId, serial } of used.toSorted((a, b) => b.serial - a.serial)) {
    if (!highest.some((kept) => sameCode(kept, { messageId, serial }))) highest.push({ messageId, serial });
  }
  return highest;
}
