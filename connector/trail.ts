// What the connector does and hears, as entries of the audit trail.

import { formatCell, formatEnb, formatTai } from '../core/cells/ids.ts';
import type { Order } from '../core/delivery/delivery.ts';
import type { PoolEvent } from '../core/delivery/pool-log.ts';
import { sampleOf } from '../core/delivery/summary.ts';
import type { AuditEvent, TimedRequest } from '../core/status/audit.ts';
import type { Stages } from '../core/status/stages.ts';
import type { Heard } from './peer.ts';

export function requestEvent(order: Order, pool: string, at: number, stagesMs?: Stages): TimedRequest {
  const { mme, procedure, messageId, serial, connector, write } = order;
  return {
    at,
    type: 'request',
    number: order.id,
    batches: order.batches?.length,
    pool,
    mme,
    procedure,
    messageId,
    serial,
    connector,
    rat: order.rat === 'nr' ? 'nr' : undefined,
    cells: order.everywhere ? undefined : sampleOf(order.cells, formatCell),
    period: write?.period,
    replaces: write?.replaces,
    count: write?.count,
    reloadedEnb: write?.reloading && formatEnb(write.reloading),
    stagesMs,
  };
}

export function heardEvent({ mme, procedure, news, late = false }: Heard, pool: string, at: number): AuditEvent {
  const { messageId, serial } = 'order' in news ? news.order : news;
  const common = { at, pool, mme, procedure, messageId, serial };
  switch (news.kind) {
    case 'answer': {
      const { outcome, cause, meaning, diagnostics, unknownTais } = news;
      const unknownTrackingAreas = unknownTais.length > 0 ? sampleOf(unknownTais, formatTai) : undefined;
      const cellOutcomes = news.cells?.map((named) => ({ ...named, cells: sampleOf(named.cells, formatCell) }));
      const verdict = { outcome, cause, meaning };
      return { type: 'response', ...common, ...verdict, late, diagnostics, unknownTrackingAreas, cellOutcomes };
    }
    case 'stray':
      return { type: 'response', ...common, outcome: 'accepted', cause: news.cause, meaning: news.meaning, late: true };
    case 'silence':
      return { type: 'no-response', ...common, detail: `the request ${news.why ?? 'was given up by its connector'}` };
    case 'indication':
      return {
        type: 'indication',
        ...common,
        cells: sampleOf(news.cells, formatCell),
        emptyEnbs: sampleOf(news.emptyEnbs, formatEnb),
      };
    case 'faulty':
      return { type: 'faulty-message', ...common, detail: news.detail };
  }
}

export function poolLogEvent(event: PoolEvent, pool: string, at: number): AuditEvent {
  return {
    at,
    type: event.kind,
    pool,
    enb: event.kind === 'restart' ? event.enb && formatEnb(event.enb) : undefined,
    cells: event.kind === 'reconnect' || event.cells.length === 0 ? undefined : sampleOf(event.cells, formatCell),
  };
}
