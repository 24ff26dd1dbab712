import { FormulaBuilder } from './builder.js';
import { clauseAt, derivedView, exactWeight, type Formula } from './formula.js';
import { variableOf } from './literal.js';

export interface CoarseFormula {
  /** Its costs stay below 2^48, so doubles hold them, and their quarters, exactly. */
  readonly formula: Formula;
  /** Every assignment's true cost is at least `unit` times its coarse cost. */
  readonly unit: bigint;
}

const COARSE_BITS = 48;

/** The digits of an integer are rounded as its lowest one is, so that its cost stays linear. */
function coarseWeight(formula: Formula, clause: number, unit: bigint): bigint {
  let place = 1n;
  let variable = variableOf(formula.literals[formula.starts[clause]]);
  while (formula.structure?.ranges[variable--] === 0) place *= 2n;
  return (exactWeight(formula, clause) / (place * unit)) * place;
}

/** Rounds large weights down, so that a bound found in doubles holds for the true formula. */
export const coarsen: (formula: Formula) => CoarseFormula = derivedView((formula) => {
  const excessBits = (formula.softWeight + formula.constant).toString(2).length - COARSE_BITS;
  if (excessBits <= 0) return { formula, unit: 1n };
  const unit = 1n << BigInt(excessBits);
  const builder = new FormulaBuilder(formula.variableCount).addConstant(formula.constant / unit);
  builder.addStructure(formula.structure);
  if (formula.contradictory) builder.addHard([]);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    if (clause < formula.hardCount) builder.addHard(clauseAt(formula, clause));
    else builder.addSoft(clauseAt(formula, clause), coarseWeight(formula, clause, unit));
  }
  const objective = { ...formula.objective, scale: formula.objective.scale * unit };
  return { formula: builder.build(objective), unit };
});
