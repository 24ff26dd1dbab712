import {
  type Context,
  coarsen,
  inUserTerms,
  Meter,
  type Objective,
  type Task,
  type Vectors,
} from '@pincer/core';
import { buildCostMatrix } from './cost-matrix.js';
import { solveRelaxation } from './solve.js';
import { solveWithTriangles } from './solve-with-triangles.js';

interface SdpOptions {
  readonly tolerance: number;
  readonly rank?: number;
  readonly sweeps: number;
  readonly triangles: boolean;
  readonly simd: boolean;
}

/** A real-valued bound in the user's terms, widened by any rounding of the user's weights. */
export function relaxationMetric(objective: Objective, bound: number): number {
  return inUserTerms(objective, bound - Number(objective.slack) / Number(objective.scale));
}

export function* relax(context: Context, options: SdpOptions): Task<Vectors> {
  const { formula, unit } = coarsen(context.formula);
  const { objective } = formula;
  const meter = new Meter();
  const matrix = yield* buildCostMatrix(formula, meter);
  const solve = options.triangles ? solveWithTriangles : solveRelaxation;
  const vectors = yield* solve(matrix, context, meter, {
    ...options,
    objective,
    report({ bound, value, sweeps, rank, isSimd, metrics }) {
      const relaxation = relaxationMetric(objective, bound);
      const primal = inUserTerms(objective, value);
      context.note({ relaxation, primal, sweeps, rank, simd: Number(isSimd), ...metrics });
      if (bound > 0) context.prove(BigInt(Math.ceil(bound)) * unit);
    },
  });
  yield Math.ceil(meter.take());
  return vectors;
}
