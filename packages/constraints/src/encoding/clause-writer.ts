import {
  ALWAYS,
  digitCountOf,
  FormulaBuilder,
  literalOf,
  Meter,
  negate,
  PincerError,
} from '@pincer/core';
import { type ClauseSink, encodeWeightedAtMost, SatSolver, type Term } from '@pincer/sat';

/** Up to this range an integer also gets a literal for each step, which propagates better. */
const UNARY_RANGE = 32;
/** More clauses than this take gigabytes, and minutes to search. */
const MOST_CLAUSES = 5_000_000;
const CLAUSE_WORK = 60;

/** Collects an encoding. The formula's own variables come first, and keep their numbers. */
export class ClauseWriter implements ClauseSink {
  readonly builder: FormulaBuilder;
  readonly meter = new Meter();
  /** It holds the new clauses too, to find the extra variables of a solution. */
  readonly solver: SatSolver;
  private clauseCount = 0;
  private readonly spellings = new Map<number, readonly Term[]>();

  constructor(readonly ranges: Float64Array) {
    this.builder = new FormulaBuilder(ranges.length);
    this.solver = new SatSolver(ranges.length);
  }

  addVariable(): number {
    this.solver.addVariable();
    return this.builder.addVariable();
  }

  addClause(literals: readonly number[]): void {
    if (++this.clauseCount > MOST_CLAUSES) {
      throw new PincerError('input', `the encoding passes the limit of ${MOST_CLAUSES} clauses`);
    }
    this.builder.addHard(literals);
    this.solver.addClause(literals);
    this.meter.add(CLAUSE_WORK);
  }

  /** The literals by which a clause is excused when one of these conditions is false. */
  unless(...conditions: number[]): number[] {
    return conditions.filter((condition) => condition !== ALWAYS).map(negate);
  }

  /** The weighted literals that add up to a column. The first call keeps it within its range. */
  termsOf(column: number): readonly Term[] {
    const range = this.ranges[column];
    if (range === 1) return [{ literal: literalOf(column), weight: 1n }];
    const terms = this.spellings.get(column) ?? this.spell(column, range);
    this.spellings.set(column, terms);
    return terms;
  }

  private spell(column: number, range: number): Term[] {
    const digits = Array.from({ length: digitCountOf(range) }, (_, place) => ({
      literal: literalOf(column + place),
      weight: 1n << BigInt(place),
    }));
    if (range > UNARY_RANGE) {
      encodeWeightedAtMost(this, digits, BigInt(range));
      return digits;
    }
    // The order encoding: step i is true when the value exceeds i.
    const steps = Array.from({ length: range }, () => literalOf(this.addVariable()));
    for (let value = 0; value <= range; value++) {
      const differs = steps.slice(value, value + 1);
      if (value > 0) differs.push(negate(steps[value - 1]));
      if (value > 0 && value < range) this.addClause([negate(steps[value]), steps[value - 1]]);
      digits.forEach(({ literal }, place) => {
        this.addClause([...differs, (value >> place) & 1 ? literal : negate(literal)]);
      });
    }
    return steps.map((literal) => ({ literal, weight: 1n }));
  }
}
