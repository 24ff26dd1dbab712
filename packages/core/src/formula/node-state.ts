import { FREE, type SearchNode } from '../contracts/bounder.js';
import type { Formula } from './formula.js';
import { negate, satisfyingValue, variableOf } from './literal.js';
import { type Occurrences, occurrencesOf } from './occurrences.js';

/** A partial assignment with its cost, which grows and shrinks along a trail. */
export class NodeState implements SearchNode {
  readonly values: Int8Array;
  readonly trail: Int32Array;
  size = 0;
  // A double from the start, so that V8 keeps its compiled code for the next instance.
  cost: number = Number.NaN;
  /** How many hard clauses are false. */
  violations = 0;
  /** The literal visits so far. The owner may reset it. */
  work = 0;
  private readonly occurrences: Occurrences;
  /** For each clause, how many of its literals are not false. */
  private readonly remaining: Int32Array;
  /** A stack of the hard clauses that came down to one literal and await `propagate`. */
  private readonly pending: Int32Array;
  private pendingCount = 0;

  /** The costs of `formula` must be below 2^53: see `coarsen`. */
  constructor(
    readonly formula: Formula,
    readonly rounded = false,
  ) {
    const { variableCount, clauseCount, hardCount, starts } = formula;
    this.values = new Int8Array(variableCount).fill(FREE);
    this.trail = new Int32Array(variableCount);
    this.cost = Number(formula.constant);
    this.occurrences = occurrencesOf(formula);
    this.remaining = new Int32Array(clauseCount);
    this.pending = new Int32Array(hardCount);
    for (let clause = 0; clause < clauseCount; clause++) {
      const length = starts[clause + 1] - starts[clause];
      this.remaining[clause] = length;
      if (length === 1 && clause < hardCount) this.pending[this.pendingCount++] = clause;
    }
  }

  /** Makes a free literal true. */
  assign(literal: number): void {
    const { remaining } = this;
    const { hardCount, weights } = this.formula;
    const { starts, clauses } = this.occurrences;
    this.values[variableOf(literal)] = satisfyingValue(literal);
    this.trail[this.size++] = literal;
    const start = starts[negate(literal)];
    const end = starts[negate(literal) + 1];
    for (let i = start; i < end; i++) {
      const clause = clauses[i];
      const left = --remaining[clause];
      if (clause >= hardCount) {
        if (left === 0) this.cost += weights[clause];
      } else if (left === 0) this.violations++;
      else if (left === 1) this.pending[this.pendingCount++] = clause;
    }
    this.work += 1 + end - start;
  }

  /** Assigns what the hard clauses imply. Returns false when one of them is false. */
  propagate(): boolean {
    const { starts, literals } = this.formula;
    while (this.pendingCount > 0 && this.violations === 0) {
      const clause = this.pending[--this.pendingCount];
      const end = starts[clause + 1];
      let i = starts[clause];
      while (i < end && this.values[variableOf(literals[i])] !== FREE) i++;
      if (i < end) this.assign(literals[i]);
      this.work += end - starts[clause];
    }
    return this.violations === 0;
  }

  /** Keeps the first `size` literals. Implications that were not yet propagated are forgotten. */
  undo(size: number): void {
    const { remaining } = this;
    const { hardCount, weights } = this.formula;
    const { starts, clauses } = this.occurrences;
    this.pendingCount = 0;
    while (this.size > size) {
      const falsified = negate(this.trail[--this.size]);
      this.values[variableOf(falsified)] = FREE;
      for (let i = starts[falsified], end = starts[falsified + 1]; i < end; i++) {
        const clause = clauses[i];
        if (remaining[clause]++ > 0) continue;
        if (clause >= hardCount) this.cost -= weights[clause];
        else this.violations--;
      }
    }
  }
}
