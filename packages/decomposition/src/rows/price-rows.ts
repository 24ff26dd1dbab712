import {
  type Context,
  coarsen,
  type DualSolver,
  inUserTerms,
  prepareIntegerProgram,
  probabilitiesAt,
  rangesOf,
  type Task,
  writeColumns,
} from '@pincer/core';
import { RowRelaxation } from './row-relaxation.js';

/** Prices the linking rows, proves each better bound, and returns the subproblem's mean solution. */
export function* priceRows(context: Context, dual: DualSolver): Task<Float64Array> {
  const { formula, unit } = coarsen(context.formula);
  const program = yield* prepareIntegerProgram(formula);
  const { constant } = program;
  const ranges = rangesOf(formula);
  const assignment = new Uint8Array(formula.variableCount);
  const relaxation: RowRelaxation = new RowRelaxation(program, {
    get ceiling() {
      const worst = formula.constant + formula.softWeight + 1n;
      return Number((context.best ? context.best.cost / unit : worst) - constant);
    },
    onSolved() {
      const { bound, solution } = relaxation;
      context.offer(writeColumns(ranges, solution, assignment));
      if (bound === -Infinity) return;
      context.note({ bound: inUserTerms(formula.objective, Number(constant) + bound) });
      // Costs are whole numbers, so the bound rounds up. Above every cost, it leaves no solution.
      const proved = constant + BigInt(Math.ceil(bound));
      context.prove(proved > formula.constant + formula.softWeight ? 'infeasible' : unit * proved);
    },
  });
  context.note({ priced: relaxation.dimension });
  yield* dual.maximize(context, relaxation);
  return probabilitiesAt(formula, relaxation.average);
}
