import type { Task } from '@pincer/core';
import type { Candidate } from './incumbent.js';
import { Patience } from './patience.js';
import type { Tactic } from './tactic.js';
import type { Targets } from './targets.js';

interface FlipStyle {
  readonly name: string;
  /** Begin each turn by deciding the soft literals before all other variables. */
  readonly isEager: boolean;
  /** Decide every soft literal as true, and not only those that hold now. */
  readonly isOptimist: boolean;
  /** How readily a worse solution is followed, relative to the weight just gained. */
  readonly temperature: number;
}

export const FLIP_STYLES: readonly FlipStyle[] = [
  { name: 'eager', isEager: true, isOptimist: true, temperature: 0 },
  { name: 'hopeful', isEager: false, isOptimist: true, temperature: 0.3 },
  { name: 'careful', isEager: false, isOptimist: false, temperature: 0.1 },
];

/** A walk that has left the best solution returns to it after this many passes, on average. */
const PASSES_AWAY = 8;

/**
 * Forces one false soft literal at a time, and lets the rest settle near the current solution
 * (Nadel, "On Optimizing a Generic Function in SAT").
 */
export class Flips implements Tactic {
  readonly name: string;
  private current: Candidate | undefined;
  private bestCost: bigint | undefined;
  private order: Int32Array = new Int32Array(0);
  private position = 0;
  private readonly patience: Patience;

  constructor(
    private readonly targets: Targets,
    private readonly style: FlipStyle,
    conflicts: number,
  ) {
    this.name = style.name;
    this.patience = new Patience(targets.oracle, conflicts);
  }

  *turn(budget: number): Task {
    const { targets } = this;
    const { oracle } = targets;
    const { solver } = oracle;
    const stopAt = solver.work + budget;
    let followed: Candidate | undefined;
    while (solver.work < stopAt) {
      if (solver.isSliceSpent) yield solver.takeWork();
      if (this.position === this.order.length) this.beginPass();
      const current = this.catchUp();
      const index = this.order[this.position++];
      solver.charge(4);
      if (targets.holds(index, current.assignment)) continue;
      if (followed !== current) targets.leanOn(current.assignment, this.style.isOptimist);
      if (!followed && this.style.isEager) {
        targets.decideFirst(this.order, current.assignment);
      }
      followed = current;
      const answer = yield* this.patience.solve([targets.literals[index]]);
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
