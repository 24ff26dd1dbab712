import {
  eachClause,
  type Formula,
  literalOf,
  negate,
  type Occurrences,
  occurrencesOf,
  prepareOccurrences,
  type Task,
} from '@pincer/core';

/** A clause's record: its fields lie side by side, since they are read together at random. */
const RECORD = 4;
/** The clause's weight, or 0 once a fixed literal satisfies it. */
const WEIGHT = 0;
/** The product of the chances that its free literals are false, leaving out each chance of 0. */
const PRODUCT = 1;
/** How many chances of 0 were left out. */
const ZEROS = 2;
/** How many factors of `TINY` were taken out of the product, which would otherwise underflow. */
const DEPTH = 3;
const TINY = 2 ** -256;
/** A smaller chance counts as 0, so that one factor cannot span a whole `TINY`. */
const LEAST_CHANCE = 2 ** -100;

/** Reaching a clause from a variable costs about this much. */
export const VISIT_WORK = 4;

/** The expected cost while variables are fixed one by one. A hard clause outweighs all soft ones. */
export class Expectation {
  /** For each literal, the chance that it is false before its variable is fixed. */
  readonly falseChances: Float64Array;
  readonly occurrences: Occurrences;
  private readonly records: Float64Array;
  private readonly hardWeight: number;

  private constructor(
    readonly formula: Formula,
    probabilities: Float64Array,
  ) {
    this.occurrences = occurrencesOf(formula);
    this.hardWeight = 2 * Number(formula.softWeight) + 1;
    this.records = new Float64Array(RECORD * formula.clauseCount);
    this.falseChances = new Float64Array(2 * formula.variableCount);
    for (let variable = 0; variable < formula.variableCount; variable++) {
      const chance = probabilities[variable] < LEAST_CHANCE ? 0 : probabilities[variable];
      this.falseChances[literalOf(variable)] = 1 - chance;
      this.falseChances[literalOf(variable, true)] = chance;
    }
  }

  static *of(formula: Formula, probabilities: Float64Array): Task<Expectation> {
    yield* prepareOccurrences(formula);
    const expectation = new Expectation(formula, probabilities);
    yield* eachClause(formula, (clause) => expectation.fillRecord(clause));
    return expectation;
  }

  /** The clause's expected cost. */
  cost(clause: number): number {
    return this.costWithout(clause, 0);
  }

  /** Its expected cost were one literal that is sure to be true made false; 0 if there is none. */
  exposedCost(clause: number): number {
    return this.costWithout(clause, 1);
  }

  isSatisfied(clause: number): boolean {
    return this.records[RECORD * clause + WEIGHT] === 0;
  }

  /**
   * The literal of a free variable that leaves the lower expected cost. That cost is linear in the
   * variable's probability, so fixing this literal never raises it.
   */
  betterLiteral(variable: number): number {
    const positive = literalOf(variable);
    const negative = negate(positive);
    const advantage = this.costIfFalse(positive) - this.costIfFalse(negative);
    if (advantage === 0) return this.falseChances[positive] < 0.5 ? positive : negative;
    return advantage > 0 ? positive : negative;
  }

  /** Notes that one of the clause's literals was fixed to true. */
  satisfy(clause: number): void {
    this.records[RECORD * clause + WEIGHT] = 0;
  }

  /** Notes that this literal of the clause was fixed to false. */
  falsify(clause: number, literal: number): void {
    const { records } = this;
    const at = RECORD * clause;
    const chance = this.falseChances[literal];
    if (chance === 0) records[at + ZEROS]--;
    else records[at + PRODUCT] /= chance;
    if (records[at + DEPTH] === 0 || records[at + PRODUCT] <= 1) return;
    records[at + PRODUCT] *= TINY;
    records[at + DEPTH]--;
  }

  private costWithout(clause: number, zeros: number): number {
    const { records } = this;
    const at = RECORD * clause;
    if (records[at + ZEROS] !== zeros || records[at + DEPTH] !== 0) return 0;
    return records[at + WEIGHT] * records[at + PRODUCT];
  }

  /** The expected cost of the literal's clauses, were it false. */
  private costIfFalse(literal: number): number {
    const { starts, clauses } = this.occurrences;
    const chance = this.falseChances[literal];
    const zeros = chance === 0 ? 1 : 0;
    let sum = 0;
    for (let i = starts[literal], end = starts[literal + 1]; i < end; i++) {
      sum += this.costWithout(clauses[i], zeros);
    }
    return chance === 0 ? sum : sum / chance;
  }

  private fillRecord(clause: number): void {
    const { records, falseChances, formula } = this;
    const { starts, literals } = formula;
    const at = RECORD * clause;
    let product = 1;
    for (let i = starts[clause], end = starts[clause + 1]; i < end; i++) {
      const chance = falseChances[literals[i]];
      if (chance === 0) records[at + ZEROS]++;
      else product *= chance;
      if (product >= TINY) continue;
      product /= TINY;
      records[at + DEPTH]++;
    }
    records[at + PRODUCT] = product;
    records[at + WEIGHT] = Math.min(formula.weights[clause], this.hardWeight);
  }
}
