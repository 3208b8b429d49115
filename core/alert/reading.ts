// A CAP message as this network reads it, so that an author can go on from it.

import { abridged } from '../cap/findings.ts';
import { HOLE, holesOf } from '../cap/holes.ts';
import type { CapInfo, CapMessage, NamedValue } from '../cap/message.ts';
import type { Level } from '../cbs/levels.ts';
import type { Shape } from '../geo/shape.ts';
import { chooseChannel } from '../policy/channel.ts';
import { profileOf } from '../policy/choice.ts';
import type { NetworkConfig } from '../policy/config.ts';
import { geocodesRead } from '../policy/geocodes.ts';
import { parameterValues } from '../policy/parameters.ts';
import { readSource } from '../policy/source.ts';
import { allOf, type Checked, type Problem, passed, refused, within } from '../problem.ts';
import { entryId } from './alert.ts';
import { isAllClear } from './all-clear.ts';
import { isLocated } from './area.ts';
import { drawingIn, hasShapes, hasSoundShape, placeOf } from './shapes.ts';

export interface InfoReading extends Pick<CapInfo, 'language' | 'event' | 'severity' | 'urgency' | 'certainty'> {
  /** Null if it fits none. */
  readonly level: Level | null;
  readonly text: string;
  readonly effective: string | null;
  readonly expires: string | null;
  readonly period: number | null;
  readonly isAllClear: boolean;
  /** Beside shapes, the only geocodes are those that cut holes in them. */
  readonly places: readonly {
    readonly name: string;
    readonly shapes: readonly Shape[];
    readonly geocodes: readonly NamedValue[];
  }[];
}

export interface Reading extends Pick<CapMessage, 'sender' | 'identifier' | 'sent' | 'status' | 'msgType'> {
  /** As CAP writes them. */
  readonly references?: string;
  /** The id of the first message that it names. */
  readonly follows: string | null;
  readonly infos: readonly InfoReading[];
  readonly warnings: readonly Problem[];
}

/** An area that cannot be read refuses the whole: without it, the message would be for less ground or for everywhere. */
export function readingOf(message: CapMessage, config: NetworkConfig, warnings: readonly Problem[]): Checked<Reading> {
  const vague = refused('area-not-located', 'it has only a description; add a polygon, a circle or a geocode');
  const checks = message.infos.flatMap(({ areas }) =>
    areas.map((area, i) => within(placeOf(area, i), isLocated(area) ? drawingIn(area, hasSoundShape(areas)) : vague)),
  );
  const shapes = abridged(allOf(checks));
  if (!shapes.ok) return shapes;
  const { sender, identifier, sent, status, msgType } = message;
  const [first] = message.references;
  const references = message.references.map((one) => [one.sender ?? sender, one.identifier, one.sent ?? sent].join());
  return passed({
    ...{ sender, identifier, sent, status, msgType },
    references: references.join(' ') || undefined,
    follows: first ? entryId(first.sender ?? sender, first.identifier) : null,
    infos: message.infos.map((info) => infoReading(info, message, config)),
    warnings: [...warnings, ...shapes.warnings],
  });
}

function infoReading(info: CapInfo, { status }: CapMessage, config: NetworkConfig): InfoReading {
  const { language, event, severity, urgency, certainty, effective = null, expires = null } = info;
  const channel = chooseChannel(info, status, config);
  const texts = config.settings.textOrder.map((source) => readSource(info, source));
  const period = Number(parameterValues(info, 'cbc:repetitionPeriod')[0]);
  return {
    ...{ language, event, severity, urgency, certainty, effective, expires },
    level: channel.ok ? channel.value.level : null,
    text: texts.flatMap((text) => (text.ok && text.value) || [])[0] ?? '',
    period: Number.isInteger(period) ? period : null,
    isAllClear: isAllClear(info, config),
    places: info.areas.map((area) => {
      const drawn = drawingIn(area, true);
      const shapes = drawn.ok ? drawn.value.shapes : [];
      const holes = holesOf(area).map((value) => ({ valueName: HOLE, value }));
      return {
        name: area.areaDesc,
        shapes,
        geocodes: [...(hasShapes(area) ? [] : geocodesRead(area, profileOf(config))), ...holes],
      };
    }),
  };
}
