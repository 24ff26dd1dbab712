import type { Limits, LinearProgram, LinearRows, LpModel, LpSolution } from '@pincer/core';
import type { Highs, Model } from 'highs';
import { createModel, matrixOf } from './load.js';
import { iterationWork, setupWork } from './work.js';

const MOST_ITERATIONS = 2 ** 31 - 1;
/** Stands for "no limit", since an option must be finite. */
const LONGEST_SECONDS = 1e9;

export class HighsModel implements LpModel {
  private readonly model: Model;
  private readonly columnCount: number;

  constructor(
    private readonly highs: Highs,
    program: LinearProgram,
  ) {
    this.model = createModel(highs, program);
    this.columnCount = program.costs.length;
    // Presolve would leave no basis after a stop, and so nothing to resume from.
    this.model.options.set({ presolve: 'off', solver: 'simplex' });
  }

  addRows(rows: LinearRows): void {
    if (rows.lower.length === 0) return;
    const matrix = matrixOf(rows, this.columnCount);
    this.model.addRows({ ...rows, matrix } as Parameters<Model['addRows']>[0]);
  }

  removeRows(rows: Int32Array): void {
    if (rows.length > 0) this.model.deleteRows({ kind: 'set', indices: rows });
  }

  setColumnBounds(column: number, lower: number, upper: number): void {
    this.model.changeColBounds(column, lower, upper);
  }

  setCost(column: number, cost: number): void {
    this.model.changeColCost(column, cost);
  }

  solve({ work: allowed = Infinity, seconds = Infinity }: Partial<Limits> = {}): LpSolution {
    if (allowed <= 0 || seconds <= 0) return { status: 'stopped', work: 0, canResume: true };
    const { model } = this;
    const { numCols, numRows, numNonzeros } = model.getDimensions();
    const size = { columns: numCols, rows: numRows, entries: numNonzeros };
    // HiGHS measures its time limit from the first run, unless the clocks are reset.
    model.zeroAllClocks();
    model.options.set({
      time_limit: Math.min(seconds, LONGEST_SECONDS),
      simplex_iteration_limit: Math.min(Math.ceil(allowed / iterationWork(size)), MOST_ITERATIONS),
    });
    const { status } = model.raw.run();
    const iterations = Number(model.raw.getInfoValue('simplex_iteration_count').value ?? 0);
    const work = setupWork(size) + Math.ceil(Math.max(0, iterations) * iterationWork(size));
    if (status !== this.highs.constants.status.error) return this.readSolution(work);
    // Numerical trouble: the next call starts from a fresh basis.
    model.clearSolver();
    return { status: 'stopped', work };
  }

  dispose(): void {
    this.model.dispose();
  }

  private readSolution(work: number): LpSolution {
    const { model } = this;
    const { optimal, empty, infeasible, unbounded, timeLimit, iterationLimit } =
      this.highs.constants.modelStatus;
    const status = model.getModelStatus();
    if (status === infeasible)
      return { status: 'infeasible', work, ray: model.getDualRay()?.values };
    if (status === unbounded) return { status: 'unbounded', work };
    if (status !== optimal && status !== empty) {
      const canResume = status === timeLimit || status === iterationLimit;
      return { status: 'stopped', work, canResume };
    }
    const { colValue: values, rowDual: duals } = model.getSolution();
    return { status: 'optimal', objective: model.getObjectiveValue(), values, duals, work };
  }
}
