import { keepsStructure } from '../structure/check.js';
import { literalsOf, operandsOf } from '../structure/globals.js';
import type { Structure } from '../structure/structure.js';
import { type Assignment, isTrue } from './literal.js';
import type { Objective } from './objective.js';

/**
 * Weighted partial MaxSAT: satisfy every hard clause, and minimise `constant` plus the weight of
 * the false soft clauses. It is plain data, and nothing may write to it.
 *
 * No clause is empty or names a variable twice, and every soft weight is a positive integer.
 */
export interface Formula {
  readonly variableCount: number;
  readonly clauseCount: number;
  /** The hard clauses come first: clause c is hard when c < hardCount. */
  readonly hardCount: number;
  /** Clause c holds the literals from starts[c] up to, but not including, starts[c + 1]. */
  readonly starts: Int32Array;
  readonly literals: Int32Array;
  /** The weight of each clause, `Infinity` if hard. Sums are exact unless `hugeWeights` is set. */
  readonly weights: Float64Array;
  /** The exact weights (0 if hard), present only when a cost can reach 2^53. */
  readonly hugeWeights: BigUint64Array | undefined;
  readonly softWeight: bigint;
  readonly constant: bigint;
  /** An empty hard clause was given. Such a formula is answered before any plugin sees it. */
  readonly contradictory: boolean;
  readonly objective: Objective;
  /** Hard constraints beyond clauses. Only a plugin that `understands` them is handed any. */
  readonly structure?: Structure;
  /**
   * What a formula of clauses alone encodes, for searches that do better with that: hard constraints
   * on its variables and further ones, which each of its solutions can be extended to keep. The
   * clauses are complete without it, so nothing checks it, and a copy may leave it out. A copy that
   * drops or renumbers a hard clause must.
   */
  readonly implied?: Formula;
}

/** The exact weight of a soft clause. */
export function exactWeight(formula: Formula, clause: number): bigint {
  return formula.hugeWeights?.[clause] ?? BigInt(formula.weights[clause]);
}

/** A view of one clause's literals. It allocates, so keep it out of hot loops. */
export function clauseAt(formula: Formula, clause: number): Int32Array {
  return formula.literals.subarray(formula.starts[clause], formula.starts[clause + 1]);
}

export function isSatisfied(formula: Formula, clause: number, assignment: Assignment): boolean {
  const { starts, literals } = formula;
  for (let i = starts[clause], end = starts[clause + 1]; i < end; i++) {
    if (isTrue(assignment, literals[i])) return true;
  }
  return false;
}

/** The exact cost of an assignment, or `undefined` when it breaks a hard clause or constraint. */
export function costOf(formula: Formula, assignment: Assignment): bigint | undefined {
  if (formula.contradictory) return undefined;
  for (let clause = 0; clause < formula.hardCount; clause++) {
    if (!isSatisfied(formula, clause, assignment)) return undefined;
  }
  if (formula.structure && !keepsStructure(formula.structure, assignment)) return undefined;
  return softCostOf(formula, assignment);
}

/** The exact cost of an assignment that is known to satisfy the hard clauses. */
export function softCostOf(formula: Formula, assignment: Assignment): bigint {
  const { hardCount, clauseCount, weights, hugeWeights } = formula;
  let small = 0;
  let huge = formula.constant;
  for (let clause = hardCount; clause < clauseCount; clause++) {
    if (isSatisfied(formula, clause, assignment)) continue;
    if (hugeWeights) huge += hugeWeights[clause];
    else small += weights[clause];
  }
  return huge + BigInt(small);
}

/** Wraps a function of a formula so that it runs once for each formula. */
export function derivedView<View>(build: (formula: Formula) => View): (formula: Formula) => View {
  const views = new WeakMap<Formula, View>();
  return (formula) => {
    if (!views.has(formula)) views.set(formula, build(formula));
    return views.get(formula) as View;
  };
}

/** The literals, terms and operands of a formula: about the work of one pass over it. */
export const sizeOf: (formula: Formula) => number = derivedView(({ literals, structure }) => {
  let size = literals.length + (structure?.rows.columns.length ?? 0);
  for (const one of structure?.globals ?? [])
    size += operandsOf(one).length + literalsOf(one).length;
  return size;
});
