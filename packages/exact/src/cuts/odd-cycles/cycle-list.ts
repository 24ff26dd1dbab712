import { withRoom } from '@pincer/core';

function scramble(literal: number): number {
  const mixed = Math.imul(literal + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) ^ (mixed >>> 13);
}

/**
 * Odd-cycle inequalities with their prices. A cut crosses a cycle an even number of times, so it
 * cannot cross exactly an odd set F of the cycle's edges. That is a clause over edge literals:
 * literal 2e says that edge e is cut, and it is negated for the edges of F.
 */
export class CycleList {
  count = 0;
  starts: Int32Array = new Int32Array(64);
  literals: Int32Array = new Int32Array(256);
  prices: Float64Array = new Float64Array(64);
  /** An open-addressed set of hashes. A collision only costs an inequality. */
  private hashes: Int32Array = new Int32Array(256);
  private places: Int32Array = new Int32Array(256);

  get literalCount(): number {
    return this.starts[this.count];
  }

  /** Returns false for a cycle that is already there, which then gains the price. */
  add(source: Int32Array, from: number, to: number, price: number): boolean {
    let hash = 0;
    for (let at = from; at < to; at++) hash = (hash + scramble(source[at])) | 0;
    hash ||= 1;
    if (2 * this.count >= this.hashes.length) this.growTable();
    const slot = this.slotOf(hash);
    if (this.hashes[slot] === hash) {
      this.prices[this.places[slot]] += price;
      return false;
    }
    this.hashes[slot] = hash;
    this.places[slot] = this.count;
    let end = this.literalCount;
    this.literals = withRoom(this.literals, end + to - from);
    for (let at = from; at < to; at++) this.literals[end++] = source[at];
    this.starts = withRoom(this.starts, this.count + 2);
    this.prices = withRoom(this.prices, this.count + 1);
    this.prices[this.count] = price;
    this.starts[++this.count] = end;
    return true;
  }

  private slotOf(hash: number): number {
    const mask = this.hashes.length - 1;
    let slot = (hash >>> 4) & mask;
    while (this.hashes[slot] !== 0 && this.hashes[slot] !== hash) slot = (slot + 1) & mask;
    return slot;
  }

  private growTable(): void {
    const { hashes, places } = this;
    this.hashes = new Int32Array(4 * hashes.length);
    this.places = new Int32Array(4 * hashes.length);
    for (let old = 0; old < hashes.length; old++) {
      if (hashes[old] === 0) continue;
      const slot = this.slotOf(hashes[old]);
      this.hashes[slot] = hashes[old];
      this.places[slot] = places[old];
    }
  }
}
