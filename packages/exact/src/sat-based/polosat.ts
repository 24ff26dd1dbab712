import type { Candidate, Task } from '@pincer/core';
import { ConflictLimit } from './conflict-limit.js';
import type { Tactic } from './tactic.js';
import type { Targets } from './targets.js';

interface PolosatStyle {
  readonly name: string;
  /** Begin each turn by deciding the soft literals before all other variables. */
  readonly isEager: boolean;
  /** Decide every soft literal as true, and not only those that hold now. */
  readonly isOptimistic: boolean;
  /** How readily a worse solution is followed, relative to the weight just gained. */
  readonly temperature: number;
}

export const POLOSAT_STYLES: readonly PolosatStyle[] = [
  { name: 'eager', isEager: true, isOptimistic: true, temperature: 0 },
  { name: 'hopeful', isEager: false, isOptimistic: true, temperature: 0.3 },
  { name: 'careful', isEager: false, isOptimistic: false, temperature: 0.1 },
];

/** A walk that has left the best solution returns to it after this many passes, on average. */
const PASSES_AWAY = 8;

/**
 * Polosat: assumes one false soft literal at a time, and lets the rest settle near the current
 * solution (Nadel, "On Optimizing a Generic Function in SAT").
 */
export class Polosat implements Tactic {
  readonly name: string;
  private current: Candidate | undefined;
  private bestCost: bigint | undefined;
  private order: Int32Array = new Int32Array(0);
  private position = 0;
  private readonly limit: ConflictLimit;

  constructor(
    private readonly targets: Targets,
    private readonly style: PolosatStyle,
    conflicts: number,
  ) {
    this.name = style.name;
    this.limit = new ConflictLimit(targets.oracle, conflicts);
  }

  *turn(budget: number): Task {
    const { targets } = this;
    const { oracle } = targets;
    const { meter } = oracle;
    const stopAt = meter.total + budget;
    let followed: Candidate | undefined;
    while (meter.total < stopAt) {
      if (meter.add(0)) yield meter.take();
      if (this.position === this.order.length) this.beginPass();
      const current = this.catchUp();
      const index = this.order[this.position++];
      meter.add(4);
      if (targets.holds(index, current.assignment)) continue;
      if (followed !== current)
        targets.forcePolarities(current.assignment, this.style.isOptimistic);
      if (!followed && this.style.isEager) {
        targets.bumpScores(this.order, current.assignment);
      }
      followed = current;
      const answer = yield* this.limit.solve([targets.literals[index]]);
      if (answer !== 'satisfiable') continue;
      if (!this.accepts(oracle.modelCost - current.cost, index)) continue;
      this.current = { assignment: oracle.model.slice(), cost: oracle.modelCost };
    }
  }

  private beginPass(): void {
    const { random } = this.targets.oracle.context;
    this.order = this.targets.rank(1 + random.below(4));
    this.position = 0;
    if (random.below(PASSES_AWAY) === 0) this.current = undefined;
  }

  /** The solution to work from, which is the best one whenever that has improved. */
  private catchUp(): Candidate {
    const best = this.targets.oracle.incumbent.best as Candidate;
    if (!this.current || best.cost !== this.bestCost) this.current = best;
    this.bestCost = best.cost;
    return this.current;
  }

  private accepts(rise: bigint, index: number): boolean {
    const { weights, oracle } = this.targets;
    const tolerance = -Math.log(1 - oracle.context.random.float()) * this.style.temperature;
    return Number(rise) <= tolerance * weights[index];
  }
}
