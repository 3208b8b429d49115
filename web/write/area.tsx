// The area: named, drawn, typed or loaded.
import { useState } from 'preact/hooks';
import { parseCircle, parsePolygon } from '../../core/geo/parse.ts';
import type { Shape } from '../../core/geo/shape.ts';
import type { Problem } from '../../core/problem.ts';
import { get, send } from '../api/client.ts';
import { useLoaded } from '../api/polling.ts';
import { rightsOf } from '../api/session.ts';
import type { FoundAreas, Reach } from '../api/types.ts';
import { areasOf } from '../draft/cap.ts';
import type { Draft, Place } from '../draft/draft.ts';
import type { Drawing } from '../map/drawing.ts';
import { canDraw } from '../map/map.tsx';
import { Button, Choice, Field, useTyped } from '../parts/controls.tsx';
import { Card, Failed, Problems } from '../parts/page.tsx';
import { distance } from '../words/format.ts';
import { t } from '../words/words.ts';
import type { Editing } from './editing.ts';
import { LoadFile } from './load-file.tsx';

/** More corners than this cannot be told apart on a screen, and would slow the pen. */
const CORNERS_RESHAPED = 300;

interface Props extends Editing {
  readonly drawing?: Drawing;
  setDrawing(drawing: Drawing | undefined): void;
  /** Moves the map to the area. */
  show(): void;
}

const placeOf = (shape: Shape): Place => ({ name: t.where.shapes[shape.kind], shapes: [shape], geocodes: [] });

/** The name goes into the CAP and the list of alerts, where "Polygon" tells nobody anything. If none is found, that stays. */
async function nameByPlaces(place: Place, { draft: { sender }, change }: Editing): Promise<void> {
  const reach = await send<Reach>('POST', '/map/reach', { sender, areas: areasOf(place) }).catch(() => undefined);
  if (!reach?.places.length) return;
  const name = t.where.named(place.name, t.some(reach.places, 2));
  const isIt = (one: Place): boolean => JSON.stringify(one) === JSON.stringify(place);
  change(({ places }) => ({ places: places.map((one) => (isIt(one) ? { ...one, name } : one)) }));
}

function Search({ draft, add }: { draft: Draft; add(place: Place): void }) {
  const [words, setWords] = useState('');
  const path = words.trim() ? `/map/search?words=${encodeURIComponent(words.trim())}` : undefined;
  const found = useLoaded(path, () => get<FoundAreas>(path as string), { afterMs: 150 });
  const chosen = draft.places.flatMap(({ geocodes }) => geocodes);
  const offered = (found.value?.areas ?? []).filter(
    (area) => !chosen.some(({ valueName, value }) => valueName === area.valueName && value === area.value),
  );
  const take = ({ name, valueName, value }: FoundAreas['areas'][number]): void => {
    add({ name, shapes: [], geocodes: [{ valueName, value }] });
    setWords('');
    document.querySelector<HTMLElement>('.search input')?.focus();
  };
  const [only] = found.isCurrent && offered.length === 1 ? offered : [];
  return (
    <div class="search">
      <Field label={t.where.search} type="search" value={words} onValue={setWords} onEnter={() => only && take(only)} />
      <Failed failure={found.failure} />
      {offered.length > 0 && (
        <ul class="found">
          {offered.map((area) => (
            <li key={`${area.valueName}=${area.value}`}>
              <Button look="quiet" onPress={() => take(area)}>
                <bdi>{area.name}</bdi> <small>{`${area.valueName} ${area.value}`}</small>
              </Button>
            </li>
          ))}
        </ul>
      )}
      <small role="status">
        {found.value && t.where.found(offered.length, found.value.count - found.value.areas.length)}
      </small>
    </div>
  );
}

function Coordinates({ draft, add }: { draft: Draft; add(place: Place): void }) {
  const [text, setText] = useTyped(`coordinates.${draft.id}`, '');
  const [problems, setProblems] = useState<readonly Problem[]>([]);
  const take = (): void => {
    const shape = text.split(',').length > 2 ? parsePolygon(text) : parseCircle(text);
    setProblems(shape.ok ? [] : shape.problems);
    if (!shape.ok) return;
    add(placeOf(shape.value));
    setText('');
  };
  return (
    <details open={text !== '' || undefined}>
      <summary>{t.where.type}</summary>
      <Field label={t.where.coordinates} hint={t.where.coordinatesHint} value={text} onValue={setText} onEnter={take} />
      <Problems list={problems} />
      <Button onPress={take}>{t.where.addShape}</Button>
    </details>
  );
}

function describe({ shapes, geocodes }: Place): string {
  const [shape] = shapes;
  if (!shape) return geocodes.map(({ valueName, value }) => `${valueName} ${value}`).join(', ');
  if (shapes.length > 1) return t.where.several(shapes.length);
  return shape.kind === 'circle'
    ? t.where.radius(distance(shape.radiusMetres))
    : t.where.corners(shape.outer.length - 1);
}

function Places({ draft: { places }, change, setDrawing }: Props) {
  const reshape = (at: number, tool: Shape): void =>
    setDrawing({
      tool,
      onShape: (shape) =>
        change((now) => ({ places: now.places.map((one, i) => (i === at ? { ...one, shapes: [shape] } : one)) })),
    });
  const remove = (at: number): void => {
    setDrawing(undefined);
    change({ places: places.toSpliced(at, 1) });
  };
  return (
    <ul class="places" aria-label={t.where.chosen}>
      {places.map((place, i) => {
        const [shape] = place.shapes.length === 1 && canDraw.value ? place.shapes : [];
        return (
          <li key={i}>
            <span>
              <bdi>{place.name}</bdi> <small>{describe(place)}</small>
            </span>
            {shape?.kind === 'polygon' && shape.holes.length === 0 && shape.outer.length <= CORNERS_RESHAPED && (
              <Button look="quiet" label={`${t.where.reshape} ${place.name}`} onPress={() => reshape(i, shape)}>
                {t.where.reshape}
              </Button>
            )}
            <Button look="quiet" label={`${t.remove} ${place.name}`} onPress={() => remove(i)}>
              {t.remove}
            </Button>
          </li>
        );
      })}
    </ul>
  );
}

function reachesOf({ sender, target, purpose, reach }: Draft): Draft['reach'][] {
  if (purpose === 'stop-part') return [];
  // An Update with no area keeps its alert's, so CAP has no way to say "everywhere" in one.
  if (target?.references) return ['kept', 'places'];
  return rightsOf(sender)?.wholeNetwork || reach === 'everywhere' ? ['places', 'everywhere'] : [];
}

export function Where(props: Props) {
  const { draft, change, drawing, setDrawing, show } = props;
  if (draft.isEnding) return null;
  const append = (place: Place): void => {
    change(({ places }) => ({ places: [...places, place] }));
    if (place.shapes.length > 0) void nameByPlaces(place, props);
  };
  const add = (place: Place): void => {
    append(place);
    show();
  };
  const onShape = (shape: Shape): void => {
    append(placeOf(shape));
    setDrawing(undefined);
  };
  const isLimited = Boolean(rightsOf(draft.sender)?.jurisdiction);
  const options = reachesOf(draft).map((value) => ({
    value,
    label: value === 'everywhere' && isLimited ? t.where.reaches.jurisdiction : t.where.reaches[value],
  }));
  const choose = (reach: Draft['reach']): void => {
    change({ reach });
    setDrawing(undefined);
    show();
  };
  return (
    <Card title={draft.purpose === 'stop-part' ? t.where.stopTitle : t.where.title}>
      {options.length > 0 && <Choice label={t.where.reach} options={options} value={draft.reach} onValue={choose} />}
      {draft.reach === 'places' && (
        <>
          <Search draft={draft} add={add} />
          <div class="row">
            {canDraw.value &&
              (['polygon', 'circle'] as const).map((tool) => (
                <Button
                  key={tool}
                  isPressed={drawing?.tool === tool}
                  onPress={() => setDrawing(drawing?.tool === tool ? undefined : { tool, onShape })}
                >
                  {t.where.draw[tool]}
                </Button>
              ))}
            <LoadFile draft={draft} change={change} show={show} />
          </div>
          {!canDraw.value && <small>{t.where.cannotDraw}</small>}
          <Coordinates draft={draft} add={add} />
          {draft.places.length > 0 && <Places {...props} />}
        </>
      )}
    </Card>
  );
}
