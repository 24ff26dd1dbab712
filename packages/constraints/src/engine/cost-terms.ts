import { exactWeight, type Formula, linearCostOf, literalOf, type Task } from '@pincer/core';
import type { Engine } from './engine.js';
import { type Integer, minus } from './propagator.js';

/**
 * A formula's cost on an engine, with positive weights. A solution costs at most `least`, plus the
 * weights of the true literals, plus weight·(x − base) for each integer, and exactly that for some
 * value of the literals that stand for longer soft clauses.
 */
export interface CostTerms {
  least: bigint;
  readonly literals: { readonly literal: number; readonly weight: bigint }[];
  readonly integers: {
    readonly integer: Integer;
    readonly weight: bigint;
    readonly base: number;
  }[];
}

/** It also has decisions lean to the cheap side of each term. Call it before the first search. */
export function* loadCostTerms(engine: Engine, formula: Formula): Task<CostTerms> {
  const { domains, solver, meter, ranges } = engine;
  const { constant, costs, exactCosts, longerClauses } = linearCostOf(formula);
  const terms: CostTerms = { least: constant, literals: [], integers: [] };
  const phases = new Uint8Array(costs.length);
  for (let column = 0; column < costs.length; column++) {
    if (meter.add(costs[column] === 0 ? 1 : 12)) yield meter.take();
    if (costs[column] === 0) continue;
    const cost = exactCosts?.[column] ?? BigInt(costs[column]);
    const weight = cost < 0n ? -cost : cost;
    if (ranges[column] > 1) {
      const integer = cost < 0n ? minus(engine.integerOf(column)) : engine.integerOf(column);
      const base = domains.lower(integer);
      terms.least += weight * BigInt(base);
      if (base < domains.upper(integer)) terms.integers.push({ integer, weight, base });
      continue;
    }
    const literal = literalOf(column, cost < 0n);
    if (cost < 0n) phases[column] = 1;
    if (cost < 0n) terms.least -= weight;
    if (domains.isTrue(literal)) terms.least += weight;
    else if (!domains.isFalse(literal)) terms.literals.push({ literal, weight });
  }
  solver.suggest(phases);
  for (const clause of longerClauses) {
    const literals = formula.literals.subarray(formula.starts[clause], formula.starts[clause + 1]);
    if (meter.add(20 + literals.length)) yield meter.take();
    if (literals.some((literal) => domains.isTrue(literal))) continue;
    const literal = literalOf(solver.addVariable());
    solver.addClause([...literals, literal]);
    terms.literals.push({ literal, weight: exactWeight(formula, clause) });
  }
  engine.branching.fixLast(terms.integers.map(({ integer }) => integer));
  for (const { integer, base } of terms.integers) engine.branching.setTarget(integer, base);
  return terms;
}
