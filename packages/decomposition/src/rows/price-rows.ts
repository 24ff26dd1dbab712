import {
  CONSTRAINT_KINDS,
  type Context,
  coarsen,
  type DualSolver,
  definePlugin,
  inUserTerms,
  type Plugin,
  prepareIntegerProgram,
  probabilitiesAt,
  rangesOf,
  type Task,
  wait,
  writeColumns,
} from '@pincer/core';
import { DECOMPOSITION_OPTIONS } from '../lagrangian/options.js';
import type { RowRelaxation } from './row-relaxation.js';

/** Prices the linking rows, proves each better bound, and returns the subproblem's mean solution. */
export function* priceRows(context: Context, dual: DualSolver): Task<Float64Array> {
  const rows = yield* wait(import('./row-relaxation.js'));
  const { formula, unit } = coarsen(context.formula);
  const program = yield* prepareIntegerProgram(formula);
  const { constant } = program;
  const ranges = rangesOf(formula);
  const assignment = new Uint8Array(formula.variableCount);
  const relaxation: RowRelaxation = new rows.RowRelaxation(program, {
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

export const lagrangianRows: Plugin<'relaxation'> = definePlugin({
  name: 'lagrangian-rows',
  yieldsName: true,
  contract: 'relaxation',
  summary: 'Prices the rows that link choices, proves that bound, and averages the cheapest picks.',
  gives: 'probabilities',
  understands: CONSTRAINT_KINDS,
  options: { dual: DECOMPOSITION_OPTIONS.dual },
  create: (options, services) => ({
    *relax(context) {
      const dual = services.resolve('dual-solver', options.dual);
      return { kind: 'probabilities', probabilities: yield* priceRows(context, dual) };
    },
  }),
});
