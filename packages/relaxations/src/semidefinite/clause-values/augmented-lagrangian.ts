import { type Formula, isNegated, type Meter, type Task, variableOf } from '@pincer/core';
import { overRows } from '../slices.js';

/** How far a unit of shortfall moves a multiplier. */
const PENALTY = 20;

/**
 * Goemans and Williamson's program for MAX SAT, as a cost. Let s be the sum of the vectors of a
 * clause's k literals, and v₀ the vector for true. The clause's value is at most 1, at most
 *
 *   L = (k + s·v₀) ÷ 2, the sum of its literals' values, and for k ≥ 2 at most
 *   Q = 3k/8 + s·v₀/4 − (s·s − k) ÷ 8(k − 1), the sum of its pairs' values ÷ (k − 1).
 *
 * So it costs max(0, 1 − L, 1 − Q) = max λ(1 − L) + μ(1 − Q), over λ, μ ≥ 0 with λ + μ ≤ 1. A
 * penalty on moving λ and μ from their centres makes that smooth (the method of multipliers).
 */
export class AugmentedLagrangian {
  /** λ and μ for each clause, at the vectors last evaluated. */
  readonly multipliers: Float64Array;
  /** The program's own cost at those vectors, without the formula's constant. */
  cost = 0;
  private smoothCost = 0;
  private readonly centres: Float64Array;
  private readonly sum: Float64Array;

  constructor(
    private readonly formula: Formula,
    private readonly rank: number,
    private readonly meter: Meter,
  ) {
    this.multipliers = new Float64Array(2 * formula.clauseCount);
    this.centres = new Float64Array(2 * formula.clauseCount);
    this.sum = new Float64Array(rank);
  }

  recentre(): void {
    this.centres.set(this.multipliers);
  }

  /** Returns the smooth cost, and writes its gradient. */
  *evaluate(vectors: Float64Array, gradient: Float64Array): Task<number> {
    const { starts, hardCount, clauseCount } = this.formula;
    gradient.fill(0);
    this.cost = 0;
    this.smoothCost = 0;
    const work = { perRow: this.rank, perEntry: this.rank / 2 };
    yield* overRows(this.meter, starts, [hardCount, clauseCount], work, (from, to) => {
      for (let clause = from; clause < to; clause++) this.addClause(clause, vectors, gradient);
    });
    return this.smoothCost;
  }

  private addClause(clause: number, vectors: Float64Array, gradient: Float64Array): void {
    const { rank, sum, multipliers } = this;
    const { starts, literals, weights, variableCount } = this.formula;
    const truth = variableCount * rank;
    const length = starts[clause + 1] - starts[clause];
    for (let k = 0; k < rank; k++) sum[k] = 0;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const first = variableOf(literals[i]) * rank;
      const sign = isNegated(literals[i]) ? -1 : 1;
      for (let k = 0; k < rank; k++) sum[k] += sign * vectors[first + k];
    }
    let height = 0;
    let square = 0;
    for (let k = 0; k < rank; k++) {
      height += sum[k] * vectors[truth + k];
      square += sum[k] * sum[k];
    }
    const perSquare = length > 1 ? 1 / (8 * (length - 1)) : 0;
    const singles = 1 - (length + height) / 2;
    const pairs =
      length > 1 ? 1 - (3 * length) / 8 - height / 4 + (square - length) * perSquare : 0;
    const weight = weights[clause];
    this.cost += weight * Math.max(0, singles, pairs);
    this.smoothCost += weight * (length > 1 ? this.price(clause, singles, pairs) : singles);
    if (length === 1) multipliers[2 * clause] = 1;
    const byHeight = -weight * (multipliers[2 * clause] / 2 + multipliers[2 * clause + 1] / 4);
    if (byHeight === 0) return;
    const bySum = 2 * weight * multipliers[2 * clause + 1] * perSquare;
    for (let k = 0; k < rank; k++) {
      gradient[truth + k] += byHeight * sum[k];
      sum[k] = byHeight * vectors[truth + k] + bySum * sum[k];
    }
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const first = variableOf(literals[i]) * rank;
      const sign = isNegated(literals[i]) ? -1 : 1;
      for (let k = 0; k < rank; k++) gradient[first + k] += sign * sum[k];
    }
  }

  /** Steps from the centres, projects on to the triangle, and returns the clause's smooth cost. */
  private price(clause: number, singles: number, pairs: number): number {
    const oldLambda = this.centres[2 * clause];
    const oldMu = this.centres[2 * clause + 1];
    let lambda = Math.max(0, oldLambda + PENALTY * singles);
    let mu = Math.max(0, oldMu + PENALTY * pairs);
    if (lambda + mu > 1) {
      lambda = Math.max(0, Math.min(1, (1 + lambda - mu) / 2));
      mu = 1 - lambda;
    }
    this.multipliers[2 * clause] = lambda;
    this.multipliers[2 * clause + 1] = mu;
    const moved = (lambda - oldLambda) ** 2 + (mu - oldMu) ** 2;
    return lambda * singles + mu * pairs - moved / (2 * PENALTY);
  }
}
