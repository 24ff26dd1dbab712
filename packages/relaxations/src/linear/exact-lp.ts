import {
  type Context,
  eachClause,
  type Formula,
  isNegated,
  type LinearProgram,
  type LpEngine,
  type LpSize,
  RowList,
  shapeOf,
  signOf,
  type Task,
  variableOf,
} from '@pincer/core';
import type { DualBound } from './dual-bound.js';
import { optimumOf } from './engine.js';
import { lengthOf } from './passes.js';

/** Engines have absolute tolerances, which suit costs up to about this. */
const LARGEST_COST = 2 ** 20;

/** A soft unit clause is linear already, and so becomes a cost of its variable. */
function needsRow(formula: Formula, clause: number): boolean {
  return clause < formula.hardCount || lengthOf(formula, clause) > 1;
}

export function* lpSizeOf(formula: Formula): Task<LpSize> {
  let units = 0;
  yield* eachClause(formula, (clause) => {
    if (!needsRow(formula, clause)) units++;
  });
  const slacks = formula.clauseCount - formula.hardCount - units;
  return {
    columns: formula.variableCount + slacks,
    rows: formula.hardCount + slacks,
    entries: formula.literals.length - units + slacks,
  };
}

/** Each row says that a clause's literals, and its slack 1 − z if it is soft, sum to at least 1. */
function* programOf(formula: Formula, size: LpSize, scale: number): Task<LinearProgram> {
  const { starts, literals, weights, hardCount } = formula;
  const costs = new Float64Array(size.columns);
  const rows = new RowList();
  let slack = formula.variableCount;
  yield* eachClause(formula, (clause) => {
    const cost = weights[clause] / scale;
    if (!needsRow(formula, clause)) {
      const literal = literals[starts[clause]];
      costs[variableOf(literal)] += isNegated(literal) ? cost : -cost;
      return;
    }
    let least = 1;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      rows.addTerm(variableOf(literals[i]), signOf(literals[i]));
      if (isNegated(literals[i])) least--;
    }
    if (clause >= hardCount) {
      costs[slack] = cost;
      rows.addTerm(slack++, 1);
    }
    rows.endRow(least, Infinity);
  });
  const lower = new Float64Array(size.columns);
  return { costs, lower, upper: new Float64Array(size.columns).fill(1), rows: rows.finish() };
}

/**
 * With no unit clause, ½ everywhere satisfies every row, so the LP costs 0 and has very many optima.
 * This makes it choose the one that raises the expectation at ½ the most, to first order.
 */
function* breakTies(formula: Formula, { costs, upper }: LinearProgram, scale: number): Task {
  const { starts, literals, weights, hardCount, variableCount } = formula;
  costs.fill(0);
  upper.fill(0, variableCount);
  yield* eachClause(formula, (clause) => {
    if (clause < hardCount) return;
    const slope = (weights[clause] / scale) * 2 ** (1 - lengthOf(formula, clause));
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      costs[variableOf(literals[i])] += isNegated(literals[i]) ? slope : -slope;
    }
  });
}

/** The LP's values of the variables, or `undefined` when the engine found no optimum. */
export function* solveExactly(
  context: Context,
  bound: DualBound,
  engine: LpEngine,
  size: LpSize,
): Task<Float64Array | undefined> {
  const { formula } = bound;
  const scale = Math.max(1, shapeOf(formula).heaviest / LARGEST_COST);
  const program = yield* programOf(formula, size, scale);
  const costsNothing = formula.starts.every(
    (start, i) => i === 0 || start > formula.starts[i - 1] + 1,
  );
  if (costsNothing) yield* breakTies(formula, program, scale);
  const optimum = yield* optimumOf(context, engine, program);
  if (!optimum) return undefined;
  const multipliers = new Float64Array(formula.clauseCount);
  let row = 0;
  yield* eachClause(formula, (clause) => {
    if (!costsNothing && needsRow(formula, clause))
      multipliers[clause] = scale * optimum.duals[row++];
  });
  yield* bound.prove(multipliers);
  const values = optimum.values.subarray(0, formula.variableCount);
  return values.map((value) => Math.min(1, Math.max(0, value)));
}
