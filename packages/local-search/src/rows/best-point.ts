import { type Assignment, type Context, writeColumns } from '@pincer/core';
import type { RowState } from './row-state.js';
import { setSlacks } from './slacks.js';

/** The best solution so far. An improvement copies only the columns that have changed since. */
export class BestPoint {
  readonly values: Float64Array;
  /** On the scale of `RowState.cost`. */
  cost = Infinity;
  /** What the last offer cost, on the board's scale. */
  offeredCost = Infinity;
  private isOffered = true;
  private readonly assignment: Assignment;
  private readonly changed: Int32Array;
  private readonly isChanged: Uint8Array;
  private changedCount = 0;
  private hasJumped = true;

  constructor(
    private readonly context: Context,
    private readonly state: RowState,
  ) {
    this.values = new Float64Array(state.values.length);
    this.assignment = new Uint8Array(context.formula.variableCount);
    this.changed = new Int32Array(state.values.length);
    this.isChanged = new Uint8Array(state.values.length);
  }

  noteChange(column: number): void {
    if (this.isChanged[column] === 1) return;
    this.isChanged[column] = 1;
    this.changed[this.changedCount++] = column;
  }

  /** The state has moved to an unrelated point. */
  noteJump(): void {
    this.hasJumped = true;
  }

  /** Keeps the state's point if it is a solution and the best so far, and says whether it was. */
  consider(): boolean {
    const { violated, cost, values } = this.state;
    if (violated.size > 0 || cost >= this.cost) return false;
    this.cost = cost;
    this.isOffered = false;
    if (this.hasJumped) this.values.set(values);
    this.hasJumped = false;
    while (this.changedCount > 0) {
      const column = this.changed[--this.changedCount];
      this.isChanged[column] = 0;
      this.values[column] = values[column];
    }
    return true;
  }

  /** Offers the solution unless it has done so before. */
  offer(): void {
    if (this.isOffered) return;
    this.isOffered = true;
    const { context, values, assignment } = this;
    const { program, slackRows } = this.state.model;
    setSlacks(program, slackRows, values);
    writeColumns(program.upper, values, assignment);
    let cost = Number(program.constant);
    for (let column = 0; column < values.length; column++) {
      cost += program.costs[column] * values[column];
    }
    this.offeredCost = cost;
    context.offer(assignment, context.formula.hugeWeights ? undefined : cost);
    this.state.meter.total += values.length + 4 * slackRows.length;
  }
}
