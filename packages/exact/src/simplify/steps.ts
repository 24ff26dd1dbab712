import {
  type Context,
  type Formula,
  isSpent,
  type Simplified,
  type Task,
  wait,
} from '@pincer/core';
import { compact } from './compact.js';
import { solveComponents } from './components.js';
import { eliminate } from './eliminate.js';
import { mergeEquivalentLiterals } from './equivalences.js';
import { hardenHeavyClauses } from './heavy-clauses.js';
import { reduceLabels } from './labels.js';
import { mergeSoftClauses } from './merge-soft.js';
import { ReconstructionStack } from './reconstruction-stack.js';
import { propagateUnits } from './units.js';

export function* simplifyFormula(
  context: Context,
  pipeline: string,
  budget: number,
): Task<Simplified | undefined> {
  const stack = new ReconstructionStack();
  const log = context.proof;
  const proof =
    log && new (yield* wait(import('./simplify-proof.js'))).SimplifyProof(log, context.formula);
  const subSolve = { pipeline, budget: budget / 2 };
  // A proof has no steps for labels, nor for a component, which is solved on a board of its own.
  const steps: (false | ((formula: Formula) => Task<Formula>))[] = [
    () => hardenHeavyClauses(context, subSolve, proof),
    (formula) => propagateUnits(formula, stack, proof),
    (formula) => mergeEquivalentLiterals(formula, stack, proof),
    !proof && ((formula) => reduceLabels(formula, stack, context, budget)),
    (formula) => eliminate(formula, stack, context, budget, proof),
    (formula) => propagateUnits(formula, stack, proof),
    (formula) => mergeSoftClauses(formula, proof),
    !proof && ((formula) => solveComponents(formula, stack, context, subSolve)),
  ];
  let { formula } = context;
  for (const step of steps) {
    if (isSpent(context.remaining) || formula.contradictory || formula.clauseCount === 0) break;
    if (step) formula = yield* step(formula);
  }
  if (formula === context.formula) return undefined;
  const simplified = yield* compact(formula, stack, proof);
  const { variableCount: variables, clauseCount: clauses } = simplified.formula;
  context.note({ variables, clauses });
  return simplified;
}
