// A CAP message after reading, under CAP's own element names. It is plain JSON: `cbc check --json` prints it.

export const STATUSES = ['Actual', 'Exercise', 'System', 'Test', 'Draft'] as const;
export const MESSAGE_TYPES = ['Alert', 'Update', 'Cancel', 'Ack', 'Error'] as const;
export const SCOPES = ['Public', 'Restricted', 'Private'] as const;
export const URGENCIES = ['Immediate', 'Expected', 'Future', 'Past', 'Unknown'] as const;
export const SEVERITIES = ['Extreme', 'Severe', 'Moderate', 'Minor', 'Unknown'] as const;
export const CERTAINTIES = ['Observed', 'Likely', 'Possible', 'Unlikely', 'Unknown'] as const;

export type Status = (typeof STATUSES)[number];
export type MessageType = (typeof MESSAGE_TYPES)[number];
export type Scope = (typeof SCOPES)[number];
export type Urgency = (typeof URGENCIES)[number];
export type Severity = (typeof SEVERITIES)[number];
export type Certainty = (typeof CERTAINTIES)[number];

/** In CAP's form, `2026-03-01T12:00:00+01:00`, whatever form the file had. `Date.parse` reads it. */
export type CapTime = string;

export interface NamedValue {
  readonly valueName: string;
  readonly value: string;
}

/** A bare identifier has neither `sender` nor `sent`. */
export interface Reference {
  readonly sender?: string;
  readonly identifier: string;
  readonly sent?: string;
}

/** Shapes stay as text here: a message that ends an alert must not be refused for a shape that nobody needs. */
export interface CapArea {
  readonly areaDesc: string;
  /** Empty elements are left out. */
  readonly polygons: readonly string[];
  readonly circles: readonly string[];
  readonly geocodes: readonly NamedValue[];
}

export interface CapInfo {
  readonly language: string;
  readonly event: string;
  /** In CAP's spelling. Absent when there is none. */
  readonly responseTypes?: readonly string[];
  readonly urgency: Urgency;
  readonly severity: Severity;
  readonly certainty: Certainty;
  readonly effective?: CapTime;
  readonly onset?: CapTime;
  readonly expires?: CapTime;
  readonly senderName?: string;
  readonly headline?: string;
  readonly description?: string;
  readonly instruction?: string;
  readonly parameters: readonly NamedValue[];
  readonly areas: readonly CapArea[];
}

export interface CapMessage {
  readonly version: '1.0' | '1.1' | '1.2';
  readonly identifier: string;
  readonly sender: string;
  readonly sent: CapTime;
  readonly status: Status;
  readonly msgType: MessageType;
  readonly scope: Scope;
  readonly code?: readonly string[];
  readonly note?: string;
  readonly references: readonly Reference[];
  readonly incidents?: string;
  readonly infos: readonly CapInfo[];
}
