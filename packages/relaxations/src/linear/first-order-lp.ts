import {
  type Context,
  eachClause,
  type Formula,
  isNegated,
  isSpent,
  type Task,
  variableOf,
} from '@pincer/core';
import type { DualBound } from './dual-bound.js';
import type { LpOptions } from './lp.js';
import { PrimalDual } from './primal-dual.js';

const STEPS_BETWEEN_RESTART_CHECKS = 10;
/** Proving takes a few passes, so it is done each time that the steps have grown by this factor. */
const PROOF_SPACING = 1.25;
/** Restart when the squared residual has shrunk to this part, or after this part of all steps. */
const SUFFICIENT_DECAY = 0.04;
const LONGEST_EPOCH = 0.36;

/** The LP's cost at `values`, and the most by which they miss a hard clause. */
function* assess(formula: Formula, values: Float64Array): Task<{ cost: number; miss: number }> {
  const { starts, literals, weights, hardCount } = formula;
  const found = { cost: 0, miss: 0 };
  yield* eachClause(formula, (clause) => {
    let shortfall = 1;
    for (let i = starts[clause]; i < starts[clause + 1] && shortfall > 0; i++) {
      const value = values[variableOf(literals[i])];
      shortfall -= isNegated(literals[i]) ? 1 - value : value;
    }
    if (clause < hardCount) found.miss = Math.max(found.miss, shortfall);
    else if (shortfall > 0) found.cost += weights[clause] * shortfall;
  });
  return found;
}

/** Nearly optimal values of the variables. The bounds proved on the way hold at any accuracy. */
export function* solveApproximately(
  context: Context,
  bound: DualBound,
  { tolerance, iterations }: LpOptions,
): Task<Float64Array> {
  const method = yield* PrimalDual.of(bound.formula);
  let firstResidual = 0;
  let nextProof = 0;
  for (let steps = 0; ; steps++) {
    const isLast = steps >= iterations || isSpent(context.remaining);
    if (isLast || steps >= nextProof) {
      context.note({ iterations: steps });
      yield* bound.prove(method.multipliers);
      if (isLast || bound.isRefutation) break;
      const { cost, miss } = yield* assess(bound.formula, method.values);
      if (miss <= tolerance && cost - bound.value <= tolerance * Math.max(1, cost)) break;
      nextProof = Math.max(steps + STEPS_BETWEEN_RESTART_CHECKS, PROOF_SPACING * steps);
    }
    const age = method.stepsSinceRestart;
    if (age === 1) firstResidual = method.residual;
    if (age > 0 && age % STEPS_BETWEEN_RESTART_CHECKS === 0) {
      const hasDecayed = method.residual <= SUFFICIENT_DECAY * firstResidual;
      if (hasDecayed || age >= LONGEST_EPOCH * steps) yield* method.restart();
    }
    yield* method.step();
  }
  return method.values;
}
