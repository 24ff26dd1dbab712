import type { Assignment, Context } from '@pincer/core';
import type { FalseClauses } from './false-clauses.js';

/**
 * The best solution that a walk has visited. It lists the variables flipped since then, so an
 * improvement copies those alone.
 */
export class Incumbent {
  readonly assignment: Assignment;
  private heavyCost = 0;
  private lightCost = Infinity;
  private isOffered = true;
  private readonly changed: Int32Array;
  private readonly isChanged: Uint8Array;
  private changedCount = 0;
  private hasJumped = true;

  constructor(private readonly context: Context) {
    const { variableCount } = context.formula;
    this.assignment = new Uint8Array(variableCount);
    this.changed = new Int32Array(variableCount);
    this.isChanged = new Uint8Array(variableCount);
  }

  /** Without the formula's constant. `Infinity` before the first solution. */
  get cost(): number {
    return this.heavyCost + this.lightCost;
  }

  noteFlip(variable: number): void {
    if (this.isChanged[variable] === 1) return;
    this.isChanged[variable] = 1;
    this.changed[this.changedCount++] = variable;
  }

  /** The walk has moved to an unrelated assignment. */
  noteJump(): void {
    this.hasJumped = true;
  }

  /** Keeps `values` if they are a solution and the best so far, and says whether they were. */
  consider(values: Assignment, falsified: FalseClauses): boolean {
    if (falsified.hard.size > 0) return false;
    if (falsified.heavyCost - this.heavyCost >= this.lightCost - falsified.lightCost) return false;
    this.heavyCost = falsified.heavyCost;
    this.lightCost = falsified.lightCost;
    this.isOffered = false;
    if (this.hasJumped) this.assignment.set(values);
    this.hasJumped = false;
    while (this.changedCount > 0) {
      const variable = this.changed[--this.changedCount];
      this.isChanged[variable] = 0;
      this.assignment[variable] = values[variable];
    }
    return true;
  }

  /** Offers the solution unless it has done so before, and returns the work that this took. */
  offer(): number {
    if (this.isOffered) return 0;
    this.isOffered = true;
    this.context.offer(this.assignment, Number(this.context.formula.constant) + this.cost);
    return this.assignment.length / 32;
  }
}
