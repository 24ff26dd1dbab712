import {
  definePlugin,
  type Limits,
  type LinearProgram,
  type LinearRows,
  type LpModel,
  type LpSize,
  type LpSolution,
  Meter,
  SLICE,
  type Task,
} from '@pincer/core';
import { Simplex, type SimplexStatus } from './simplex.js';

/** It takes about as many pivots as rows, and each passes over the rows and some of the entries. */
function estimateWork({ columns, rows, entries }: LpSize): number {
  return 1000 + 10 * (columns + entries) + rows * (4 * rows + entries / 4);
}

class SimplexModel implements LpModel {
  private readonly costs: Float64Array;
  private readonly simplex: Simplex;
  /** Whether the answer in hand comes from the true costs and fresh factors. */
  private isSharp = false;

  constructor({ costs, lower, upper }: LinearProgram) {
    this.costs = costs.slice();
    this.simplex = new Simplex(costs, lower, upper);
  }

  *load(rows: LinearRows): Task<LpModel> {
    const meter = new Meter();
    for (let row = 0; row < rows.lower.length; row++) {
      this.simplex.addRow(rows, row);
      if (meter.add(10 + rows.starts[row + 1] - rows.starts[row])) yield meter.take();
    }
    return this;
  }

  addRows(rows: LinearRows): void {
    for (let row = 0; row < rows.lower.length; row++) this.simplex.addRow(rows, row);
  }

  removeRows(rows: Int32Array): void {
    const isRemoved = new Uint8Array(this.simplex.rows.count);
    for (const row of rows) isRemoved[row] = 1;
    this.simplex.removeRows(isRemoved);
  }

  setColumnBounds(column: number, lower: number, upper: number): void {
    this.simplex.setBounds(column, lower, upper);
  }

  setCost(column: number, cost: number): void {
    this.costs[column] = cost;
    this.simplex.setCost(column, cost);
  }

  solve({ work: allowed = Infinity, seconds = Infinity }: Partial<Limits> = {}): LpSolution {
    const { simplex, costs } = this;
    const before = simplex.work;
    const status = this.finish(before + allowed, performance.now() + 1000 * seconds);
    const work = simplex.work - before;
    if (status === 'paused') return { status: 'stopped', work, canResume: true };
    this.isSharp = false;
    if (status === 'unbounded') return { status, work };
    if (status === 'infeasible') {
      const ray = new Float64Array(simplex.rows.count);
      simplex.readRay(ray);
      return { status, work, ray };
    }
    if (status !== 'optimal') return { status: 'stopped', work };
    const values = simplex.values.slice(0, costs.length);
    const duals = new Float64Array(simplex.rows.count);
    simplex.readDuals(duals);
    const objective = costs.reduce((sum, cost, column) => sum + cost * values[column], 0);
    return { status, objective, values, duals, work };
  }

  dispose(): void {}

  private finish(lastWork: number, deadline: number): SimplexStatus {
    const { simplex } = this;
    while (simplex.work < lastWork && performance.now() < deadline) {
      const status = simplex.solve(Math.min(SLICE, lastWork - simplex.work));
      if (status === 'paused') continue;
      if (this.isSharp) return status;
      simplex.sharpen();
      this.isSharp = true;
    }
    return 'paused';
  }
}

export const simplex = definePlugin({
  name: 'simplex',
  yieldsName: true,
  contract: 'lp-engine',
  summary: 'A sparse dual simplex in TypeScript, quick to solve again after a small change.',
  create: () => ({
    estimateWork,
    open: (program) => new SimplexModel(program).load(program.rows),
  }),
});
