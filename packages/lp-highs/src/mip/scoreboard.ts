import type { Context } from '@pincer/core';
import { assignmentOf, type IntegerProgram } from './integer-program.js';

/** The run's board, in terms of the integer program's columns and objective. */
export class Scoreboard {
  constructor(
    readonly context: Context,
    readonly program: IntegerProgram,
  ) {}

  /** A bound above this leaves no room for a solution better than the best. */
  get cutoff(): number {
    const { best } = this.context;
    const { base, unit, isExact } = this.program;
    if (!best) return Infinity;
    const objective = best.cost - base;
    return isExact ? Number(objective / unit) - 1 : (Number(objective) - 1) / Number(unit);
  }

  offer(columns: Float64Array): void {
    this.context.offer(assignmentOf(this.context.formula, columns));
  }

  /**
   * States that no solution better than the best has an objective below `bound`. Objectives are
   * whole numbers, so it rounds up. Nothing is proved when the weights were too large.
   */
  prove(bound: number): void {
    const { context } = this;
    const { base, unit, isExact } = this.program;
    if (!isExact || !(bound > -Infinity)) return;
    const cost = bound === Infinity ? 'infeasible' : base + unit * BigInt(Math.ceil(bound));
    context.prove(cost, context.best?.cost);
  }
}
