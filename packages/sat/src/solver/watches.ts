import { resized } from '@pincer/core';

// Each literal has four numbers in `lists`, which mark out its watch list in the pool.
export const STRIDE = 4;
export const START = 0;
export const BINARY_END = 1;
export const END = 2;
export const LIMIT = 3;

/** Rounds up to an even index, which is where the pairs of a list begin. */
export function firstPair(binaryEnd: number): number {
  return (binaryEnd + 1) & ~1;
}

/**
 * What to visit when a literal becomes false. Its list holds first the other literal of each of
 * its binary clauses, and then a pair (blocker, clause) for each longer clause that watches it.
 */
export class Watches {
  lists: Int32Array = new Int32Array(0);
  pool: Int32Array = new Int32Array(256);
  /** The first of the clauses that propagation has yet to add to a full list, or 0. */
  overflow = 0;
  /** The long ones among them, each followed by the `RESUME` word that the chain displaced. */
  readonly displaced: Int32Array = new Int32Array(2048);
  displacedEnd = 0;
  private top = 0;
  private packedTop = 0;

  resize(literalCount: number): void {
    this.lists = resized(this.lists, STRIDE * literalCount);
  }

  /** How many words of the pool are given out. */
  get size(): number {
    return this.top;
  }

  /** Empties every list, and leaves it its room. */
  clear(): void {
    const { lists } = this;
    for (let list = 0; list < lists.length; list += STRIDE) {
      lists[list + BINARY_END] = lists[list + START];
      lists[list + END] = lists[list + START];
    }
  }

  addBinary(literal: number, other: number): void {
    const list = STRIDE * literal;
    const { lists } = this;
    if (firstPair(lists[list + BINARY_END]) === lists[list + BINARY_END]) {
      // The first pair moves to the end, which frees room for this binary and the next.
      if (lists[list + END] === lists[list + LIMIT]) this.enlarge(list);
      const first = lists[list + BINARY_END];
      const end = lists[list + END];
      this.pool[end] = this.pool[first];
      this.pool[end + 1] = this.pool[first + 1];
      lists[list + END] = end + 2;
    }
    this.pool[lists[list + BINARY_END]++] = other;
  }

  /** It may replace `pool`, but every other literal's list keeps its place. */
  add(literal: number, blocker: number, clause: number): void {
    const list = STRIDE * literal;
    const { lists } = this;
    if (lists[list + END] === lists[list + LIMIT]) this.enlarge(list);
    const end = lists[list + END];
    this.pool[end] = blocker;
    this.pool[end + 1] = clause;
    lists[list + END] = end + 2;
  }

  /** Drops a literal's watches of the clauses from `firstClause` on. */
  dropFrom(literal: number, firstClause: number): void {
    const { lists, pool } = this;
    const list = STRIDE * literal;
    let kept = firstPair(lists[list + BINARY_END]);
    for (let i = kept, end = lists[list + END]; i < end; i += 2) {
      if (pool[i + 1] >= firstClause) continue;
      pool[kept++] = pool[i];
      pool[kept++] = pool[i + 1];
    }
    lists[list + END] = kept;
  }

  /** Packs the watch lists once those left behind by growth take up most of the pool. */
  packIfSparse(literalCount: number): void {
    if (this.top > 3 * this.packedTop + STRIDE * literalCount) this.pack(literalCount);
  }

  /** Lays the watch lists end to end, each with `extra[literal]` free words, or a little slack. */
  pack(literalCount: number, extra?: Int32Array): void {
    const { lists, pool } = this;
    const listsEnd = STRIDE * literalCount;
    let top = 0;
    for (let list = 0; list < listsEnd; list += STRIDE) {
      const size = lists[list + END] - lists[list + START];
      const free = extra ? extra[list / STRIDE] : size >> 2;
      top += firstPair(size + free);
      lists[list + LIMIT] = top;
    }
    this.pool = new Int32Array(4 * top + 256);
    for (let list = 0; list < listsEnd; list += STRIDE) {
      this.move(list, pool, list === 0 ? 0 : lists[list - STRIDE + LIMIT]);
    }
    this.top = top;
    this.packedTop = top;
  }

  private enlarge(list: number): void {
    const { lists, top } = this;
    const room = firstPair((3 * (lists[list + END] - lists[list + START])) >> 1) + 2;
    if (top + room > this.pool.length) this.pool = resized(this.pool, 2 * (top + room));
    this.move(list, this.pool, top);
    this.top = top + room;
    lists[list + LIMIT] = this.top;
  }

  private move(list: number, source: Int32Array, to: number): void {
    const { lists, pool } = this;
    const shift = to - lists[list + START];
    for (let i = lists[list + START], end = lists[list + END]; i < end; i++) {
      pool[i + shift] = source[i];
    }
    lists[list + START] = to;
    lists[list + BINARY_END] += shift;
    lists[list + END] += shift;
  }
}
