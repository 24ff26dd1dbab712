import { ALWAYS, type GuardedRows, literalOf, negate, resized } from '@pincer/core';
import type { SatSolver } from '@pincer/sat';
import type { Domains } from '../engine/domains.js';

/** The literal is true when the chosen option weighs at least as much as this column. */
export interface Step {
  readonly literal: number;
  readonly column: number;
}

/** A sum is rewritten on a choice when it names one in this many options, which bounds the cost. */
const SPARSEST = 4;
/** Sums are rewritten until they have named this many options in all. */
const MOST_OPTIONS = 300_000;

/**
 * Disjoint groups of Boolean columns of which exactly one is true. A sum over such a choice is
 * restated on order literals, so that its bounds count one option and not each of them (Bofill, Coll,
 * Suy and Villaret, "SAT Encodings of Pseudo-Boolean Constraints with At-Most-One Relations").
 */
export class Choices {
  private readonly options: Int32Array[] = [];
  /** By column: one more than the index of its choice, or 0. */
  private owners: Int32Array;
  private readonly counts: number[] = [];
  private rewritten = 0;

  constructor(
    private readonly solver: SatSolver,
    private readonly domains: Domains,
    private ranges: Float64Array,
  ) {
    this.owners = new Int32Array(ranges.length);
  }

  /** The engine has more columns now. */
  widen(ranges: Float64Array): void {
    this.ranges = ranges;
    this.owners = resized(this.owners, ranges.length);
  }

  /** Takes the row as a choice if it is one, and shares no column with another. */
  consider({ starts, columns, values, lower, upper, guards }: GuardedRows, row: number): void {
    if (guards[row] !== ALWAYS || lower[row] !== 1 || upper[row] !== 1) return;
    for (let i = starts[row]; i < starts[row + 1]; i++) {
      if (values[i] !== 1 || this.ranges[columns[i]] !== 1) return;
    }
    this.add(columns.subarray(starts[row], starts[row + 1]));
  }

  /** Some other constraint must make exactly one of these true. */
  add(options: Int32Array): void {
    if (options.some((column) => this.owners[column] > 0)) return;
    this.options.push(options);
    this.counts.push(0);
    for (const column of options) this.owners[column] = this.options.length;
  }

  /** The options of each choice that a sum over these columns should be restated on. */
  within(columns: Int32Array): Int32Array[] {
    const { owners, counts, options } = this;
    const found: Int32Array[] = [];
    if (options.length === 0) return found;
    for (const column of columns) {
      const choice = owners[column] - 1;
      if (choice < 0) continue;
      const enough = Math.max(2, Math.ceil(options[choice].length / SPARSEST));
      if (++counts[choice] !== enough || this.rewritten > MOST_OPTIONS) continue;
      found.push(options[choice]);
      this.rewritten += options[choice].length;
    }
    for (const column of columns) if (owners[column] > 0) counts[owners[column] - 1] = 0;
    return found;
  }

  /** A step for each weight among the options, from the least, whose literal is always true. */
  order(options: Int32Array, weights: ArrayLike<number | bigint>): Step[] {
    const { solver, domains } = this;
    const open = [...options].filter((column) => !domains.isFalse(literalOf(column)));
    open.sort((left, right) =>
      weights[left] < weights[right] ? -1 : Number(weights[left] > weights[right]),
    );
    solver.meter.add(30 + 15 * options.length);
    const tiers: number[][] = [];
    const steps: Step[] = [];
    for (const [i, column] of open.entries()) {
      if (i === 0 || weights[column] > weights[open[i - 1]]) {
        tiers.push([]);
        steps.push({ column, literal: this.literalFrom(open, i) });
      }
      tiers[tiers.length - 1].push(literalOf(column));
    }
    for (const [i, tier] of tiers.entries()) {
      const reached = steps[i].literal;
      const passed = steps[i + 1]?.literal ?? negate(domains.literals.truth);
      solver.addClause([negate(passed), reached]);
      solver.addClause([negate(reached), passed, ...tier]);
      for (const literal of tier) {
        solver.addClause([negate(literal), reached]);
        solver.addClause([negate(literal), negate(passed)]);
      }
    }
    return steps;
  }

  /** A literal for "the chosen option is at this index or later". */
  private literalFrom(open: readonly number[], index: number): number {
    if (index === 0) return this.domains.literals.truth;
    if (index === 1) return literalOf(open[0], true);
    return literalOf(index === open.length - 1 ? open[index] : this.solver.addVariable());
  }
}
