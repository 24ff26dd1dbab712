import { literalOf, variableOf } from '@pincer/core';
import type { IntStack } from './arrays.js';
import { NO_CLAUSE, type State } from './state.js';

/** Drops repeats and what level 0 has made false. Returns false for a clause that always holds. */
function clean(state: State, clause: IntStack): boolean {
  const { values, levels, marks } = state;
  const { items, size } = clause;
  let kept = 0;
  let isNeeded = true;
  for (let i = 0; i < size && isNeeded; i++) {
    const literal = items[i];
    const variable = variableOf(literal);
    const mark = 1 + literal - literalOf(variable);
    if (values[literal] !== 0 && levels[variable] === 0) {
      isNeeded = values[literal] < 0;
    } else if (marks[variable] === 0) {
      marks[variable] = mark;
      items[kept++] = literal;
    } else {
      isNeeded = marks[variable] === mark;
    }
  }
  for (let i = 0; i < kept; i++) marks[variableOf(items[i])] = 0;
  clause.size = kept;
  return isNeeded;
}

/** Moves to `slot` a later literal that is not false, or else the one that became false last. */
function chooseWatch({ values, levels }: State, { items, size }: IntStack, slot: number): void {
  for (let i = slot + 1; i < size && values[items[slot]] < 0; i++) {
    const literal = items[i];
    if (values[literal] >= 0 || levels[variableOf(literal)] > levels[variableOf(items[slot])]) {
      items[i] = items[slot];
      items[slot] = literal;
    }
  }
}

/** Adds a clause for good, and undoes no more of the trail than its two watches need. */
export function addClause(state: State, clause: IntStack): void {
  state.meter.add(4 + 2 * clause.size);
  if (!clean(state, clause)) return;
  const { items, size } = clause;
  if (size === 0) {
    state.isUnsatisfiable = true;
  } else if (size === 1) {
    state.backtrack(0);
    state.assign(items[0], NO_CLAUSE);
  } else {
    chooseWatch(state, clause, 0);
    chooseWatch(state, clause, 1);
    if (state.values[items[1]] < 0) {
      const level = state.levels[variableOf(items[1])];
      const isCovered = state.values[items[0]] > 0 && state.levels[variableOf(items[0])] <= level;
      if (!isCovered) state.backtrack(level - 1);
    }
    state.attach(items, size, 0);
  }
}
