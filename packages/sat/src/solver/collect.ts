import { variableOf } from '@pincer/core';
import { FIRST_CLAUSE, GARBAGE, HEADER, INFO, SIZE } from './arena.js';
import { IntStack } from './arrays.js';
import type { State } from './state.js';

/** A locked clause is the reason for a literal on the trail. */
export function isLocked(state: State, clause: number): boolean {
  const first = state.arena.words[clause];
  if (state.values[first] <= 0) return false;
  return state.reasons[variableOf(first)] === clause && state.levels[variableOf(first)] > 0;
}

/** Discards the clauses that are true at level 0. */
export function removeSatisfied(state: State): void {
  const { arena, values, levels } = state;
  const { words } = arena;
  for (let clause = FIRST_CLAUSE; clause < arena.end; clause = arena.next(clause)) {
    for (let i = clause, end = clause + words[clause + SIZE]; i < end; i++) {
      if (values[words[i]] <= 0 || levels[variableOf(words[i])] > 0) continue;
      if (!isLocked(state, clause)) state.discard(clause);
      break;
    }
  }
  state.meter.add(arena.end >> 1);
}

function unwatchFrom(state: State, first: number): void {
  const { arena, marks, watches } = state;
  const marked = new IntStack();
  for (let clause = first; clause < arena.end; clause = arena.next(clause)) {
    for (let i = clause; i < clause + 2; i++) {
      const variable = variableOf(arena.words[i]);
      const sign = 1 << (arena.words[i] - 2 * variable);
      if ((marks[variable] & sign) !== 0) continue;
      marks[variable] |= sign;
      marked.push(variable);
      watches.dropFrom(arena.words[i], first);
    }
  }
  for (let i = 0; i < marked.size; i++) marks[marked.items[i]] = 0;
}

/**
 * Compacts the arena. Clauses before the first gap are not touched, so the cost follows the learnt
 * clauses and not the size of the formula.
 */
export function collectGarbage(state: State): void {
  const { arena, watches } = state;
  const { words, firstGarbage, firstLearnt, end } = arena;
  if (firstGarbage < 0) return;
  unwatchFrom(state, firstGarbage);
  let to = firstGarbage;
  for (let clause = firstGarbage; clause < end; ) {
    const next = arena.next(clause);
    if ((words[clause + INFO] & GARBAGE) === 0) {
      if (isLocked(state, clause)) state.reasons[variableOf(words[clause])] = to;
      for (let i = -HEADER; i < next - clause - HEADER; i++) words[to + i] = words[clause + i];
      watches.add(words[to], words[to + 1], to);
      watches.add(words[to + 1], words[to], to);
      to += next - clause;
    }
    clause = next;
    if (clause === firstLearnt) arena.firstLearnt = to;
  }
  arena.end = to;
  arena.firstGarbage = -1;
  watches.packIfSparse(2 * state.variableCount);
  state.meter.add(end - firstGarbage);
}
