import { type CostTerms, type Engine, loadCostTerms, loadEngine, minus } from '@pincer/constraints';
import {
  type Assignment,
  type Context,
  literalOf,
  negate,
  readColumns,
  type Task,
} from '@pincer/core';
import { addWeight, Oracle, SOFT_BATCH } from '../sat-based/oracle.js';

/** An integer of up to this range pays by a literal for each step, and a wider one by digits. */
export const UNARY_RANGE = 100;

/** An oracle whose solver also holds the formula's integers, rows and global constraints. */
export class EngineOracle extends Oracle {
  private nextTerm = 0;

  private constructor(
    context: Context,
    readonly engine: Engine,
    readonly terms: CostTerms,
  ) {
    super(context, undefined, engine.solver);
    this.baseCost = terms.least;
  }

  static *load(context: Context): Task<EngineOracle> {
    const engine = yield* loadEngine(context.formula);
    return new EngineOracle(context, engine, yield* loadCostTerms(engine, context.formula));
  }

  override get hasAllSofts(): boolean {
    return this.nextTerm === this.terms.literals.length + this.terms.integers.length;
  }

  override *loadSofts(): Task {
    const { meter, softs } = this;
    const { literals, integers } = this.terms;
    const fullSize = softs.size + SOFT_BATCH;
    while (!this.hasAllSofts && softs.size < fullSize) {
      const term = this.nextTerm++;
      if (term < literals.length)
        addWeight(softs, negate(literals[term].literal), literals[term].weight);
      else this.addIntegerSofts(integers[term - literals.length]);
      if (meter.add(30)) yield meter.take();
    }
  }

  /** Solution-guided phases. An optimist still tries each term of the cost at its cheapest. */
  guide(assignment: Assignment, isOptimist: boolean): void {
    const { engine, terms, solver } = this;
    engine.preferValues(readColumns(engine.ranges, assignment));
    if (!isOptimist) return;
    for (const { literal } of terms.literals) solver.prefer(negate(literal));
    for (const { integer, base } of terms.integers) engine.branching.setTarget(integer, base);
  }

  protected override readModel(): void {
    this.engine.readModel(this.model);
  }

  private addIntegerSofts({ integer, weight, base }: CostTerms['integers'][number]): void {
    const { engine, softs, solver, meter } = this;
    const range = -engine.domains.integers.rootLowers[minus(integer)] - base;
    if (range <= UNARY_RANGE) {
      for (let step = 0; step < range; step++) {
        addWeight(softs, engine.literals.atMost(integer, base + step), weight);
      }
      meter.add(30 * range);
      return;
    }
    // The digits are worth 1, 2, 4 and so on, the last just enough to reach the range.
    for (let place = 1; place <= range; place *= 2) {
      const worth = Math.min(place, range - place + 1);
      const digit = literalOf(solver.addVariable());
      engine.row.addLiteral(digit, -worth);
      addWeight(softs, negate(digit), weight * BigInt(worth));
      meter.add(30);
    }
    engine.row.addInteger(integer, 1).atMost(base);
  }
}
