import {
  type Context,
  coarsen,
  type Formula,
  inUserTerms,
  Meter,
  type Task,
  type Vectors,
} from '@pincer/core';
import { buildCostMatrix } from '../cost-matrix.js';
import { relaxationMetric } from '../relax.js';
import { solveRelaxation, watchLimits } from '../solve.js';
import { AugmentedLagrangian } from './augmented-lagrangian.js';
import { pricedFormula } from './priced-formula.js';
import { SphereDescent } from './sphere-descent.js';

export interface ClauseSdpOptions {
  readonly tolerance: number;
  readonly steps: number;
}

/** The steps between two moves of the multipliers' centres. */
const INNER_STEPS = 25;
const FIRST_STEPS = 2 * INNER_STEPS;
const GREATEST_RANK = 64;
/** The rank is lowered to keep to this many coordinates in all. */
const MOST_COORDINATES = 2 ** 22;

/** Some optimum has a rank below √(2·constraints) (Barvinok; Pataki). */
function rankFor({ variableCount, clauseCount, hardCount }: Formula): number {
  const count = variableCount + 1;
  const useful = Math.ceil(Math.sqrt(2 * (count + clauseCount - hardCount)));
  const affordable = Math.floor(MOST_COORDINATES / count);
  return Math.max(2, Math.min(count, useful, affordable, GREATEST_RANK));
}

/** The least value of the Lagrangian, certified to within about `gap`. */
function* dualBound(
  context: Context,
  formula: Formula,
  meter: Meter,
  at: { multipliers: Float64Array; start: Vectors; gap: number; sweeps: number },
): Task<number> {
  const { priced, offset, scale } = yield* pricedFormula(formula, at.multipliers, meter);
  const matrix = yield* buildCostMatrix(priced, meter);
  let least = 0;
  yield* solveRelaxation(matrix, context, meter, {
    objective: priced.objective,
    tolerance: (at.gap * scale) / Math.max(1, Number(priced.softWeight)),
    sweeps: at.sweeps,
    simd: true,
    start: at.start,
    report({ bound }) {
      least = Math.floor(bound);
    },
  });
  // Whole numbers and a power of 2 leave no rounding error.
  return Math.max(0, least - offset) / scale;
}

/** Hard clauses are left out, which only lowers the least cost. */
export function* relax(context: Context, options: ClauseSdpOptions): Task<Vectors> {
  const { formula, unit } = coarsen(context.formula);
  const { objective } = formula;
  const constant = Number(formula.constant);
  const rank = rankFor(formula);
  const meter = new Meter();
  const lagrangian = new AugmentedLagrangian(formula, rank, meter);
  const descent = new SphereDescent(formula, rank, lagrangian, meter);
  yield* descent.prepare(context.random);
  const isOver = watchLimits(context, 0);
  let bound = 0;
  for (let steps = 0; ; ) {
    const isTimeToCertify = watchLimits(context, 0.5);
    const roundEnd = Math.min(options.steps, Math.max(FIRST_STEPS, Math.ceil(1.5 * steps)));
    do {
      const count = Math.min(INNER_STEPS, options.steps - steps);
      steps += yield* descent.descend(count, isTimeToCertify);
      lagrangian.recentre();
    } while (steps < roundEnd && !isTimeToCertify());
    const start: Vectors = { kind: 'vectors', rank, vectors: Float32Array.from(descent.vectors) };
    const { cost, multipliers } = lagrangian;
    const gap = options.tolerance * (Number(formula.softWeight) - cost);
    if (cost - bound > gap && !isOver()) {
      const at = { multipliers, start, gap: gap / 2, sweeps: Math.max(steps, FIRST_STEPS) };
      bound = Math.max(bound, yield* dualBound(context, formula, meter, at));
      context.prove((formula.constant + BigInt(Math.ceil(bound))) * unit);
    }
    const relaxation = relaxationMetric(objective, constant + bound);
    context.note({ relaxation, primal: inUserTerms(objective, constant + cost), steps, rank });
    if (cost - bound > gap && steps < options.steps && !isOver()) continue;
    yield Math.ceil(meter.take());
    return start;
  }
}
