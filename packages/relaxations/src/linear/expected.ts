import {
  type Context,
  eachClause,
  inUserTerms,
  isNegated,
  type Probabilities,
  type Task,
  variableOf,
} from '@pincer/core';

/**
 * Wraps probabilities for the next stage. It notes `expected`, the expected weight of the satisfied
 * soft clauses, and `expectedObjective`, the same expectation in the user's terms.
 */
export function* handOver(context: Context, probabilities: Float64Array): Task<Probabilities> {
  const { formula } = context;
  const { starts, literals, weights, hardCount } = formula;
  const falsified = Float64Array.of(0);
  yield* eachClause(formula, (clause) => {
    if (clause < hardCount) return;
    let cost = weights[clause];
    for (let i = starts[clause], end = starts[clause + 1]; i < end; i++) {
      const chance = probabilities[variableOf(literals[i])];
      cost *= isNegated(literals[i]) ? chance : 1 - chance;
    }
    falsified[0] += cost;
  });
  context.note({
    expected: Number(formula.softWeight) - falsified[0],
    expectedObjective: inUserTerms(formula.objective, Number(formula.constant) + falsified[0]),
  });
  return { kind: 'probabilities', probabilities };
}
