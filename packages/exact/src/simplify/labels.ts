import {
  type Context,
  clauseAt,
  type Formula,
  Meter,
  negate,
  occurrencesOf,
  prepareOccurrences,
  type Task,
  variableOf,
} from '@pincer/core';
import type { ReconstructionStack } from './reconstruction-stack.js';
import { emptyLike } from './rewrite.js';
import { propagateUnits } from './units.js';

/** A clause is tested for being blocked against at most this many others. */
const MOST_PARTNERS = 8;
/**
 * Blocked clauses help propagation, and so the neighbourhoods of other stages. The rules are
 * therefore undone unless they make this many changes for each clause.
 */
const LEAST_CHANGES = 0.04;
const NONE = -1;

/**
 * A label is a literal that costs something: the negation of a soft unit clause. These rules find
 * labels that an optimum can do without (Korhonen, Berg, Saikko and Järvisalo, "MaxPre: An Extended
 * MaxSAT Preprocessor"). Each turns any solution into one that costs no more.
 */
class LabelReducer {
  readonly meter = new Meter();
  /** What each rule did: a clause and its witness, a label, and a label and its replacement. */
  readonly blocked: [clause: number, witness: number][] = [];
  readonly matched: number[] = [];
  readonly subsumed: [label: number, other: number][] = [];
  /** By literal: how much more it costs than its negation, in soft unit clauses. */
  readonly prices: Float64Array;
  /** Soft units are in the prices. Other clauses go when they are blocked or satisfied. */
  private readonly isGone: Uint8Array;
  /** By literal: its clauses that are not gone. */
  private readonly counts: Int32Array;
  /** By label: the one that has taken over its soft units. */
  private readonly matches: Int32Array;
  private readonly isMatched: Uint8Array;
  private readonly isFixed: Uint8Array;
  /** By literal: the last clause that was marked with it. */
  private readonly marks: Int32Array;
  private readonly firsts: Int32Array;
  private readonly clauses: Int32Array;

  constructor(private readonly formula: Formula) {
    const { variableCount, hardCount, clauseCount, starts, literals, weights } = formula;
    ({ starts: this.firsts, clauses: this.clauses } = occurrencesOf(formula));
    this.prices = new Float64Array(2 * variableCount);
    this.isGone = new Uint8Array(clauseCount);
    this.counts = new Int32Array(2 * variableCount);
    this.matches = new Int32Array(2 * variableCount).fill(NONE);
    this.isMatched = new Uint8Array(variableCount);
    this.isFixed = new Uint8Array(variableCount);
    this.marks = new Int32Array(2 * variableCount).fill(NONE);
    for (let literal = 0; literal < 2 * variableCount; literal++) {
      this.counts[literal] = this.firsts[literal + 1] - this.firsts[literal];
    }
    for (let clause = hardCount; clause < clauseCount; clause++) {
      if (this.lengthOf(clause) > 1) continue;
      this.addPrice(negate(literals[starts[clause]]), weights[clause]);
      this.remove(clause);
    }
  }

  /** Removes each clause that dropping the label would satisfy, with no harm to any other. */
  removeBlocked(label: number): void {
    const { firsts, clauses } = this;
    if (this.counts[label] > MOST_PARTNERS) return;
    const witness = negate(label);
    for (let i = firsts[witness]; i < firsts[witness + 1]; i++) {
      const clause = clauses[i];
      if (this.isGone[clause] || !this.isBlocked(clause, label)) continue;
      this.remove(clause);
      this.blocked.push([clause, witness]);
    }
  }

  /** A label that only one literal implies need not be true without it, so that one can pay. */
  match(label: number): void {
    const { starts, literals, hardCount } = this.formula;
    if (this.counts[label] !== 1 || this.isMatched[variableOf(label)]) return;
    if (this.hasSoftUnit(label)) return;
    const clause = this.shortestWith(label);
    if (clause >= hardCount || this.lengthOf(clause) !== 2) return;
    const cause = negate(literals[starts[clause]] + literals[starts[clause] + 1] - label);
    if (this.matches[cause] !== NONE || this.matches[negate(cause)] !== NONE) return;
    this.matches[label] = cause;
    this.isMatched[variableOf(cause)] = 1;
    this.addPrice(cause, this.prices[label]);
    this.addPrice(label, -this.prices[label]);
    this.matched.push(label);
  }

  /** Sets the label false if a literal that costs no more can always take its place. */
  fixIfSubsumed(label: number): void {
    const { firsts, clauses, counts, prices } = this;
    const { starts, literals } = this.formula;
    if (counts[label] === 0) return;
    const clause = this.shortestWith(label);
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const other = literals[i];
      this.meter.add(2);
      if (other === label || this.isFixed[variableOf(other)] || prices[other] > prices[label])
        continue;
      if (!this.isAlwaysWith(negate(other), negate(label)) || !this.isAlwaysWith(label, other))
        continue;
      this.isFixed[variableOf(label)] = 1;
      this.subsumed.push([label, other]);
      for (let j = firsts[negate(label)]; j < firsts[negate(label) + 1]; j++) {
        if (!this.isGone[clauses[j]]) this.remove(clauses[j]);
      }
      return;
    }
  }

  *build(stack: ReconstructionStack): Task<Formula> {
    const { formula, meter, matches } = this;
    const builder = emptyLike(formula);
    for (const [clause, witness] of this.blocked) {
      stack.push(witness, formula.literals, formula.starts[clause], this.lengthOf(clause));
    }
    for (const label of this.matched)
      stack.push(negate(label), [negate(label), matches[label]], 0, 2);
    for (const [label, other] of this.subsumed) {
      builder.addHard([negate(label)]);
      stack.replace(label, other);
    }
    for (let clause = 0; clause < formula.clauseCount; clause++) {
      const literals = clauseAt(formula, clause);
      const weight = formula.weights[clause];
      if (clause >= formula.hardCount && literals.length === 1) {
        const match = matches[negate(literals[0])];
        builder.addSoft(match === NONE ? literals : [negate(match)], weight);
      } else if (!this.isGone[clause]) {
        if (clause < formula.hardCount) builder.addHard(literals);
        else builder.addSoft(literals, weight);
      }
      if (meter.add(10 + 4 * literals.length)) yield meter.take();
    }
    return builder.build(formula.objective);
  }

  private lengthOf(clause: number): number {
    return this.formula.starts[clause + 1] - this.formula.starts[clause];
  }

  private hasSoftUnit(literal: number): boolean {
    const { firsts, clauses, formula } = this;
    for (let i = firsts[literal]; i < firsts[literal + 1]; i++) {
      if (clauses[i] >= formula.hardCount && this.lengthOf(clauses[i]) === 1) return true;
    }
    return false;
  }

  private addPrice(literal: number, price: number): void {
    this.prices[literal] += price;
    this.prices[negate(literal)] -= price;
  }

  private remove(clause: number): void {
    const { starts, literals } = this.formula;
    this.isGone[clause] = 1;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) this.counts[literals[i]]--;
    this.meter.add(this.lengthOf(clause));
  }

  /** Whether each clause with the label also has the negation of another of this one's literals. */
  private isBlocked(clause: number, label: number): boolean {
    const { firsts, clauses, marks, meter } = this;
    const { starts, literals } = this.formula;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) marks[negate(literals[i])] = clause;
    marks[label] = NONE;
    meter.add(this.lengthOf(clause) + firsts[label + 1] - firsts[label]);
    for (let i = firsts[label]; i < firsts[label + 1]; i++) {
      if (this.isGone[clauses[i]]) continue;
      const end = starts[clauses[i] + 1];
      let j = starts[clauses[i]];
      while (j < end && marks[literals[j]] !== clause) j++;
      meter.add(j - starts[clauses[i]]);
      if (j === end) return false;
    }
    return true;
  }

  private shortestWith(literal: number): number {
    const { firsts, clauses } = this;
    let shortest = NONE;
    for (let i = firsts[literal]; i < firsts[literal + 1]; i++) {
      if (this.isGone[clauses[i]]) continue;
      if (shortest === NONE || this.lengthOf(clauses[i]) < this.lengthOf(shortest))
        shortest = clauses[i];
    }
    this.meter.add(firsts[literal + 1] - firsts[literal]);
    return shortest;
  }

  /** Whether every clause with `literal` has `other`. Both lists are in rising order. */
  private isAlwaysWith(literal: number, other: number): boolean {
    const { firsts, clauses } = this;
    if (this.counts[literal] > this.counts[other]) return false;
    const end = firsts[other + 1];
    let i = firsts[literal];
    let j = firsts[other];
    for (; i < firsts[literal + 1]; i++) {
      if (this.isGone[clauses[i]]) continue;
      while (j < end && clauses[j] < clauses[i]) j++;
      if (j === end || clauses[j] !== clauses[i]) break;
    }
    this.meter.add(2 + i - firsts[literal] + j - firsts[other]);
    return i === firsts[literal + 1];
  }
}

/** Blocked clauses, label matching and subsumed labels, each until a third of `budget` is spent. */
export function* reduceLabels(
  formula: Formula,
  stack: ReconstructionStack,
  context: Context,
  budget: number,
): Task<Formula> {
  if (formula.hugeWeights || formula.hardCount === formula.clauseCount) return formula;
  yield* prepareOccurrences(formula);
  const reducer = new LabelReducer(formula);
  const { meter, prices, blocked, matched, subsumed } = reducer;
  for (const rule of [reducer.removeBlocked, reducer.match, reducer.fixIfSubsumed]) {
    const stopAt = meter.total + budget / 3;
    for (let label = 0; label < prices.length && meter.total < stopAt; label++) {
      if (prices[label] > 0) rule.call(reducer, label);
      if (meter.add(1)) yield meter.take();
    }
  }
  const changes = blocked.length + matched.length + subsumed.length;
  if (changes < LEAST_CHANGES * formula.clauseCount) return formula;
  context.note({
    blocked: blocked.length,
    matchedLabels: matched.length,
    subsumedLabels: subsumed.length,
  });
  return yield* propagateUnits(yield* reducer.build(stack), stack);
}
