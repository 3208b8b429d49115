// An item's value as JSON, which has no bytes: those are written {"$": "BASE64"}, and a name that starts with $ gets another.

export function toJsonValue(value: unknown): unknown {
  if (typeof value === 'number' && !Number.isFinite(value)) throw new Error(`the number ${value} cannot be stored`);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(toJsonValue);
  if (ArrayBuffer.isView(value)) {
    return { $: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64') };
  }
  return Object.fromEntries(
    Object.entries(value).map(([name, inner]) => [name.startsWith('$') ? `$${name}` : name, toJsonValue(inner)]),
  );
}

export function fromJsonValue(json: unknown): unknown {
  if (typeof json !== 'object' || json === null) return json;
  if (Array.isArray(json)) return json.map(fromJsonValue);
  // A copy, since a small Buffer is a view of a pool that all share.
  if ('$' in json) return new Uint8Array(Buffer.from(String(json.$), 'base64'));
  return Object.fromEntries(
    Object.entries(json).map(([name, inner]) => [name.startsWith('$') ? name.slice(1) : name, fromJsonValue(inner)]),
  );
}
