// Each large array that is thrown away brings V8's next full collection nearer, and one takes as long as a region's choice.

/** More is not kept. */
const KEPT_BYTES = 8 * 1024 * 1024;

/** Gives memory of at least some size, with anything in it. It is good until the next call. */
export function scratch(): (bytes: number) => ArrayBuffer {
  let kept = new ArrayBuffer(0);
  return (bytes) => {
    if (bytes > KEPT_BYTES) return new ArrayBuffer(bytes);
    if (bytes > kept.byteLength) kept = new ArrayBuffer(Math.min(2 * bytes, KEPT_BYTES));
    return kept;
  };
}
