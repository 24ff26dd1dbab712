import type { Task } from '../tasks/task.js';
import type { Limits } from './context.js';

/** Row r states lower[r] ≤ Σ values[i]·x[columns[i]] ≤ upper[r], over starts[r] ≤ i < starts[r+1]. */
export interface LinearRows {
  readonly starts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Minimise costs·x, subject to the rows and to lower ≤ x ≤ upper. A side may be infinite. */
export interface LinearProgram {
  readonly costs: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly rows: LinearRows;
}

export type LpSolution =
  | {
      readonly status: 'infeasible' | 'unbounded' | 'stopped';
      readonly work: number;
      /** With `stopped`: the next call goes on from where this one ended. */
      readonly canResume?: boolean;
      /** With `infeasible`: a Farkas ray, signed as duals are. Without one, nothing is proved. */
      readonly ray?: Float64Array;
    }
  | {
      readonly status: 'optimal';
      readonly objective: number;
      readonly values: Float64Array;
      /** How fast the optimum rises with each row's active side: ≥ 0 at lower, ≤ 0 at upper. */
      readonly duals: Float64Array;
      /** The work done, for the caller to yield. */
      readonly work: number;
    };

/** A program that can be changed and solved again, from its last basis where the engine can. */
export interface LpModel {
  addRows(rows: LinearRows): void;
  /** Takes rows in rising order. Later rows move down to close the gaps. */
  removeRows(rows: Int32Array): void;
  setColumnBounds(column: number, lower: number, upper: number): void;
  setCost(column: number, cost: number): void;
  /** Cannot yield, so it takes limits. */
  solve(limits?: Partial<Limits>): LpSolution;
  dispose(): void;
}

export interface LpSize {
  readonly columns: number;
  readonly rows: number;
  readonly entries: number;
}

export interface LpEngine {
  /** A guess at the work that a program of this size takes; `Infinity` if it is too large. */
  estimateWork(size: LpSize): number;
  open(program: LinearProgram): Task<LpModel>;
}
