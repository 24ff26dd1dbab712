import type { LinearRows } from '@pincer/core';
import { judgeOptimum, widenReach } from './artificial.js';
import { Checkpoint } from './checkpoint.js';
import { Costs } from './costs.js';
import { admitRow, dropRows, listBasics, transpose } from './edit-rows.js';
import { Iteration } from './iteration.js';
import type { LpRows } from './lp-rows.js';
import { MOST_UPDATES } from './lu/factors.js';
import { recompute } from './recompute.js';
import { NONBASIC, SimplexState } from './state.js';

/** A step is about one visit to an entry. */
const STEPS_PER_WORK = 5;
const FIRST_REACH = 1000;
/** Degenerate pivots in one solve before the costs are perturbed, and before they are again. */
const SHORT_STALL = 8;
const LONG_STALL = 500;
const MOST_RETRIES = 20;

/** `paused` can be resumed by solving again. `failed` is numerical trouble that would not pass. */
export type SimplexStatus = 'optimal' | 'infeasible' | 'unbounded' | 'cutoff' | 'paused' | 'failed';

/**
 * A bounded dual simplex that minimises costs·x. Each solve starts from the last basis. Its
 * answers are in floating point: `SafeBound` turns its duals and rays into proofs.
 */
export class Simplex {
  pivots = 0;
  private readonly state: SimplexState;
  private readonly costs: Costs;
  private readonly iteration: Iteration;
  private readonly checkpoint: Checkpoint;
  private areCostsStale = true;
  private isFactoring = false;
  private factorizations = 0;
  private patience = SHORT_STALL;
  private retries = 0;
  /** The steps that the last factorisation took, and those lost to its updates since. */
  private refreshSteps = 0;
  private updateSteps = 0;

  constructor(costs: Float64Array, lower: Float64Array, upper: Float64Array) {
    this.state = new SimplexState(lower, upper);
    this.state.reach = FIRST_REACH;
    this.costs = new Costs(this.state, costs.slice());
    this.iteration = new Iteration(this.state);
    this.checkpoint = new Checkpoint(this.state);
  }

  /** All the work so far. */
  get work(): number {
    return Math.floor((this.state.steps + this.state.factors.steps) / STEPS_PER_WORK);
  }

  /** Do not write to them. */
  get rows(): LpRows {
    return this.state.rows;
  }

  /** Starts with the value of each column. Do not write to it, or keep it across `addRow`. */
  get values(): Float64Array {
    return this.state.values;
  }

  /** An estimate that rises to the optimum during a solve. It includes any perturbation. */
  get objective(): number {
    return this.state.objective / this.state.costScale;
  }

  /** Starts with one basic variable for each row: a column, or the column count plus a row. */
  get basics(): Int32Array {
    return this.state.basics;
  }

  get isPerturbed(): boolean {
    return this.costs.isPerturbed;
  }

  /** Whether the row's slack is nonbasic. Removing any other row keeps the basis optimal. */
  isTight(row: number): boolean {
    return this.state.positions[this.state.columnCount + row] === NONBASIC;
  }

  /** Copies one of the rows. It may name each column only once. */
  addRow(rows: LinearRows, row: number): void {
    this.state.rows.addFrom(rows, row);
    admitRow(this.state);
  }

  /** Drops the marked rows. Later rows move down to close the gaps. */
  removeRows(isRemoved: Uint8Array): void {
    dropRows(this.state, isRemoved);
  }

  setBounds(column: number, lower: number, upper: number): void {
    const { state } = this;
    const wasFixed = state.lower[column] === state.upper[column];
    state.lower[column] = lower;
    state.upper[column] = upper;
    if (wasFixed && lower !== upper) state.release(column);
    else if (!wasFixed && lower === upper) state.fix(column);
    state.steps += 12;
    if (state.isStale || this.isFactoring) return;
    if (state.positions[column] !== NONBASIC) state.measure(state.positions[column]);
    else {
      if (wasFixed) state.reduced[column] = state.reducedCostOf(column);
      state.move(column, state.chooseSide(column));
    }
  }

  setCost(column: number, cost: number): void {
    this.costs.given[column] = cost;
    this.areCostsStale = true;
  }

  /** Starts the next solve with these variables basic, named as in `basics`. Any list will do. */
  setBasis(variables: Iterable<number>): void {
    this.state.positions.fill(NONBASIC);
    for (const variable of variables) this.state.positions[variable] = 0;
    listBasics(this.state);
  }

  /** Makes the next solve use the true costs, fresh factors and a tight tolerance. */
  sharpen(): void {
    this.costs.restore(true);
    this.patience = LONG_STALL;
  }

  /** Goes on until an answer, until `objective` passes the cutoff, or for about this much work. */
  solve(work = Infinity, cutoff = Infinity): SimplexStatus {
    const status = this.iterate(work, cutoff, Infinity);
    if (status === 'paused') return status;
    this.patience = this.isPerturbed ? LONG_STALL : SHORT_STALL;
    this.retries = 0;
    return status;
  }

  /** Remembers a solved state for `probe` and `restore`. */
  save(): void {
    this.checkpoint.save(this.factorizations);
  }

  /** A short solve that `restore` can cheaply undo. */
  probe(pivots: number, cutoff: number): SimplexStatus {
    this.retries = 0;
    return this.iterate(Infinity, cutoff, this.pivots + pivots);
  }

  /** Returns to the saved state. The rows, bounds and costs must be as they were then. */
  restore(): void {
    this.checkpoint.restore(this.factorizations);
  }

  /** Writes each row's dual: at least 0 at its lower side, and at most 0 at its upper. */
  readDuals(target: Float64Array): void {
    const { duals, rowScales, costScale, rows } = this.state;
    const unit = 1 / costScale;
    for (let row = 0; row < rows.count; row++) {
      target[row] = this.isTight(row) ? duals[row] * rowScales[row] * unit : 0;
    }
  }

  /** After `infeasible`, writes a Farkas ray: duals that prove a bound above 0 for zero costs. */
  readRay(target: Float64Array): void {
    this.readInverseRow(this.iteration.raySign, target);
  }

  /** After a solve, writes the multipliers of the rows that add up to a row of the tableau. */
  readTableauRow(position: number, target: Float64Array): void {
    this.state.factors.inverseRow(position, this.state.inverseRow);
    this.readInverseRow(1, target);
  }

  private readInverseRow(sign: number, target: Float64Array): void {
    const { inverseRow, rowScales, rows } = this.state;
    for (let row = 0; row < rows.count; row++) {
      target[row] = sign * inverseRow.values[row] * rowScales[row];
    }
  }

  private iterate(work: number, cutoff: number, lastPivot: number): SimplexStatus {
    const { state } = this;
    const { factors } = state;
    if (this.areCostsStale) this.costs.rescale();
    this.areCostsStale = false;
    const isProbe = lastPivot < Infinity;
    const lastStep = state.steps + factors.steps + work * STEPS_PER_WORK;
    for (;;) {
      const isWorn = !isProbe && this.updateSteps > this.refreshSteps;
      if (isWorn || factors.updateCount >= MOST_UPDATES) state.isStale = true;
      if ((state.isStale || this.isFactoring) && !this.refresh(lastStep)) return 'paused';
      if (state.hasPending) state.applyPending();
      if (state.objective > cutoff * state.costScale && !state.hasArtificial) return 'cutoff';
      const step = this.iteration.run();
      if (step === 'infeasible') return step;
      if (step === 'feasible') {
        if (Number.isNaN(state.objective)) return 'failed';
        const verdict = state.hasArtificial ? judgeOptimum(state) : 'optimal';
        if (verdict !== 'confined') return verdict;
        widenReach(state);
      }
      if (step === 'feasible' || step === 'retry') {
        if (factors.updateCount === 0 && ++this.retries > MOST_RETRIES) return 'failed';
      } else this.pivots++;
      if (!isProbe) this.updateSteps += 3 * factors.updateEntries;
      if (!isProbe && step === 'degenerate' && --this.patience <= 0) {
        this.costs.perturb();
        this.patience = LONG_STALL;
      }
      if (this.pivots >= lastPivot || state.steps + factors.steps >= lastStep) return 'paused';
    }
  }

  /** Factorises the basis and recomputes all from it. Returns false if it had to pause. */
  private refresh(lastStep: number): boolean {
    const { state } = this;
    const { factors, factorization } = state;
    if (state.isMatrixStale) transpose(state);
    const before = state.steps + factors.steps;
    if (state.isStale) {
      factorization.begin(state.basics, state.rows.count);
      this.factorizations++;
      this.refreshSteps = this.updateSteps = 0;
      state.isStale = false;
    }
    const steps = Math.max(0, lastStep - state.steps - factors.steps);
    this.isFactoring = !factorization.advance(state.basics, steps);
    if (!this.isFactoring) recompute(state);
    this.refreshSteps += state.steps + factors.steps - before;
    return !this.isFactoring;
  }
}
