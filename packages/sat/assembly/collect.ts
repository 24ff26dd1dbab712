import {
  ARENA_END,
  FIRST_GARBAGE,
  FIRST_LEARNT,
  GARBAGE,
  HEADER,
  INFO,
  MARKS,
  NONE,
  REASONS,
  SEEN,
  WORDS,
} from '../src/kernel/layout';
import { levelOf, nextClause } from './clauses';
import { bytes, charge, ints, registers, truthOf, variableOf } from './memory';
import { unwatchFrom, watch } from './watches';

/** A locked clause is the reason for a literal on the trail. */
export function isLocked(clause: i32): bool {
  const first = ints(WORDS)[clause];
  return truthOf(first) > 0 && ints(REASONS)[variableOf(first)] === clause && levelOf(first) > 0;
}

function unwatchAllFrom(first: i32): void {
  const marks = bytes(MARKS);
  let markedCount = 0;
  for (let clause = first; clause < registers[ARENA_END]; clause = nextClause(clause)) {
    for (let i = clause; i < clause + 2; i++) {
      const literal = ints(WORDS)[i];
      const variable = variableOf(literal);
      const sign = 1 << (literal & 1);
      if ((marks[variable] & sign) !== 0) continue;
      if (marks[variable] === 0) ints(SEEN)[markedCount++] = variable;
      marks[variable] |= sign;
      unwatchFrom(literal, first);
    }
  }
  for (let i = 0; i < markedCount; i++) marks[ints(SEEN)[i]] = 0;
}

/**
 * Compacts the arena. Clauses before the first gap are not touched, so the cost follows the learnt
 * clauses and not the size of the formula. No list gets more watches than it had.
 */
export function collectGarbage(): void {
  const words = ints(WORDS);
  const first = registers[FIRST_GARBAGE];
  const firstLearnt = registers[FIRST_LEARNT];
  const end = registers[ARENA_END];
  if (first === NONE) return;
  unwatchAllFrom(first);
  let to = first;
  for (let clause = first; clause < end; ) {
    const next = nextClause(clause);
    if ((words[clause + INFO] & GARBAGE) === 0) {
      if (isLocked(clause)) ints(REASONS)[variableOf(words[clause])] = to;
      for (let i = -HEADER; i < next - clause - HEADER; i++) words[to + i] = words[clause + i];
      watch(words[to], words[to + 1], to);
      watch(words[to + 1], words[to], to);
      to += next - clause;
    }
    clause = next;
    if (clause === firstLearnt) registers[FIRST_LEARNT] = to;
  }
  registers[ARENA_END] = to;
  registers[FIRST_GARBAGE] = NONE;
  charge(end - first);
}
