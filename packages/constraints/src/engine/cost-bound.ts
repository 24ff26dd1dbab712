import { gcd, literalOf, MAX_ACTIVITY, negate, type Task } from '@pincer/core';
import { WideCost } from '../linear/wide-cost.js';
import type { CostTerms } from './cost-terms.js';
import type { Engine } from './engine.js';
import type { Integer } from './propagator.js';

/** The unit in which a row can hold the cost, and whether it divides every weight. */
function* chooseUnit(engine: Engine, terms: CostTerms): Task<{ unit: bigint; isExact: boolean }> {
  const { domains, meter } = engine;
  let divisor = 0n;
  let reach = 0n;
  for (const term of [...terms.literals, ...terms.integers]) {
    if (divisor !== 1n) divisor = gcd(term.weight, divisor);
    const size = 'base' in term ? Math.max(-term.base, domains.upper(term.integer)) : 1;
    reach += size === 1 ? term.weight : term.weight * BigInt(size);
    if (meter.add(6)) yield meter.take();
  }
  let unit = divisor || 1n;
  while (reach > unit * BigInt(MAX_ACTIVITY)) unit *= 2n;
  return { unit, isExact: unit === (divisor || 1n) };
}

/**
 * Literals that bound the cost. A row keeps an integer above the cost, counted in `unit`s. Where
 * that rounds the weights down, a slower propagator keeps the exact bound as well.
 */
export class CostBound {
  private constructor(
    private readonly engine: Engine,
    private readonly least: bigint,
    private readonly unit: bigint,
    private readonly total: Integer,
    private readonly wide: WideCost | undefined,
  ) {}

  static *post(engine: Engine, terms: CostTerms): Task<CostBound> {
    const { domains, meter, row } = engine;
    domains.trail.backtrack(0);
    const { unit, isExact } = yield* chooseUnit(engine, terms);
    let greatest = 0;
    let atBases = 0;
    for (const { literal, weight } of terms.literals) {
      const units = Number(weight / unit);
      row.addLiteral(literal, units);
      greatest += units;
      if (meter.add(6)) yield meter.take();
    }
    for (const { integer, weight, base } of terms.integers) {
      const units = Number(weight / unit);
      row.addInteger(integer, units);
      greatest += units * (domains.upper(integer) - base);
      atBases += units * base;
      if (meter.add(6)) yield meter.take();
    }
    // Search need not fix it, since its upper bound always fits.
    const total = domains.integers.addInteger(0, greatest);
    engine.branching.setTarget(total, greatest);
    row.addInteger(total, -1).atMost(atBases);
    const wide = isExact ? undefined : new WideCost(engine, terms);
    return new CostBound(engine, terms.least, unit, total, wide);
  }

  /** What the engine has shown at level 0: none of the solutions that it still allows costs less. */
  get lower(): bigint {
    return this.least + this.unit * BigInt(this.engine.domains.integers.rootLowers[this.total]);
  }

  /** Costs differ by multiples of this. */
  get step(): bigint {
    return this.wide ? 1n : this.unit;
  }

  /** A literal that allows exactly the solutions of at most this cost. Ask between searches. */
  atMost(cost: bigint): number {
    const { literals, solver } = this.engine;
    if (cost < this.least) return negate(literals.truth);
    const rough = literals.atMost(this.total, Number((cost - this.least) / this.unit));
    if (!this.wide) return rough;
    const guard = literalOf(solver.addVariable());
    solver.addClause([negate(guard), rough]);
    solver.prefer(negate(guard));
    this.wide.limit(guard, cost - this.least);
    return guard;
  }
}
