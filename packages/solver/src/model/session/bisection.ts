import type { CostBound, Engine } from '@pincer/constraints';
import type { Task } from '@pincer/core';
import type { GoalSearch, Sink } from './goal-search.js';

/** Halves the gap by assuming a bound on the cost, so that nothing learnt rests on a cutoff. */
export class Bisection implements GoalSearch {
  constructor(
    private readonly engine: Engine,
    private readonly cost: CostBound,
  ) {}

  *run(assumed: readonly number[], known: bigint, sink: Sink): Task {
    const { engine, cost } = this;
    let [lower, upper] = [cost.lower, known];
    sink.prove(lower);
    while (lower < upper) {
      const middle = lower + ((upper - lower - 1n) / cost.step / 2n) * cost.step;
      const answer = yield* engine.solver.solve([...assumed, cost.atMost(middle)]);
      if (answer === 'satisfiable') {
        const best = sink.offer();
        upper = best < middle ? best : middle;
      } else {
        lower = middle + cost.step;
        sink.prove(lower);
      }
    }
  }
}
