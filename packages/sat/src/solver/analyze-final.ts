import { variableOf } from '@pincer/core';
import { SIZE } from './arena.js';
import type { IntStack } from './arrays.js';
import { binaryReason, NO_CLAUSE, type State } from './state.js';

/** Adds an assigned literal to those that `analyzeFinal` starts from. */
export function markSeen(state: State, literal: number, seen: IntStack): void {
  const variable = variableOf(literal);
  if (state.marks[variable] !== 0 || state.levels[variable] === 0) return;
  state.marks[variable] = 1;
  seen.push(variable);
}

/** Final conflict analysis: replaces `seen` by the levels of the decisions behind it, in no order. */
export function analyzeFinal(state: State, seen: IntStack): void {
  const { marks, reasons, levels } = state;
  const { workLimit } = state.reason;
  let next = 0;
  for (; next < seen.size && state.meter.total <= workLimit; next++) {
    const reason = state.reason.of(seen.items[next]);
    const { words } = state.arena;
    if (reason < 0) markSeen(state, binaryReason(reason), seen);
    if (reason <= 0) continue;
    const end = reason + words[reason + SIZE];
    for (let i = reason + 1; i < end; i++) markSeen(state, words[i], seen);
    state.meter.add(end - reason);
  }
  state.reason.release();
  const { items, size } = seen;
  state.meter.add(size);
  seen.size = 0;
  for (let i = 0; i < size; i++) {
    marks[items[i]] = 0;
    if (reasons[items[i]] === NO_CLAUSE) items[seen.size++] = levels[items[i]];
  }
  if (next === size) return;
  seen.size = 0;
  for (let level = 1; level <= state.level; level++) seen.push(level);
}

/** The decision that opened a level. */
export function decisionAt(state: State, level: number): number {
  return state.trail[state.levelStarts.items[level - 1]];
}
