import { type Context, type Formula, isSpent, type Simplified, type Task } from '@pincer/core';
import { compact } from './compact.js';
import { solveComponents } from './components.js';
import { eliminate } from './eliminate.js';
import { mergeEquivalentLiterals } from './equivalences.js';
import { hardenHeavyClauses } from './heavy-clauses.js';
import { mergeSoftClauses } from './merge-soft.js';
import { ReconstructionStack } from './reconstruction-stack.js';
import { propagateUnits } from './units.js';

export function* simplifyFormula(
  context: Context,
  pipeline: string,
  budget: number,
): Task<Simplified | undefined> {
  const stack = new ReconstructionStack();
  const subSolve = { pipeline, budget: budget / 2 };
  const steps: ((formula: Formula) => Task<Formula>)[] = [
    () => hardenHeavyClauses(context, subSolve),
    (formula) => propagateUnits(formula, stack),
    (formula) => mergeEquivalentLiterals(formula, stack),
    (formula) => eliminate(formula, stack, context, budget),
    (formula) => propagateUnits(formula, stack),
    mergeSoftClauses,
    (formula) => solveComponents(formula, stack, context, subSolve),
  ];
  let { formula } = context;
  for (const step of steps) {
    if (isSpent(context.remaining) || formula.contradictory || formula.clauseCount === 0) break;
    formula = yield* step(formula);
  }
  if (formula === context.formula) return undefined;
  const simplified = yield* compact(formula, stack);
  const { variableCount: variables, clauseCount: clauses } = simplified.formula;
  context.note({ variables, clauses });
  return simplified;
}
