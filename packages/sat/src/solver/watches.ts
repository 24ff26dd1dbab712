import type { Formula } from '@pincer/core';
import { BINARY_END, END, LIMIT, POOL_TOP, START, STRIDE } from '../kernel/layout.js';
import type { State } from './state.js';

/** Adds to `room` the words that each literal's list needs, to watch these clauses. */
export function countWatches(
  { starts, literals }: Formula,
  from: number,
  to: number,
  room: Int32Array,
): void {
  for (let clause = from; clause < to; clause++) {
    const start = starts[clause];
    const size = starts[clause + 1] - start;
    if (size < 2) continue;
    room[literals[start]] += size === 2 ? 1 : 2;
    room[literals[start + 1]] += size === 2 ? 1 : 2;
  }
}

/** Keeps the pool of watch lists tidy: a list that grows leaves its old place empty. */
export class Watches {
  private packedTop = 0;

  constructor(private readonly state: State) {}

  /** How many words of the pool are given out. */
  get size(): number {
    return this.state.registers[POOL_TOP];
  }

  /** Empties every list, and leaves it its room. */
  clear(): void {
    const { lists, variableCount } = this.state;
    for (let list = 0; list < 2 * STRIDE * variableCount; list += STRIDE) {
      lists[list + BINARY_END] = lists[list + START];
      lists[list + END] = lists[list + START];
    }
  }

  /** Compacts the arena, and packs the lists once the empty places take up most of the pool. */
  collectGarbage(): void {
    const { state } = this;
    state.kernel.collectGarbage();
    state.countWork();
    if (this.size > 3 * this.packedTop + 2 * STRIDE * state.variableCount) this.pack();
  }

  /** Lays the lists end to end, each with `extra[literal]` free words, or a little slack. */
  pack(extra?: Int32Array): void {
    const { state, size } = this;
    const { lists } = state;
    const literalCount = 2 * state.variableCount;
    const roomOf = (literal: number): number => {
      const used = lists[STRIDE * literal + END] - lists[STRIDE * literal + START];
      return (used + (extra ? extra[literal] : used >> 2) + 1) & ~1;
    };
    let top = 0;
    for (let literal = 0; literal < literalCount; literal++) top += roomOf(literal);
    state.reserveWords(0, top);
    for (let literal = 0; literal < literalCount; literal++) {
      state.lists[STRIDE * literal + LIMIT] = roomOf(literal);
    }
    state.pool.copyWithin(top, 0, size);
    state.kernel.packWatches(literalCount, top);
    this.packedTop = top;
  }
}
