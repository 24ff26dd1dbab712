import type { Task } from '@pincer/core';

/** Where the search for one level's optimum reports. Costs are those of the level's formula. */
export interface Sink {
  /** The engine has a model. Returns the cost of the best solution so far. */
  offer(): bigint;
  prove(lowerBound: bigint): void;
}

/** Minimises one cost on a live engine, under assumptions that the engine can satisfy. */
export interface GoalSearch {
  /** `upper` is the cost of a known solution. It ends once its bound meets the best cost. */
  run(assumed: readonly number[], upper: bigint, sink: Sink): Task;
}
