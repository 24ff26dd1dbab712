import type { Context, Solution } from './contracts/context.js';
import type { Assignment } from './formula/literal.js';

/** A solution and its cost, which core may not have checked yet. Do not write to it. */
export type Candidate = Pick<Solution, 'assignment' | 'cost'>;

/** Offering copies the assignment, at about this work for each variable. */
const COPY_WORK = 1 / 32;

/**
 * The best solution that one search has found. `keep` is cheap enough for a hot loop, and `offer`
 * hands the result to core, which a search does before it yields.
 */
export class Incumbent {
  /** The solution kept last. The next `keep` overwrites it. */
  readonly assignment: Assignment;
  /** Its cost, with the formula's constant. `Infinity` before the first solution. */
  cost: number | bigint = Infinity;
  /** How many of its offers beat every solution of the run. */
  improvements = 0;
  private offeredCost: number | bigint = Infinity;
  private snapshot: Candidate | undefined;
  private readonly flipped: Int32Array;
  private readonly isFlipped: Uint8Array;
  private flippedCount = 0;
  private hasJumped = true;

  /** A search whose costs are rounded says so, and core then checks each of its offers at once. */
  constructor(
    private readonly context: Pick<Context, 'formula' | 'best' | 'offer'>,
    private readonly hasExactCosts = true,
  ) {
    const { variableCount } = context.formula;
    this.assignment = new Uint8Array(variableCount);
    this.flipped = new Int32Array(variableCount);
    this.isFlipped = new Uint8Array(variableCount);
  }

  /** The better of its own solution and the run's. Unlike `context.best`, it never trails `keep`. */
  get best(): Candidate | undefined {
    const shared = this.context.best;
    if (this.cost === Infinity || !this.hasExactCosts) return shared;
    if (shared && shared.cost < this.cost) return shared;
    this.snapshot ??= { assignment: this.assignment.slice(), cost: BigInt(this.cost) };
    return this.snapshot;
  }

  /** A walk that notes every flip spares `keep` from copying the variables that did not change. */
  noteFlip(variable: number): void {
    if (this.isFlipped[variable] === 1) return;
    this.isFlipped[variable] = 1;
    this.flipped[this.flippedCount++] = variable;
  }

  /** A walk that notes its flips has moved in some other way, as by a restart. */
  noteJump(): void {
    this.hasJumped = true;
  }

  /** Copies a solution unless it is worse. A tie is kept, so that a search can cross a plateau. */
  keep(values: Assignment, cost: number | bigint): void {
    if (cost > this.cost) return;
    this.cost = cost;
    this.snapshot = undefined;
    if (this.hasJumped || this.flippedCount === 0) this.assignment.set(values);
    this.hasJumped = false;
    while (this.flippedCount > 0) {
      const variable = this.flipped[--this.flippedCount];
      this.isFlipped[variable] = 0;
      this.assignment[variable] = values[variable];
    }
  }

  /** Offers the solution if it has improved since the last offer. Returns the work that this took. */
  offer(): number {
    const { context, assignment, cost } = this;
    if (cost >= this.offeredCost) return 0;
    this.offeredCost = cost;
    if (cost < (context.best?.cost ?? Infinity)) this.improvements++;
    context.offer(assignment, this.hasExactCosts ? Number(cost) : undefined);
    return COPY_WORK * assignment.length;
  }
}
