import {
  eachClause,
  type Formula,
  isNegated,
  literalOf,
  Meter,
  negate,
  prepareOccurrences,
  type Task,
  variableOf,
} from '@pincer/core';
import { lengthOf } from '../passes.js';

/** By clause length: the weight that a move takes from its clause, for each unit of its amount. */
export const WEIGHT_TAKEN: readonly number[] = [0, 0, 1, 3, 4, 6];

/** A 1 for each literal in the set. */
export type LiteralSet = Uint8Array;

/** A formula whose weight is being moved about. A hard clause outweighs all the soft ones. */
export class WorkingCopy {
  /** The weight left on each clause of several literals. */
  readonly weights: Float64Array;
  /** For each 2-clause (u ∨ v), the weight that has gone to (¬u ∨ ¬v). */
  readonly reversed: Float64Array;
  /** The weight of each variable's positive unit clause, less that of its negative one. */
  private readonly units: Float64Array;
  /** Weights up to this are an LP's rounding error, and count as 0. */
  negligible = 0;

  private constructor(readonly formula: Formula) {
    this.weights = new Float64Array(formula.clauseCount);
    this.reversed = new Float64Array(formula.clauseCount);
    this.units = new Float64Array(formula.variableCount);
  }

  static *of(formula: Formula): Task<WorkingCopy> {
    const copy = new WorkingCopy(formula);
    yield* eachClause(formula, (clause) => {
      const weight = copy.givenWeight(clause);
      if (lengthOf(formula, clause) > 1) copy.weights[clause] = weight;
      else copy.addUnit(formula.literals[formula.starts[clause]], weight);
    });
    return copy;
  }

  /** Negative when it is the negation that has weight. */
  unitWeight(literal: number): number {
    const weight = this.units[variableOf(literal)];
    if (Math.abs(weight) <= this.negligible) return 0;
    return isNegated(literal) ? -weight : weight;
  }

  /** Reverses a 2-clause, or splits off a longer one. A negative amount undoes a reversal. */
  move(clause: number, amount: number): void {
    const { starts, literals } = this.formula;
    const length = lengthOf(this.formula, clause);
    this.weights[clause] -= WEIGHT_TAKEN[length] * amount;
    if (length === 2) this.reversed[clause] += amount;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) this.addUnit(literals[i], amount);
  }

  /** As multipliers of the clauses: each reversal's amount, and each unit clause's weight. */
  multipliers(): Float64Array {
    return this.reversed.map((amount, clause) =>
      lengthOf(this.formula, clause) === 1 ? this.givenWeight(clause) : amount,
    );
  }

  /** The literals with unit weight, and all that they imply. */
  strongLiterals(): Task<LiteralSet> {
    const seeds: number[] = [];
    for (let variable = 0; variable < this.units.length; variable++) {
      const weight = this.unitWeight(literalOf(variable));
      if (weight !== 0) seeds.push(literalOf(variable, weight < 0));
    }
    return this.closure(seeds);
  }

  /** The outputs of the gates, and all that they imply, leaving out the strong literals. */
  *weakLiterals(strong: LiteralSet, longestGate: number): Task<LiteralSet> {
    const outputs: number[] = [];
    yield* eachClause(this.formula, (clause) => {
      const output = this.gateOutput(clause, strong, longestGate);
      if (output !== undefined) outputs.push(output);
    });
    const implied = yield* this.closure(outputs);
    return implied.map((isImplied, literal) => (strong[literal] ? 0 : isImplied));
  }

  /** A gate negates strong literals, but for its output, whose variable has no strong literal. */
  gateOutput(clause: number, strong: LiteralSet, longestGate: number): number | undefined {
    const { starts, literals } = this.formula;
    const length = lengthOf(this.formula, clause);
    if (length < 3 || length > longestGate || this.weights[clause] <= this.negligible) return;
    if (this.countNegating(clause, strong) !== length - 1) return;
    let at = starts[clause];
    while (strong[negate(literals[at])]) at++;
    return strong[literals[at]] ? undefined : literals[at];
  }

  /** How many of the clause's literals are negations of literals in the set. */
  countNegating(clause: number, set: LiteralSet): number {
    const { starts, literals } = this.formula;
    let count = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) count += set[negate(literals[i])];
    return count;
  }

  private givenWeight(clause: number): number {
    const { hardCount, softWeight, weights } = this.formula;
    return clause < hardCount ? Number(softWeight) + 1 : weights[clause];
  }

  private addUnit(literal: number, weight: number): void {
    this.units[variableOf(literal)] += isNegated(literal) ? -weight : weight;
  }

  private *closure(pending: number[]): Task<LiteralSet> {
    const { formula, negligible } = this;
    const { starts, clauses } = yield* prepareOccurrences(formula);
    const reached = new Uint8Array(2 * formula.variableCount);
    const meter = new Meter();
    /** Queues a literal's partners in weighted 2-clauses, negated if reversed. Returns the work. */
    const follow = (literal: number, weights: Float64Array): number => {
      for (let i = starts[literal]; i < starts[literal + 1]; i++) {
        const clause = clauses[i];
        if (lengthOf(formula, clause) !== 2 || weights[clause] <= negligible) continue;
        const first = formula.starts[clause];
        const partner = formula.literals[formula.literals[first] === literal ? first + 1 : first];
        pending.push(weights === this.reversed ? negate(partner) : partner);
      }
      return 4 * (1 + starts[literal + 1] - starts[literal]);
    };
    for (let literal = pending.pop(); literal !== undefined; literal = pending.pop()) {
      if (reached[literal]) continue;
      reached[literal] = 1;
      const work = follow(negate(literal), this.weights) + follow(literal, this.reversed);
      if (meter.add(work)) yield meter.take();
    }
    return reached;
  }
}
