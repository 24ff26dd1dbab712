import {
  clauseAt,
  exactWeight,
  type Formula,
  linearCostOf,
  literalOf,
  negate,
  type Task,
} from '@pincer/core';
import { IntStack } from '@pincer/sat';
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

function addLiteralTerm(
  { domains }: Engine,
  terms: CostTerms,
  literal: number,
  cost: bigint,
): void {
  if (domains.isTrue(literal)) terms.least += cost;
  if (cost === 0n || domains.isTrue(literal) || domains.isFalse(literal)) return;
  // w·x = w + (−w)·¬x
  if (cost < 0n) terms.least += cost;
  terms.literals.push(
    cost < 0n ? { literal: negate(literal), weight: -cost } : { literal, weight: cost },
  );
}

function addIntegerTerm(engine: Engine, terms: CostTerms, column: number, cost: bigint): void {
  const weight = cost < 0n ? -cost : cost;
  const integer = cost < 0n ? minus(engine.integerOf(column)) : engine.integerOf(column);
  const base = engine.domains.lower(integer);
  terms.least += weight * BigInt(base);
  if (base < engine.domains.upper(integer)) terms.integers.push({ integer, weight, base });
}

/** It also has decisions start on the cheap side of each term. Call it before the first search. */
export function* loadCostTerms(engine: Engine, formula: Formula): Task<CostTerms> {
  const { domains, solver, meter, ranges, choices } = engine;
  const { constant, costs, exactCosts, longerClauses } = linearCostOf(formula);
  const weights = exactCosts ?? costs;
  const terms: CostTerms = { least: constant, literals: [], integers: [] };
  const phases = new Uint8Array(costs.length);
  const paying = new IntStack();
  for (let column = 0; column < costs.length; column++) {
    if (costs[column] !== 0) paying.push(column);
    if (costs[column] < 0) phases[column] = 1;
  }
  solver.suggest(phases);
  if (meter.add(costs.length)) yield meter.take();
  const columns = paying.items.subarray(0, paying.size);
  const isOrdered = new Uint8Array(costs.length);
  for (const options of choices.within(columns)) {
    let below = 0n;
    for (const { literal, column } of choices.order(options, weights)) {
      addLiteralTerm(engine, terms, literal, BigInt(weights[column]) - below);
      below = BigInt(weights[column]);
    }
    for (const column of options) isOrdered[column] = 1;
    if (meter.add(12 * options.length)) yield meter.take();
  }
  for (const column of columns) {
    const cost = BigInt(weights[column]);
    if (ranges[column] > 1) addIntegerTerm(engine, terms, column, cost);
    else if (isOrdered[column] === 0) addLiteralTerm(engine, terms, literalOf(column), cost);
    if (meter.add(12)) yield meter.take();
  }
  for (const clause of longerClauses) {
    const literals = clauseAt(formula, clause);
    if (meter.add(20 + literals.length)) yield meter.take();
    if (literals.some((literal) => domains.isTrue(literal))) continue;
    const literal = literalOf(solver.addVariable());
    solver.addClause([...literals, literal]);
    terms.literals.push({ literal, weight: exactWeight(formula, clause) });
  }
  engine.branching.fixLast(terms.integers.map(({ integer }) => integer));
  return terms;
}
