import type { Rat } from '../../../core/cells/ids.ts';
import type { StopWarningRequest, WriteReplaceWarningRequest } from '../../../radio/sbcap/messages.ts';
import { NOWHERE, type Target } from '../routing.ts';

export type Request = WriteReplaceWarningRequest | StopWarningRequest;

export function targetOf(request: Request, rat: Rat): Target {
  return rat === 'nr' ? nrTarget(request) : lteTarget(request);
}

/** An MME sees none of the 5GS extensions, and so takes a request for 5G cells as one for all of its own. */
function lteTarget(request: Request): Target {
  const { tais, warningArea } = request;
  const enb = 'enb' in request ? request.enb : undefined;
  return {
    tais,
    node: enb && { ngEnb: enb },
    area: warningArea && 'emergencyAreas' in warningArea ? NOWHERE : warningArea,
  };
}

function nrTarget(request: Request): Target {
  const { tais5gs: tais, warningArea5gs: area } = request;
  const node = 'ranNode' in request ? request.ranNode : undefined;
  if (!area) return { tais, node };
  if ('nrCells' in area) return { tais, node, area: { cells: area.nrCells } };
  return { tais, node, area: 'tai' in area ? { tais: [area.tai] } : NOWHERE };
}
