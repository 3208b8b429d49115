// The little of X.509's ASN.1 that a revocation list needs. Each of these throws on a value of another shape.
import * as asn1 from 'asn1js';

export type Value = asn1.AsnType | undefined;

export interface Extension {
  readonly oid: string;
  readonly critical: boolean;
  readonly content: Uint8Array;
}

const CONTEXT_SPECIFIC = 3;

/** Enough for a list of some 100,000 certificates. */
const MAX_VALUES = 1_000_000;

export function decode(bytes: Uint8Array): Value {
  const { offset, result } = asn1.fromBER(bytes, {
    maxNodes: MAX_VALUES,
    parseEmbedded: false,
    requireFullInput: true,
  });
  if (offset < 0) throw new Error(result.error);
  return result;
}

export function typed<T>(value: Value, type: (new () => T) & { NAME: string }): T {
  if (value instanceof type) return value;
  throw new Error(`${type.NAME} was expected`);
}

export function itemsOf(value: Value): Value[] {
  return [...typed(value, asn1.Sequence).valueBlock.value];
}

export function bytesOf(value: Value): Buffer {
  return Buffer.from(value?.valueBeforeDecodeView ?? []);
}

export function oidOf(value: Value): string {
  return typed(value, asn1.ObjectIdentifier).getValue();
}

export function integerOf(value: Value): bigint {
  return typed(value, asn1.Integer).toBigInt();
}

/** To the library, a GeneralizedTime is a kind of UTCTime. */
export function timeOf(value: Value): number {
  const time = typed(value, asn1.UTCTime);
  if (time.error) throw new Error(time.error);
  return time.toDate().getTime();
}

export function hasTag(value: Value, tag: number): boolean {
  return value?.idBlock.tagClass === CONTEXT_SPECIFIC && value.idBlock.tagNumber === tag;
}

/** What lies under `[tag] EXPLICIT` among these. */
export function explicit(values: readonly Value[], tag: number): Value {
  const found = values.find((value) => hasTag(value, tag));
  return found && typed(found, asn1.Constructed).valueBlock.value[0];
}

export function extensionsOf(value: Value): Extension[] {
  return (value ? itemsOf(value) : []).map(itemsOf).map((parts) => ({
    oid: oidOf(parts[0]),
    critical: parts.length > 2 && typed(parts[1], asn1.Boolean).getValue(),
    content: typed(parts.at(-1), asn1.OctetString).valueBlock.valueHexView,
  }));
}
