import {
  type Assignment,
  isTrue,
  literalOf,
  type Meter,
  negate,
  type Random,
  variableOf,
} from '@pincer/core';
import type { ClauseIndex } from './clause-index.js';
import type { Decisions } from './decisions.js';

/** A longer clause is followed through the two of some literals whose flips would break least. */
const SHORT_CLAUSE = 3;
const SAMPLE = 30;
/** A flip that breaks this many clauses is as bad as any. */
const MOST_BREAKS = 64;
/** A search ends here, since it may read an enormous clause once for each of its literals. */
const MOST_WORK = 2_000_000;
/** Some gains trade several false clauses for one, so a search may start from this many at once. */
const MOST_SEEDS_TOGETHER = 6;

/** Finds the decisions of a solution that stand in the way of satisfying some clauses. */
export class Obstacles {
  private readonly isQueued: Uint8Array;
  private readonly queue: Int32Array;
  private length = 0;
  private solution: Assignment = new Uint8Array(0);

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
    const { queue, isQueued, meter, random } = this;
    const stopAt = meter.total + MOST_WORK;
    this.solution = solution;
    const found: number[] = [];
    const together = random.below(2) === 0 ? 1 : 1 + random.below(MOST_SEEDS_TOGETHER);
    let [expanded, listed] = [0, 0];
    for (const [place, seed] of seeds.entries()) {
      this.mend(seed);
      if (place + 1 < Math.min(together, seeds.length)) continue;
      while (expanded < this.length && found.length < count && meter.total < stopAt) {
        if (listed === this.length) this.expand(queue[expanded++]);
        else if (decisions.isDecision(queue[listed++])) found.push(queue[listed - 1]);
      }
    }
    while (this.length > 0) isQueued[queue[--this.length]] = 0;
    return found;
  }

  private expand(variable: number): void {
    const { solution } = this;
    const { starts, middles, entries } = this.index;
    const literal = literalOf(variable, solution[variable] === 0);
    for (let i = starts[literal]; i < middles[literal]; i++) {
      if (!isTrue(solution, entries[i])) this.enqueue(variableOf(entries[i]));
    }
    for (let i = starts[literal + 1] - 1; i >= middles[literal]; i--) {
      if (this.restsOn(entries[i], literal)) this.mend(entries[i]);
    }
    this.meter.add(4 + starts[literal + 1] - starts[literal]);
  }

  private restsOn(clause: number, literal: number): boolean {
    const { solution } = this;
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
    if (length > SHORT_CLAUSE) this.mendLong(starts[clause], length);
    else
      for (let i = starts[clause]; i < starts[clause + 1]; i++)
        this.enqueue(variableOf(literals[i]));
  }

  private mendLong(start: number, length: number): void {
    const { literals } = this.index.formula;
    const offset = this.random.below(length);
    let [best, second, least, nextLeast] = [0, 0, Infinity, Infinity];
    for (let i = 0; i < Math.min(length, SAMPLE); i++) {
      const literal = literals[start + ((offset + i) % length)];
      if (this.isQueued[variableOf(literal)] === 1) continue;
      const breaks = this.countBreaks(negate(literal)) + this.random.float();
      if (breaks >= nextLeast) continue;
      second = breaks < least ? best : literal;
      nextLeast = Math.max(least, breaks);
      if (breaks < least) best = literal;
      least = Math.min(least, breaks);
    }
    if (least < Infinity) this.enqueue(variableOf(best));
    if (nextLeast < Infinity) this.enqueue(variableOf(second));
  }

  /** How many clauses rest on a true literal, less the binary ones that a queued flip would mend. */
  private countBreaks(literal: number): number {
    const { starts, middles, entries } = this.index;
    let breaks = 0;
    let i = starts[literal];
    for (; i < middles[literal] && breaks < MOST_BREAKS; i++) {
      if (!isTrue(this.solution, entries[i]) && this.isQueued[variableOf(entries[i])] === 0)
        breaks++;
    }
    for (; i < starts[literal + 1] && breaks < MOST_BREAKS; i++) {
      if (this.restsOn(entries[i], literal)) breaks++;
    }
    this.meter.add(4 + i - starts[literal]);
    return breaks;
  }

  private enqueue(variable: number): void {
    if (this.isQueued[variable] === 1) return;
    this.isQueued[variable] = 1;
    this.queue[this.length++] = variable;
  }
}
