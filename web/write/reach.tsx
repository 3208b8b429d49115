// The cells that an area reaches, and how far they spill past it.
import type { ComponentProps } from 'preact';
import { useMemo } from 'preact/hooks';
import { send } from '../api/client.ts';
import { type Loaded, useGet, useLoaded } from '../api/polling.ts';
import type { Coverage, Reach } from '../api/types.ts';
import { areasOf } from '../draft/cap.ts';
import type { Draft } from '../draft/draft.ts';
import { MapView } from '../map/map.tsx';
import { geometryOf, type Mark } from '../map/marks.ts';
import { Failed, Problems } from '../parts/page.tsx';
import { distance, isolated, number } from '../words/format.ts';
import { t } from '../words/words.ts';

type Where = Pick<Draft, 'sender' | 'reach' | 'places' | 'target'> & { readonly purpose?: Draft['purpose'] };

export interface Reached extends Loaded<Reach> {
  readonly marks: readonly Mark[];
}

export function useReach({ sender, reach, places, target, purpose }: Where): Reached {
  const areas = useMemo(() => (reach === 'places' ? places.flatMap(areasOf) : []), [reach, places]);
  const isGiven = reach === 'everywhere' || areas.length > 0;
  const key = useMemo(() => (isGiven ? JSON.stringify({ sender, areas }) : undefined), [isGiven, sender, areas]);
  const loaded = useLoaded(key, () => send<Reach>('POST', '/map/reach', { sender, areas }), { afterMs: 100 });
  const isPart = purpose === 'stop-part';
  const showsAlert = target && (reach === 'kept' || isPart || purpose === 'stop');
  const onAir = useGet<Coverage>(showsAlert ? `/alerts/${target.id}/coverage` : undefined).value;
  const { value } = loaded;

  const marks = useMemo((): Mark[] => {
    const drawn = geometryOf(reach === 'places' ? places.flatMap(({ shapes }) => shapes) : []);
    const language = onAir?.features[0]?.properties.language;
    const all: (Mark | null | undefined | false)[] = [
      ...(onAir?.features ?? []).map(
        ({ geometry, properties }) => properties.language === language && { kind: 'reached' as const, geometry },
      ),
      !isPart && value?.ground && { kind: 'reached', geometry: value.ground },
      value?.named && { kind: 'area', geometry: value.named },
      { kind: 'area', geometry: drawn },
    ];
    return all.flatMap((mark) => (mark && mark.geometry.coordinates.length > 0 ? [mark] : []));
  }, [reach, places, value, onAir, isPart]);
  return { ...loaded, marks };
}

/** The named areas that it touches, or else what the officer has called it. */
export function whereWords({ reach, places }: Where, reached?: Reach): string {
  if (reached?.wholeNetwork) return t.where.wholeNetwork;
  if (reach === 'kept') return t.where.asBefore;
  if (reach === 'everywhere') return t.where.jurisdiction;
  const names = (list: readonly string[]): string => t.some([...new Set(list)].map(isolated), 5);
  const isNamed = places.every(({ shapes }) => shapes.length === 0);
  if (isNamed) return names(places.map(({ name }) => name));
  return reached?.places.length ? t.where.drawnIn(names(reached.places)) : t.where.drawn;
}

type MapProps = Pick<ComponentProps<typeof MapView>, 'view' | 'drawing' | 'children'>;

/** It moves to the marks as they load, unless it is given a `view`. */
export function ReachMap({ reached: { marks, value }, ...rest }: MapProps & { reached: Reached }) {
  return (
    <MapView
      label={t.map.ofDraft}
      marks={marks}
      isEverywhere={value?.wholeNetwork}
      view={String(marks.length)}
      {...rest}
    />
  );
}

export function ReachFigures({ reached: { value, failure, isCurrent } }: { reached: Reached }) {
  const isReached = value && value.problems.length === 0;
  return (
    <div class={isCurrent ? 'reach' : 'reach behind'} role="status" aria-busy={!isCurrent}>
      {isReached && (
        <p>
          <b>{t.reach.reached(value.cellCount, number(value.networkCells))}</b>{' '}
          {value.wholeNetwork
            ? t.reach.all
            : value.spillMetres === null
              ? t.reach.spillUnknown
              : value.spillMetres > 0
                ? t.reach.spill(distance(value.spillMetres))
                : t.reach.noSpill}
        </p>
      )}
      <Problems list={value?.problems} />
      <Problems tone="warn" list={value?.warnings} />
      <Failed failure={failure} />
    </div>
  );
}
