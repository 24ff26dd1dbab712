import { exactWeight, type Formula, FormulaBuilder, Meter, shapeOf, type Task } from '@pincer/core';
import type { SimplifyProof } from './simplify-proof.js';

/** In a substitution, these stand in place of a literal. `negate` turns one into the other. */
export const TRUE = -2;
export const FALSE = -1;

/** Building a clause costs about this many literal visits for each of its literals. */
const BUILD_WORK = 4;

/** A soft clause's weight, as a bigint only where a double would not do. */
export function weightOf(formula: Formula, clause: number): number | bigint {
  return formula.hugeWeights ? exactWeight(formula, clause) : formula.weights[clause];
}

/** A substitution that changes nothing. */
export function identity(variableCount: number): Int32Array {
  const substitution = new Int32Array(2 * variableCount);
  for (let literal = 0; literal < substitution.length; literal++) substitution[literal] = literal;
  return substitution;
}

/** A builder that has all of the formula but its clauses. */
export function emptyLike(formula: Formula, variableCount = formula.variableCount): FormulaBuilder {
  const builder = new FormulaBuilder(variableCount).addConstant(formula.constant);
  return formula.contradictory ? builder.addHard([]) : builder;
}

export interface Rewrite {
  /** What each literal becomes. */
  readonly substitution?: Int32Array;
  /** A soft clause's new weight: `Infinity` makes it hard, and 0 drops it. */
  reweigh?(clause: number): number | bigint;
  readonly into?: FormulaBuilder;
  /** It follows the soft clauses into the new formula. */
  readonly proof?: SimplifyProof;
}

/** Copies a formula, changing its literals and its weights. */
export function* rewrite(formula: Formula, changes: Rewrite): Task<Formula> {
  const { substitution, reweigh, proof, into = emptyLike(formula) } = changes;
  const { starts, literals } = formula;
  const { longestHard, longestSoft } = shapeOf(formula);
  const buffer = new Int32Array(Math.max(longestHard, longestSoft));
  const copy = (clause: number): void => {
    let length = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const literal = substitution ? substitution[literals[i]] : literals[i];
      if (literal === TRUE) return;
      if (literal !== FALSE) buffer[length++] = literal;
    }
    const isHard = clause < formula.hardCount;
    const weight = isHard ? Infinity : (reweigh?.(clause) ?? weightOf(formula, clause));
    if (weight === Infinity) into.addHard(buffer, length);
    else into.addSoft(buffer, weight, length);
    if (weight !== Infinity) proof?.noteSoft(clause, length, into.softCount);
  };
  const meter = new Meter();
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    copy(clause);
    if (meter.add(BUILD_WORK * (starts[clause + 1] - starts[clause]))) yield meter.take();
  }
  yield meter.take();
  const rewritten = into.build(formula.objective);
  if (proof) yield* proof.follow(rewritten);
  return rewritten;
}
