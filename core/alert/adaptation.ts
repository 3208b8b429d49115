// What 2G and 3G cannot do as an alert asks. They do the nearest thing, the sender is told, and 4G and 5G are untouched.
import { GENERATIONS, RATS, type Rat } from '../cells/generations.ts';
import { CAPABILITIES, type Capabilities, periodOnAir } from '../policy/capabilities.ts';
import type { Problem } from '../problem.ts';
import { counted } from '../words.ts';
import type { Announcement, PoolShare } from './alert.ts';

type Share = Pick<PoolShare, 'pool' | 'rat'>;

/** A broadcast, or a draft of one. */
export interface Placed extends Pick<Announcement, 'period' | 'pages'> {
  readonly area: { readonly shares: readonly Share[]; readonly coordinates?: Uint8Array };
}

const LIMITED: Partial<Record<Rat, Capabilities>> = { gsm: CAPABILITIES.cbsp, umts: CAPABILITIES.sabp };

export function takesFence({ rat = 'lte' }: Share): boolean {
  return LIMITED[rat]?.maxFenceOctets !== 0;
}

function pagesAt({ pool }: Share, all: readonly Placed[]): number {
  const here = all.filter(({ area }) => area.shares.some((share) => share.pool === pool));
  return here.reduce((sum, { pages }) => sum + pages, 0);
}

/**
 * A broadcast's period at one pool, in seconds. A 2G cell sends one page at a time, so the period must hold the pages
 * of `all` the alert's broadcasts, or the BSC would refuse the last language.
 */
export function periodAt(share: Share, { period }: Placed, all: readonly Placed[]): number {
  const can = share.rat && LIMITED[share.rat];
  return can ? periodOnAir({ period, pages: pagesAt(share, all) }, can) : period;
}

/** The warnings, for the preview and the status. A period that is only rounded gets none. */
export function adaptations(all: readonly Placed[]): Problem[] {
  const found = new Map<string, Problem>();
  for (const rat of RATS) {
    const can = LIMITED[rat];
    if (!can) continue;
    const { name, cell } = GENERATIONS[rat];
    for (const broadcast of all) {
      const { period, area } = broadcast;
      const [busiest] = area.shares
        .filter((share) => share.rat === rat)
        .sort((a, b) => pagesAt(b, all) - pagesAt(a, all));
      if (!busiest) continue;
      if (area.coordinates) {
        const message = `${name} has no geo-fence, so every phone in its ${cell}s shows the alert, also outside the area`;
        found.set(message, { code: 'fence-dropped', message });
      }
      const onAir = periodAt(busiest, broadcast, all);
      if (Math.abs(onAir - period) <= can.period.unitSeconds / 2) continue;
      const why =
        onAir < period
          ? 'that is its longest period'
          : `it needs that long for ${counted(pagesAt(busiest, all), 'page')}`;
      const message = `${name} repeats every ${Math.round(onAir)} s in place of ${period} s, as ${why}`;
      found.set(message, { code: 'period-adapted', message });
    }
  }
  return [...found.values()];
}
