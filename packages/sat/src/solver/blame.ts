import { variableOf } from '@pincer/core';
import { SIZE } from './arena.js';
import type { IntStack } from './arrays.js';
import { binaryReason, NO_CLAUSE, type State } from './state.js';

/** Starts the search for the decisions behind an assigned literal. */
export function suspect(state: State, literal: number, suspects: IntStack): void {
  const variable = variableOf(literal);
  if (state.marks[variable] !== 0 || state.levels[variable] === 0) return;
  state.marks[variable] = 1;
  suspects.push(variable);
}

/** Replaces the suspects by the levels of the decisions that imply them, in no order. */
export function blameLevels(state: State, suspects: IntStack): void {
  const { marks, reasons, levels } = state;
  const { words } = state.arena;
  for (let next = 0; next < suspects.size; next++) {
    const reason = reasons[suspects.items[next]];
    if (reason < 0) suspect(state, binaryReason(reason), suspects);
    if (reason <= 0) continue;
    const end = reason + words[reason + SIZE];
    for (let i = reason + 1; i < end; i++) suspect(state, words[i], suspects);
    state.work += end - reason;
  }
  const { items, size } = suspects;
  state.work += size;
  suspects.size = 0;
  for (let i = 0; i < size; i++) {
    marks[items[i]] = 0;
    if (reasons[items[i]] === NO_CLAUSE) items[suspects.size++] = levels[items[i]];
  }
}

/** The decision that opened a level. */
export function decisionAt(state: State, level: number): number {
  return state.trail[state.levelStarts.items[level - 1]];
}
