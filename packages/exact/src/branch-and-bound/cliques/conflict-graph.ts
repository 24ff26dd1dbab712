import { type Formula, negate } from '@pincer/core';

/** The graph takes a bit for each pair of vertices. */
export const MOST_VERTICES = 5000;

/** Literals that soft unit clauses ask for, and which pairs of them cannot both be true. */
export interface ConflictGraph {
  readonly literals: Int32Array;
  readonly weights: Float64Array;
  /** The 32-bit words in a set of vertices. */
  readonly words: number;
  /** For each vertex, the set of those in conflict with it. */
  readonly conflicts: Int32Array;
}

/** The weight of each literal's soft unit clauses, for the literals that have any. */
export function wantedLiterals(formula: Formula): Map<number, number> {
  const { starts, literals, weights } = formula;
  const wanted = new Map<number, number>();
  for (let clause = formula.hardCount; clause < formula.clauseCount; clause++) {
    if (starts[clause + 1] !== starts[clause] + 1) continue;
    const literal = literals[starts[clause]];
    wanted.set(literal, (wanted.get(literal) ?? 0) + weights[clause]);
    if (wanted.size > MOST_VERTICES) break;
  }
  return wanted;
}

/** Calls `visit` with the two literals that each hard binary clause keeps from both being true. */
export function forEachConflict(formula: Formula, visit: (a: number, b: number) => void): void {
  const { starts, literals } = formula;
  for (let clause = 0; clause < formula.hardCount; clause++) {
    const start = starts[clause];
    if (starts[clause + 1] === start + 2)
      visit(negate(literals[start]), negate(literals[start + 1]));
  }
}

/** `order` lists the wanted literals in the order that their vertices take. */
export function conflictGraphOf(
  formula: Formula,
  wanted: ReadonlyMap<number, number>,
  order: readonly number[],
): ConflictGraph {
  const words = (order.length + 31) >> 5;
  const conflicts = new Int32Array(order.length * words);
  const vertices = new Int32Array(2 * formula.variableCount).fill(-1);
  for (const [vertex, literal] of order.entries()) vertices[literal] = vertex;
  const join = (a: number, b: number): void => {
    const first = vertices[a];
    const second = vertices[b];
    if (first < 0 || second < 0) return;
    conflicts[first * words + (second >> 5)] |= 1 << (second & 31);
    conflicts[second * words + (first >> 5)] |= 1 << (first & 31);
  };
  forEachConflict(formula, join);
  for (const literal of order) join(literal, negate(literal));
  const weights = Float64Array.from(order, (literal) => wanted.get(literal) ?? 0);
  return { literals: Int32Array.from(order), weights, words, conflicts };
}
