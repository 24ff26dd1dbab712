import { negate, type Task } from '@pincer/core';
import { WeightedSum } from '@pincer/sat';
import type { Improver } from './improver.js';

/** Asks for a solution cheaper than the best, until there is none. */
export class CostBound {
  private sum: WeightedSum | undefined;

  constructor(
    private readonly improver: Improver,
    private readonly maxClauses: number,
  ) {}

  /** Returns true once the best solution is proved optimal. */
  *tighten(budget: number): Task<boolean> {
    const { improver } = this;
    const { solver, softs, context, hasAllSofts } = improver.oracle;
    const stopAt = solver.work + budget;
    while (hasAllSofts && solver.work < stopAt) {
      improver.catchUp();
      const cutoff = improver.cost as bigint;
      const room = cutoff - 1n - context.formula.constant;
      if (room < 0n) return true;
      if (!this.sum) {
        const terms = [...softs].map(([literal, weight]) => ({ literal: negate(literal), weight }));
        const sum = new WeightedSum(solver, terms, room);
        solver.charge(100 * terms.length);
        if (sum.estimatedClauses > this.maxClauses) return false;
        this.sum = sum;
      }
      const answer = yield* improver.attempt(this.sum.atMost(room), { work: stopAt - solver.work });
      if (answer !== 'unsatisfiable') continue;
      context.prove('infeasible', cutoff);
      return true;
    }
    return false;
  }
}
