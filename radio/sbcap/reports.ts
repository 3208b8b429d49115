// What a PWS Restart or Failure Indication says of a pool's cells.
import { cellSet } from '../../core/cells/cell-set.ts';
import { gnbOf, type Radio } from '../../core/cells/stations.ts';
import type { PoolEvent } from '../../core/delivery/pool-log.ts';
import type { PwsFailureIndication, PwsRestartIndication } from './messages.ts';

/** The standard allows 2,048, which would not fit a pool's log many times; a base station has a few. */
const TRACKING_AREAS_KEPT = 64;

type Report = PwsRestartIndication | PwsFailureIndication;

export interface ReadReport {
  readonly event?: PoolEvent;
  /** Why it could not be used as it stands. */
  readonly fault?: string;
}

export function readReport(report: Report, radio: Radio): ReadReport {
  const event = radio.rat === 'nr' ? nrEvent(report, radio) : lteEvent(report);
  if (event) return { event };
  const isRestart = report.type === 'PwsRestartIndication';
  const flaw =
    radio.rat === 'nr'
      ? `without its NR cells${isRestart ? ' or 5GS tracking areas' : ''}`
      : 'about a gNB, though its pool is not marked "rat": "nr"';
  if (!isRestart) return { fault: `a PWS Failure Indication ${flaw}` };
  // Something has restarted. A needless reload is harmless, and a missed one is not.
  const fault = `a PWS Restart Indication ${flaw}, so every live broadcast is written again`;
  return { event: { kind: 'reconnect', blind: false }, fault };
}

/** The LTE IEs are mandatory even in a report about a gNB, where they are only filler. */
function lteEvent(report: Report): PoolEvent | undefined {
  if (report.gnb || report.nrCells) return undefined;
  const cells = cellSet(report.cells);
  if (report.type === 'PwsFailureIndication') return { kind: 'failure', cells };
  return { kind: 'restart', enb: report.enb, cells, tais: report.tais.slice(0, TRACKING_AREAS_KEPT) };
}

function nrEvent(report: Report, { gnbIdBits }: Radio): PoolEvent | undefined {
  const cells = cellSet(report.nrCells ?? []);
  const [first] = cells;
  if (first === undefined) return undefined;
  if (report.type === 'PwsFailureIndication') return { kind: 'failure', cells };
  if (!report.tais5gs) return undefined;
  const gnb = report.gnb ?? gnbOf(first, gnbIdBits);
  return { kind: 'restart', enb: gnb, cells, tais: report.tais5gs.slice(0, TRACKING_AREAS_KEPT) };
}
