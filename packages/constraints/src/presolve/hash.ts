const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

/** A 30-bit hash of a place and a number. Sums of these do not depend on the terms' order. */
export function hashTerm(place: number, value: number): number {
  float[0] = value;
  let hash = Math.imul(place + 1, 0x9e3779b1) ^ words[0];
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b) ^ words[1];
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >> 2;
}

/** Adds two hashes, and keeps the sum small enough to be a quick key of a `Map`. */
export function addHashes(left: number, right: number): number {
  return (left + right) & 0x3fffffff;
}
