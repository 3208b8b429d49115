// The API's replies, which openapi.json describes. They are the server's own types, so the two cannot drift apart.
import type { ApprovalView } from '../../core/approval/view.ts';
import type { MultiPolygon } from '../../core/cells/geojson.ts';
import type { AuditEvent } from '../../core/status/audit.ts';
import type { AlertStatus } from '../../core/status/status.ts';
import type { CellState } from '../../service/query/cell-states.ts';

export type { SenderView as SenderRights, SessionView } from '../../core/access/session.ts';
export type { Preview } from '../../core/alert/preview.ts';
export type { Reading } from '../../core/alert/reading.ts';
export type { CellEvidence, Report } from '../../core/evidence/view.ts';
export type { Schedule } from '../../core/library/schedule.ts';
export type { Template } from '../../core/library/template.ts';
export type { CellTile, FoundAreas, MapFacts, PlaceOutlines, Reach } from '../../core/map/facts.ts';
export type { Role } from '../../core/policy/people.ts';
export type { Rules } from '../../core/policy/rules.ts';
export type { ListedAlert as Listed } from '../../core/status/listing.ts';
export type { NetworkStatus } from '../../service/query/network.ts';

export type Approval = ApprovalView;

export type Status = AlertStatus & { readonly approval?: Approval };

type Shown<Event> = Event extends { readonly type: 'message' }
  ? Omit<Event, 'at' | 'cap'> & { readonly cap: string | null; readonly capUrl: string }
  : Omit<Event, 'at'>;

export type TrailEvent = Shown<AuditEvent> & { readonly at: string };

export interface Coverage {
  readonly features: readonly {
    readonly geometry: MultiPolygon;
    readonly properties: {
      readonly language: string;
      readonly state: CellState;
      readonly cells: number;
      readonly ended?: boolean;
    };
  }[];
}
