import { ALWAYS, literalOf } from '@pincer/core';
import type { Draft, DraftRow } from './draft.js';

/**
 * The literals of a row that is a clause, apart from its guard. Each of its columns has two values,
 * and a plain literal stands for the upper one.
 */
export function clauseOf(draft: Draft, row: DraftRow): number[] | undefined {
  const { columns, values, lower, upper } = draft;
  const isAtLeast = row.upper === Infinity;
  if (!isAtLeast && row.lower > -Infinity) return undefined;
  draft.measure(row);
  const gap = isAtLeast ? row.lower - draft.least : draft.greatest - row.upper;
  if (gap <= 0) return undefined;
  const literals: number[] = [];
  for (let i = row.start; i < row.end; i++) {
    if (upper[columns[i]] - lower[columns[i]] !== 1 || Math.abs(values[i]) < gap) return undefined;
    literals.push(literalOf(columns[i], values[i] < 0 === isAtLeast));
  }
  return literals;
}

/** The two literals of a row with no guard that is a clause on two open Booleans. */
export function binaryClauseOf(draft: Draft, row: DraftRow): number[] | undefined {
  return isBooleanPair(draft, row) ? clauseOf(draft, row) : undefined;
}

export function isBooleanPair(draft: Draft, { start, end, guard }: DraftRow): boolean {
  if (end - start !== 2 || guard !== ALWAYS) return false;
  return draft.isBoolean(draft.columns[start]) && draft.isBoolean(draft.columns[start + 1]);
}

/** earlier + gap ≤ later. */
export interface Difference {
  readonly earlier: number;
  readonly later: number;
  readonly gap: number;
}

/** One for each side of a row on the difference of two columns, whatever its guard. */
export function differencesOf({ columns, values }: Draft, row: DraftRow): Difference[] {
  const { start, end, lower, upper } = row;
  if (end - start !== 2 || values[start] * values[start + 1] !== -1) return [];
  const plus = columns[values[start] > 0 ? start : start + 1];
  const minus = columns[values[start] > 0 ? start + 1 : start];
  const differences: Difference[] = [];
  if (lower > -Infinity) differences.push({ earlier: minus, later: plus, gap: lower });
  if (upper < Infinity) differences.push({ earlier: plus, later: minus, gap: -upper });
  return differences;
}
