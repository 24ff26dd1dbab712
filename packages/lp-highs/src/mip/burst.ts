import type { Context } from '@pincer/core';
import type { Highs, Model } from 'highs';
import { createModel } from '../load.js';
import { assignmentOf, columnsOf, cutoffOf, type MipModel, proveObjective } from './mip-model.js';

/** HiGHS hardly looks at the clock in presolve, which takes about this long for each entry. */
const PRESOLVE_SECONDS = 15e-6;
/** Its bounds come from LPs that are solved only to a tolerance, so this much is taken off. */
const ABSOLUTE_MARGIN = 0.01;
const RELATIVE_MARGIN = 1e-6;

/** A burst that is given less time than this would find nothing, and might overrun. */
export function leastBurstSeconds({ rows, costs }: MipModel): number {
  return PRESOLVE_SECONDS * (rows.columns.length + costs.length);
}

function provenBound(highs: Highs, model: Model): number {
  const { optimal, infeasible, timeLimit } = highs.constants.modelStatus;
  const status = model.getModelStatus();
  const bound = Number(model.info.get('mip_dual_bound'));
  if (status === infeasible) return Infinity;
  if (!Number.isFinite(bound)) return -Infinity;
  // With a gap of zero, the bound is an objective: a whole number, but for rounding.
  if (status === optimal) return Math.round(bound);
  if (status !== timeLimit) return -Infinity;
  return bound - ABSOLUTE_MARGIN - RELATIVE_MARGIN * Math.abs(bound);
}

/**
 * Gives the whole program to HiGHS's branch and cut, which can neither yield nor resume. Returns
 * whether it came to its end.
 */
export function runBurst(
  highs: Highs,
  context: Context,
  program: MipModel,
  seconds: number,
): boolean {
  const { modelStatus, solutionStatus, status, variableType } = highs.constants;
  const integrality = new Int32Array(program.costs.length).fill(variableType.integer);
  const model = createModel(highs, program, integrality);
  try {
    model.options.set({
      mip_rel_gap: 0,
      mip_abs_gap: 0,
      time_limit: seconds,
      mip_heuristic_run_feasibility_jump: !context.best,
      random_seed: context.random.below(2 ** 30),
    });
    if (context.best) {
      model.setSolution({ colValue: columnsOf(context.formula, context.best.assignment) });
    }
    if (model.raw.run().status === status.error) return false;
    if (model.info.get('primal_solution_status') === solutionStatus.feasible) {
      context.offer(assignmentOf(context.formula, model.getSolution().colValue));
    }
    const bound = provenBound(highs, model);
    // A bound above a known solution is a numerical failure, and proves nothing.
    if (program.isTrusted && bound > cutoffOf(context, program) + 1) return false;
    if (program.isTrusted) proveObjective(context, program, bound);
    return bound === Infinity || model.getModelStatus() === modelStatus.optimal;
  } finally {
    model.dispose();
  }
}
