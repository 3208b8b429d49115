// Where a request is to apply, in the IEs of its radio (TS 29.168, 4.3.3).
import { isGnb } from '../../core/cells/stations.ts';
import type { Order } from '../../core/delivery/delivery.ts';
import type { StopWarningRequest, WriteReplaceWarningRequest } from './messages.ts';

type AreaIes = Pick<StopWarningRequest, 'tais' | 'warningArea' | 'tais5gs' | 'warningArea5gs' | 'ratSelector5gs'>;

export function areaIes({ procedure, rat, cells, tais, everywhere }: Order): AreaIes {
  // With no area an MME broadcasts everywhere, so an empty list must never get this far.
  const isEmpty = cells.length === 0 || (tais.length === 0 && procedure === 'write');
  if (!everywhere && isEmpty) throw new RangeError('a request has no cells');
  // With no tracking areas, the MME passes a Stop to all its base stations, and each picks its own of the cells.
  const named = tais.length > 0 ? tais : undefined;
  if (rat === 'lte') return everywhere ? {} : { tais: named, warningArea: { cells } };
  return { ratSelector5gs: true, ...(!everywhere && { tais5gs: named, warningArea5gs: { nrCells: cells } }) };
}

/** A reload names the base station that restarted, so that no other is sent it. */
export function reloadIes({ write }: Order): Pick<WriteReplaceWarningRequest, 'enb' | 'ranNode'> {
  const station = write?.reloading;
  return station && isGnb(station) ? { ranNode: { gnb: station } } : { enb: station };
}
