import type { Task } from '@pincer/core';
import type { SatSolver } from '@pincer/sat';
import type { Domains } from './domains.js';
import type { Integer } from './propagator.js';

const MOST_LITERALS = 200_000;

/** Gives a narrow integer a literal for each bound. Learnt clauses then name bounds, not reasons. */
export class EagerLiterals {
  /** The integers that wait for their literals, each with the range at which it gets them. */
  private readonly waiting = new Map<Integer, number>();
  private count = 0;

  constructor(
    private readonly solver: SatSolver,
    private readonly domains: Domains,
    /** With 0, no integer gets any. */
    private readonly usualRange: number,
  ) {}

  request(integer: Integer, range: number = this.usualRange): void {
    if (this.usualRange > 0) this.waiting.set(integer, range);
  }

  /** Call it between searches, when the bounds at level 0 may have narrowed. */
  *update(): Task {
    const { domains, solver, waiting } = this;
    const { meter } = solver;
    if (waiting.size === 0 || this.count > MOST_LITERALS) return;
    yield* solver.simplify();
    for (const [integer, range] of waiting) {
      const lower = domains.lower(integer);
      const upper = domains.upper(integer);
      if (meter.add(3)) yield meter.take();
      if (upper - lower > range) continue;
      waiting.delete(integer);
      this.count += upper - lower;
      if (this.count > MOST_LITERALS) return;
      for (let bound = lower + 1; bound <= upper; bound++) domains.literals.atLeast(integer, bound);
    }
  }
}
