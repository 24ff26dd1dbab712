import type { Candidate, Task } from '@pincer/core';
import { ConflictLimit } from './conflict-limit.js';
import type { Tactic } from './tactic.js';
import type { Targets } from './targets.js';

/** Enough to shuffle equal weights, and little more. */
const TIE_NOISE = 0.05;

/**
 * OBV-BS: keeps each soft literal, from the heaviest down, that can hold with those kept so far
 * (Nadel, "Anytime Weighted MaxSAT with Improved Polarity Selection and Bit-Vector Optimization").
 */
export class BitVectorSearch implements Tactic {
  readonly name = 'greedy';
  private readonly limit: ConflictLimit;
  private order: Int32Array = new Int32Array(0);
  private position = 0;
  private passes = 0;
  private kept: number[] = [];
  /** A solution in which all of `kept` can hold. */
  private witness: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly targets: Targets,
    conflicts: number,
  ) {
    this.limit = new ConflictLimit(targets.oracle, conflicts);
  }

  *turn(budget: number): Task {
    const { targets } = this;
    const { oracle } = targets;
    const { meter } = oracle;
    const stopAt = meter.total + budget;
    let hasPolarities = false;
    while (meter.total < stopAt) {
      if (meter.add(0)) yield meter.take();
      if (this.position === this.order.length) {
        this.beginPass();
        hasPolarities = false;
      }
      const index = this.order[this.position++];
      this.kept.push(targets.literals[index]);
      meter.add(4);
      if (targets.holds(index, this.witness)) continue;
      if (!hasPolarities) {
        targets.forcePolarities(this.witness, true);
        targets.bumpScores(this.order, this.witness);
        hasPolarities = true;
      }
      const answer = yield* this.limit.solve(this.kept);
      if (answer === 'satisfiable') {
        this.witness.set(oracle.model);
        targets.forcePolarities(this.witness, true);
      } else {
        this.kept.pop();
      }
    }
  }

  private beginPass(): void {
    const { incumbent, context } = this.targets.oracle;
    this.witness = (incumbent.best as Candidate).assignment.slice();
    // Every other pass gives up a soft literal that holds only for a heavier one.
    this.order =
      this.passes++ % 2 === 0
        ? this.targets.rank(TIE_NOISE, this.witness)
        : this.targets.rank(TIE_NOISE + 2 * context.random.float() ** 2);
    this.position = 0;
    this.kept = [];
  }
}
