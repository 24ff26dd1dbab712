import type { LinearRows } from '../contracts/lp-engine.js';
import type { Formula } from '../formula/formula.js';
import type { Assignment } from '../formula/literal.js';
import type { GlobalConstraint } from './globals.js';

/** In place of a guard or of a task's presence: a literal that is always true. */
export const ALWAYS = -1;

/** The most that Σ |coefficient|·range may be in a row, so that doubles hold every slack exactly. */
export const MAX_ACTIVITY = 2 ** 52;

/**
 * Row r holds wherever the literal guards[r] is true. Coefficients are whole and not 0, and no row
 * names a column twice. A side is whole, or infinite when the ranges alone keep it.
 */
export interface GuardedRows extends LinearRows {
  readonly guards: Int32Array;
}

/**
 * The hard constraints of a formula that are not clauses. They speak of columns. A column is a
 * Boolean variable, or an integer from 0 to its range, which goes by the variable of its lowest
 * binary digit. The only clauses that name digits are the soft units of a linear cost.
 */
export interface Structure {
  /** For each variable: 1 if Boolean, the range if an integer starts there, 0 for a later digit. */
  readonly ranges: Float64Array;
  readonly rows: GuardedRows;
  readonly globals: readonly GlobalConstraint[];
}

/** `linear` covers integers, rows and guards, on which every other kind builds. */
export type ConstraintKind = 'linear' | GlobalConstraint['kind'];

/** For a plugin that stays right whatever the kind, such as a relaxation, which may drop any. */
export const CONSTRAINT_KINDS: readonly ConstraintKind[] = [
  'linear',
  'all-different',
  'no-overlap',
  'cumulative',
  'circuit',
];

/** How many variables hold a column of this range. */
export function digitCountOf(range: number): number {
  return range < 2 ** 32 ? 32 - Math.clz32(range) : 64 - Math.clz32(range / 2 ** 32);
}

/** The value of each column. A later digit gets 0. */
export function readColumns(ranges: Float64Array, assignment: ArrayLike<number>): Float64Array {
  const values = new Float64Array(ranges.length);
  for (let variable = 0, column = 0, place = 1; variable < ranges.length; variable++) {
    if (ranges[variable] > 0) {
      column = variable;
      place = 1;
    }
    values[column] += place * assignment[variable];
    place *= 2;
  }
  return values;
}

/** Spells whole values in digits. It fills the whole assignment, and ignores further columns. */
export function writeColumns(
  ranges: Float64Array,
  values: ArrayLike<number>,
  assignment: Assignment,
): Assignment {
  for (let variable = 0, rest = 0; variable < assignment.length; variable++) {
    if (ranges[variable] > 0) rest = values[variable];
    const half = Math.floor(rest / 2);
    assignment[variable] = rest - 2 * half;
    rest = half;
  }
  return assignment;
}

/** `structure.ranges`, or 1 for each variable of a formula that has only clauses. */
export function rangesOf({ structure, variableCount }: Formula): Float64Array {
  return structure?.ranges ?? new Float64Array(variableCount).fill(1);
}

/** The kinds of constraint that a formula has beside its clauses. */
export function kindsOf({ structure }: Formula): ConstraintKind[] {
  return structure ? ['linear', ...new Set(structure.globals.map(({ kind }) => kind))] : [];
}
