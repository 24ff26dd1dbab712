// A new clause is first written at the end of the arena, as a draft.
import {
  ACTIVITY_SHIFT,
  ARENA_END,
  FIRST_LEARNT,
  GARBAGE,
  GLUE_SHIFT,
  HEADER,
  INFO,
  IS_UNSATISFIABLE,
  LEARNT,
  LEVELS,
  MARKS,
  MAX_ACTIVITY,
  MAX_GLUE,
  NO_CLAUSE,
  NONE,
  POOL_END,
  POOL_TOP,
  RESUME,
  SIZE,
  VIVIFIED,
  WIDEST_LIST,
  WORDS,
} from '../src/kernel/layout';
import { bytes, charge, Ints, ints, registers, truthOf, variableOf } from './memory';
import { assign } from './propagate';
import { backtrack } from './trail';
import { watch, watchBinary } from './watches';

export function glueOf(info: i32): i32 {
  return (info >> GLUE_SHIFT) & MAX_GLUE;
}

export function activityOf(info: i32): i32 {
  return info >> ACTIVITY_SHIFT;
}

/** The info of a learnt clause, with the other flags of `info`. */
export function learntInfo(info: i32, glue: i32, activity: i32): i32 {
  const flags = (info & (GARBAGE | VIVIFIED)) | LEARNT;
  const glueBits = min(glue, MAX_GLUE) << GLUE_SHIFT;
  return (min(activity, MAX_ACTIVITY) << ACTIVITY_SHIFT) | glueBits | flags;
}

export function nextClause(clause: i32): i32 {
  return clause + ints(WORDS)[clause + SIZE] + HEADER;
}

export function levelOf(literal: i32): i32 {
  return ints(LEVELS)[variableOf(literal)];
}

function draft(): Ints {
  return changetype<Ints>(registers[WORDS] + 4 * registers[ARENA_END]);
}

/** Stores and watches a draft of two or more literals, and returns it as the reason for its first. */
export function attach(size: i32, info: i32): i32 {
  const literals = draft();
  if (size === 2) {
    watchBinary(literals[0], literals[1]);
    watchBinary(literals[1], literals[0]);
    return ~literals[1];
  }
  const clause = registers[ARENA_END];
  literals[SIZE] = size;
  literals[RESUME] = 2;
  literals[INFO] = info;
  registers[ARENA_END] = nextClause(clause);
  if (info === 0 && registers[FIRST_LEARNT] === clause)
    registers[FIRST_LEARNT] = nextClause(clause);
  watch(literals[0], literals[1], clause);
  watch(literals[1], literals[0], clause);
  return clause;
}

/** Drops repeats and what level 0 has made false. Returns the size, or `NONE` if it always holds. */
function clean(literals: Ints, size: i32): i32 {
  const marks = bytes(MARKS);
  let kept = 0;
  let isNeeded = true;
  for (let i = 0; i < size && isNeeded; i++) {
    const literal = literals[i];
    const mark = 1 + (literal & 1);
    if (truthOf(literal) !== 0 && levelOf(literal) === 0) {
      isNeeded = truthOf(literal) < 0;
    } else if (marks[variableOf(literal)] === 0) {
      marks[variableOf(literal)] = mark;
      literals[kept++] = literal;
    } else {
      isNeeded = marks[variableOf(literal)] === mark;
    }
  }
  for (let i = 0; i < kept; i++) marks[variableOf(literals[i])] = 0;
  return isNeeded ? kept : NONE;
}

/** Moves to `slot` a later literal that is not false, or else the one that became false last. */
function chooseWatch(literals: Ints, size: i32, slot: i32): void {
  for (let i = slot + 1; i < size && truthOf(literals[slot]) < 0; i++) {
    const literal = literals[i];
    if (truthOf(literal) >= 0 || levelOf(literal) > levelOf(literals[slot])) {
      literals[i] = literals[slot];
      literals[slot] = literal;
    }
  }
}

/** Adds the draft for good, and undoes no more of the trail than its two watches need. */
export function addClause(draftSize: i32): void {
  charge(4 + 2 * draftSize);
  const literals = draft();
  const size = clean(literals, draftSize);
  if (size === 0) {
    registers[IS_UNSATISFIABLE] = 1;
  } else if (size === 1) {
    backtrack(0, true);
    assign(literals[0], NO_CLAUSE);
  } else if (size !== NONE) {
    chooseWatch(literals, size, 0);
    chooseWatch(literals, size, 1);
    if (truthOf(literals[1]) < 0) {
      const level = levelOf(literals[1]);
      const isCovered = truthOf(literals[0]) > 0 && levelOf(literals[0]) <= level;
      if (!isCovered) backtrack(level - 1, true);
    }
    attach(size, 0);
  }
}

/**
 * Adds clauses that wait in the arena's free space: from `at`, their `count + 1` starts and then
 * their literals. Returns how many it added, which is fewer if the pool may run out of room.
 */
export function addClauses(at: i32, count: i32): i32 {
  const words = ints(WORDS);
  let next = at + count + 1;
  for (let i = 0; i < count; i++) {
    if (3 * registers[WIDEST_LIST] + 8 > registers[POOL_END] - registers[POOL_TOP]) return i;
    const size = words[at + i + 1] - words[at + i];
    const literals = draft();
    for (let j = 0; j < size; j++) literals[j] = words[next++];
    addClause(size);
  }
  return count;
}
