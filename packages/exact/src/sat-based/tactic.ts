import type { Task } from '@pincer/core';

/** One way to improve the best solution. It keeps its place between turns. */
export interface Tactic {
  readonly name: string;
  /** Its share of the work when it gains nothing, if that should be more than usual. */
  readonly leastShare?: number;
  /** Works for about `budget`, or makes one step of its own size. It is called only once there is a solution. */
  turn(budget: number): Task;
}
