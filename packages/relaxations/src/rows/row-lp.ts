import {
  type Context,
  chooseLpEngine,
  coarsen,
  inUserTerms,
  type LinearProgram,
  prepareIntegerProgram,
  probabilitiesAt,
  type Services,
  type Task,
} from '@pincer/core';
import { SafeBound, simplex } from '@pincer/simplex';
import { sizeOf, solutionOf } from '../linear/engine.js';

/** Engines have absolute tolerances, which suit costs up to about this. */
const LARGEST_COST = 2 ** 20;

/** The power of two by which to divide the costs before an engine sees them. */
export function costScaleOf({ costs }: LinearProgram): number {
  const largest = costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), LARGEST_COST);
  return 2 ** Math.ceil(Math.log2(largest / LARGEST_COST));
}

/**
 * Solves the LP of the formula's own rows, proves its bound, and returns its values as
 * probabilities. Global constraints are left out, which can only lower the bound.
 */
export function* solveRowLp(context: Context, services: Services): Task<Float64Array> {
  const { formula, unit } = coarsen(context.formula);
  const program = yield* prepareIntegerProgram(formula);
  const { costs, lower, upper, rows, constant } = program;
  const scale = costScaleOf(program);
  // `lp` needs no installed engine on clauses, so it asks for none on rows either.
  const hasEngine = services.resolveAll('lp-engine').length > 0;
  const engine = hasEngine
    ? chooseLpEngine(services, sizeOf(program))
    : simplex.create({}, services);
  const scaled = { ...program, costs: costs.map((cost) => cost / scale) };
  const solution = yield* solutionOf(context, engine, scaled);
  const safe = new SafeBound(costs.length);
  if (solution?.status !== 'optimal') {
    if (solution?.ray && safe.refutes(lower, upper, rows, solution.ray))
      context.prove('infeasible');
    return probabilitiesAt(
      formula,
      upper.map((range) => range / 2),
    );
  }
  const duals = solution.duals.map((dual) => dual * scale);
  const bound = safe.compute(costs, lower, upper, rows, duals);
  if (bound > -Infinity) {
    context.note({ bound: inUserTerms(formula.objective, Number(constant) + bound) });
    // Costs are whole numbers, so the bound rounds up.
    context.prove(unit * (constant + BigInt(Math.ceil(bound))));
  }
  yield safe.work;
  return probabilitiesAt(formula, solution.values);
}
