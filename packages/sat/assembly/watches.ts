import {
  BINARY_END,
  END,
  LIMIT,
  LISTS,
  POOL,
  POOL_END,
  POOL_TOP,
  START,
  STRIDE,
  WIDEST_LIST,
} from '../src/kernel/layout';
import { Ints, ints, registers } from './memory';

/** The four numbers of what to visit when the literal becomes false. */
export function listOf(literal: i32): Ints {
  return changetype<Ints>(registers[LISTS] + 4 * STRIDE * literal);
}

/** Rounds up to an even index, which is where the pairs of a list begin. */
export function firstPair(binaryEnd: i32): i32 {
  return (binaryEnd + 1) & ~1;
}

function move(list: Ints, source: Ints, to: i32): void {
  const pool = ints(POOL);
  const shift = to - list[START];
  for (let i = list[START], end = list[END]; i < end; i++) pool[i + shift] = source[i];
  list[START] = to;
  list[BINARY_END] += shift;
  list[END] += shift;
}

/** Moves a list to the top of the pool, with more room. Returns false if the pool has none. */
export function enlarge(list: Ints): bool {
  const top = registers[POOL_TOP];
  const room = firstPair((3 * (list[END] - list[START])) >> 1) + 2;
  if (room > registers[POOL_END] - top) return false;
  move(list, ints(POOL), top);
  list[LIMIT] = top + room;
  registers[POOL_TOP] = top + room;
  registers[WIDEST_LIST] = max(registers[WIDEST_LIST], room);
  return true;
}

/** The caller has made sure that the pool has room, as for `watchBinary`. */
export function watch(literal: i32, blocker: i32, clause: i32): void {
  const list = listOf(literal);
  if (list[END] === list[LIMIT] && !enlarge(list)) unreachable();
  const pool = ints(POOL);
  const end = list[END];
  pool[end] = blocker;
  pool[end + 1] = clause;
  list[END] = end + 2;
}

export function watchBinary(literal: i32, other: i32): void {
  const list = listOf(literal);
  const pool = ints(POOL);
  if (firstPair(list[BINARY_END]) === list[BINARY_END]) {
    // The first pair moves to the end, which frees room for this binary and the next.
    watch(literal, pool[list[BINARY_END]], pool[list[BINARY_END] + 1]);
  }
  pool[list[BINARY_END]] = other;
  list[BINARY_END] += 1;
}

/** Drops a literal's watches of the clauses from `firstClause` on. */
export function unwatchFrom(literal: i32, firstClause: i32): void {
  const list = listOf(literal);
  const pool = ints(POOL);
  let kept = firstPair(list[BINARY_END]);
  for (let i = kept, end = list[END]; i < end; i += 2) {
    if (pool[i + 1] >= firstClause) continue;
    pool[kept++] = pool[i];
    pool[kept++] = pool[i + 1];
  }
  list[END] = kept;
}

/**
 * Lays the lists end to end, from a copy of the pool that lies `copyAt` words into it. Each list's
 * `LIMIT` holds the room that it wants.
 */
export function packWatches(literalCount: i32, copyAt: i32): void {
  const copy = changetype<Ints>(registers[POOL] + 4 * copyAt);
  let top = 0;
  let widest = 0;
  for (let literal = 0; literal < literalCount; literal++) {
    const list = listOf(literal);
    move(list, copy, top);
    widest = max(widest, list[LIMIT]);
    top += list[LIMIT];
    list[LIMIT] = top;
  }
  registers[POOL_TOP] = top;
  registers[WIDEST_LIST] = widest;
}
