import {
  type Limits,
  type LinearProgram,
  type LinearRows,
  type LpModel,
  type LpSolution,
  PincerError,
} from '@pincer/core';
import { type Library, solveForm, TOLERANCE } from './library.js';
import { dualOf, type Program, type Terms, toStandardForm } from './standard-form.js';
import { MOST_ROWS_AND_COLUMNS, setupWork } from './work.js';

function dot(left: ArrayLike<number>, right: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < left.length; i++) sum += left[i] * right[i];
  return sum;
}

export class JsModel implements LpModel {
  private readonly program: Program;

  constructor(
    private readonly library: Library,
    { costs, lower, upper, rows }: LinearProgram,
  ) {
    this.program = { costs: costs.slice(), lower: lower.slice(), upper: upper.slice(), rows: [] };
    this.addRows(rows);
  }

  addRows({ starts, columns, values, lower, upper }: LinearRows): void {
    for (let row = 0; row < lower.length; row++) {
      const terms: Terms = [];
      for (let i = starts[row]; i < starts[row + 1]; i++) terms.push([columns[i], values[i]]);
      this.program.rows.push({ terms, lower: lower[row], upper: upper[row] });
    }
  }

  removeRows(rows: Int32Array): void {
    const removed = new Set(rows);
    this.program.rows = this.program.rows.filter((_, row) => !removed.has(row));
  }

  setColumnBounds(column: number, lower: number, upper: number): void {
    this.program.lower[column] = lower;
    this.program.upper[column] = upper;
  }

  setCost(column: number, cost: number): void {
    this.program.costs[column] = cost;
  }

  solve({ work: allowed = Infinity, seconds = Infinity }: Partial<Limits> = {}): LpSolution {
    const { library, program } = this;
    this.checkSize();
    if (allowed <= 0 || seconds <= 0) return { status: 'stopped', work: 0 };
    const deadline = performance.now() + 1000 * seconds;
    let work = setupWork(program.costs.length + program.rows.length);
    const allow = (pivotWork: number): boolean => {
      work += Math.ceil(pivotWork);
      return work <= allowed && performance.now() < deadline;
    };
    const { form, valuesOf, dualsOf } = toStandardForm(program);
    const primal = solveForm(library, form, allow);
    if (typeof primal === 'string') return { status: primal, work };
    // The library gives no duals, so the dual is solved too. Equal optima certify both answers.
    const dualForm = dualOf(form);
    const dual = solveForm(library, dualForm, allow);
    if (typeof dual === 'string') return { status: 'stopped', work };
    const gap = dot(form.costs, primal) + dot(dualForm.costs, dual);
    const magnitude = form.costs.reduce(
      (sum, cost, i) => sum + Math.abs(cost) * (1 + primal[i]),
      1,
    );
    if (Math.abs(gap) > TOLERANCE * magnitude) return { status: 'stopped', work };
    const values = valuesOf(primal);
    const objective = dot(program.costs, values);
    return { status: 'optimal', objective, values, duals: dualsOf(dual), work };
  }

  dispose(): void {}

  private checkSize(): void {
    const columns = this.program.costs.length;
    const rows = this.program.rows.length;
    if (columns + rows <= MOST_ROWS_AND_COLUMNS) return;
    throw new PincerError(
      'usage',
      `lp-js cannot take ${columns} columns and ${rows} rows. Add the plugins of @pincer/lp-highs.`,
    );
  }
}
