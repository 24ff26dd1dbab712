import {
  type Context,
  coarsen,
  eachClause,
  type Formula,
  inUserTerms,
  literalOf,
  type Task,
} from '@pincer/core';
import { lengthOf } from './passes.js';

/** Doubles add multiples of a power of two exactly, while sums stay below 2^53 such steps. */
const EXACT_BITS = 51;
const LARGEST_MULTIPLIER = 2 ** 100;

/**
 * Take a multiplier uⱼ ≥ 0 for each clause, at most its weight. A clause with t true literals
 * costs a solution at least uⱼ·(1 − t), so every solution costs at least
 * Σ uⱼ − Σᵢ max(U(xᵢ), U(¬xᵢ)), where U sums the multipliers of a literal's clauses.
 *
 * Any numbers may be given: they are clipped to that range, and rounded down to a grid on which
 * every sum is exact. A soft unit clause always takes its whole weight, which is never worse.
 */
function* dualValue(formula: Formula, multipliers: Float64Array): Task<number> {
  const { starts, literals, weights, hardCount, variableCount } = formula;
  const clipped = (clause: number): number => {
    if (clause >= hardCount && lengthOf(formula, clause) === 1) return weights[clause];
    const given = multipliers[clause];
    return given > 0 ? Math.min(given, weights[clause], LARGEST_MULTIPLIER) : 0;
  };
  let magnitude = 1;
  yield* eachClause(formula, (clause) => {
    magnitude += clipped(clause) * lengthOf(formula, clause);
  });
  const step = 2 ** (Math.ceil(Math.log2(magnitude)) - EXACT_BITS);
  const sums = new Float64Array(2 * variableCount);
  let value = 0;
  yield* eachClause(formula, (clause) => {
    const multiplier = step * Math.floor(clipped(clause) / step);
    value += multiplier;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) sums[literals[i]] += multiplier;
  });
  for (let variable = 0; variable < variableCount; variable++) {
    value -= Math.max(sums[literalOf(variable)], sums[literalOf(variable, true)]);
  }
  return value;
}

/** Proves bounds from multipliers of the clauses of `formula`, and keeps the best. */
export class DualBound {
  /** The stage's formula, with weights coarse enough for doubles. */
  readonly formula: Formula;
  /** The best bound on the weight of its false soft clauses. */
  value = 0;
  private readonly unit: bigint;

  constructor(private readonly context: Context) {
    ({ formula: this.formula, unit: this.unit } = coarsen(context.formula));
  }

  /** No assignment costs more than all the soft weight, so a higher bound leaves no solution. */
  get isRefutation(): boolean {
    return this.value > Number(this.formula.softWeight);
  }

  *prove(multipliers: Float64Array): Task {
    const { context, formula, unit } = this;
    this.value = Math.max(this.value, yield* dualValue(formula, multipliers));
    if (this.isRefutation) return context.prove('infeasible');
    const { constant, objective } = context.formula;
    context.note({ bound: inUserTerms(objective, Number(constant) + Number(unit) * this.value) });
    // Costs are whole numbers, so the bound rounds up.
    context.prove(constant + unit * BigInt(Math.ceil(this.value)));
  }
}
