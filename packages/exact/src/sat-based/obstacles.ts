import {
  type Assignment,
  isTrue,
  literalOf,
  type Meter,
  type Random,
  variableOf,
} from '@pincer/core';
import type { ClauseIndex } from './clause-index.js';
import type { Decisions } from './decisions.js';

/** A longer clause is followed through this many of its literals. */
const BRANCHING = 3;
/** Some gains trade several false clauses for one, so a search may start from this many at once. */
const MOST_SEEDS_TOGETHER = 6;

/** Finds the decisions of a solution that stand in the way of satisfying some clauses. */
export class Obstacles {
  private readonly isQueued: Uint8Array;
  private readonly queue: Int32Array;
  private length = 0;

  constructor(
    private readonly index: ClauseIndex,
    private readonly meter: Meter,
    private readonly random: Random,
  ) {
    this.isQueued = new Uint8Array(index.formula.variableCount);
    this.queue = new Int32Array(index.formula.variableCount);
  }

  /** It follows, breadth first, the clauses that a flip would break to the flips that mend them. */
  find(
    decisions: Decisions,
    solution: Assignment,
    seeds: readonly number[],
    count: number,
  ): number[] {
    const { queue, isQueued, random } = this;
    const found: number[] = [];
    const together = random.below(2) === 0 ? 1 : 1 + random.below(MOST_SEEDS_TOGETHER);
    let [expanded, listed] = [0, 0];
    for (const [place, seed] of seeds.entries()) {
      this.mend(seed);
      if (place + 1 < Math.min(together, seeds.length)) continue;
      while (expanded < this.length && found.length < count) {
        if (listed === this.length) this.expand(queue[expanded++], solution);
        else if (decisions.isDecision(queue[listed++])) found.push(queue[listed - 1]);
      }
    }
    while (this.length > 0) isQueued[queue[--this.length]] = 0;
    return found;
  }

  private expand(variable: number, solution: Assignment): void {
    const { starts, middles, entries } = this.index;
    const literal = literalOf(variable, solution[variable] === 0);
    for (let i = starts[literal]; i < middles[literal]; i++) {
      if (!isTrue(solution, entries[i])) this.enqueue(variableOf(entries[i]));
    }
    for (let i = starts[literal + 1] - 1; i >= middles[literal]; i--) {
      if (this.restsOn(entries[i], literal, solution)) this.mend(entries[i]);
    }
    this.meter.add(4 + starts[literal + 1] - starts[literal]);
  }

  private restsOn(clause: number, literal: number, solution: Assignment): boolean {
    const { starts, literals } = this.index.formula;
    let i = starts[clause];
    while (i < starts[clause + 1] && (literals[i] === literal || !isTrue(solution, literals[i])))
      i++;
    this.meter.add(2 + i - starts[clause]);
    return i === starts[clause + 1];
  }

  private mend(clause: number): void {
    const { starts, literals } = this.index.formula;
    const length = starts[clause + 1] - starts[clause];
    const offset = length > BRANCHING ? this.random.below(length) : 0;
    for (let i = 0; i < Math.min(length, BRANCHING); i++) {
      this.enqueue(variableOf(literals[starts[clause] + ((offset + i) % length)]));
    }
  }

  private enqueue(variable: number): void {
    if (this.isQueued[variable] === 1) return;
    this.isQueued[variable] = 1;
    this.queue[this.length++] = variable;
  }
}
