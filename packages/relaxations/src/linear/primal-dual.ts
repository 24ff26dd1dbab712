import {
  eachClause,
  type Formula,
  isNegated,
  literalOf,
  overClauses,
  type Task,
  variableOf,
} from '@pincer/core';
import { lengthOf } from './passes.js';

/**
 * Seeks the saddle point of Σ uⱼ·(1 − the sum of clause j's literals under y), least over y in
 * [0, 1] and greatest over each uⱼ from 0 to the clause's weight. Its value is the LP's.
 *
 * A step is one of the primal-dual hybrid gradient method, reflected and then averaged with an
 * anchor, as in Lu and Yang, "Restarted Halpern PDHG for Linear Programming".
 */
export class PrimalDual {
  /** The y and u that the last step reached before its reflection. Both are within their ranges. */
  readonly values: Float64Array;
  readonly multipliers: Float64Array;
  /** The squared length of the last step. It is 0 only at a saddle point. */
  residual = 0;
  stepsSinceRestart = 0;

  private readonly point: Float64Array;
  private readonly anchor: Float64Array;
  private readonly dualPoint: Float64Array;
  private readonly dualAnchor: Float64Array;
  /** For each literal: its extrapolated value, and the sum of its clauses' `dualPoint`. */
  private readonly literalValues: Float64Array;
  private readonly pulls: Float64Array;
  /** The cost of making each variable true, from the soft unit clauses. */
  private readonly costs: Float64Array;
  /**
   * Clause j has a scale sⱼ. Its step is sⱼ ÷ its length, and a variable's is 1 ÷ the sum of the
   * scales of its clauses: by Cauchy-Schwarz, such steps converge whatever the scales.
   */
  private readonly dualSteps: Float64Array;
  private readonly stiffness: Float64Array;
  /** Lengthens the dual steps, and shortens the primal ones, by this factor. */
  private balance = 1;

  private constructor(private readonly formula: Formula) {
    const { variableCount, clauseCount } = formula;
    this.values = new Float64Array(variableCount).fill(0.5);
    this.point = this.values.slice();
    this.anchor = this.values.slice();
    this.costs = new Float64Array(variableCount);
    this.stiffness = new Float64Array(variableCount);
    this.literalValues = new Float64Array(2 * variableCount);
    this.pulls = new Float64Array(2 * variableCount);
    this.multipliers = new Float64Array(clauseCount);
    this.dualPoint = new Float64Array(clauseCount);
    this.dualAnchor = new Float64Array(clauseCount);
    this.dualSteps = new Float64Array(clauseCount);
  }

  static *of(formula: Formula): Task<PrimalDual> {
    const method = new PrimalDual(formula);
    const { starts, literals, weights, hardCount, clauseCount } = formula;
    const meanWeight = Number(formula.softWeight) / (clauseCount - hardCount) || 1;
    yield* eachClause(formula, (clause) => {
      const length = lengthOf(formula, clause);
      const scale = clause < hardCount ? meanWeight : weights[clause];
      if (length === 1 && clause >= hardCount) {
        const literal = literals[starts[clause]];
        method.costs[variableOf(literal)] += isNegated(literal) ? scale : -scale;
        return;
      }
      method.dualSteps[clause] = scale / length;
      for (let i = starts[clause]; i < starts[clause + 1]; i++) {
        method.stiffness[variableOf(literals[i])] += scale;
      }
    });
    return method;
  }

  *step(): Task {
    const anchorShare = 1 / (++this.stepsSinceRestart + 1);
    this.stepVariables(anchorShare);
    yield 2 * this.values.length;
    yield* overClauses(this.formula, (first, end) => this.stepClauses(first, end, anchorShare));
  }

  /** Anchors at the last step's end, and balances the steps by how far each side has moved. */
  *restart(): Task {
    const { values, multipliers, anchor, dualAnchor, dualSteps, pulls, formula } = this;
    let moved = 0;
    let dualMoved = 0;
    for (let i = 0; i < values.length; i++)
      moved += this.stiffness[i] * (values[i] - anchor[i]) ** 2;
    pulls.fill(0);
    yield* eachClause(formula, (clause) => {
      if (dualSteps[clause] === 0) return;
      dualMoved += (multipliers[clause] - dualAnchor[clause]) ** 2 / dualSteps[clause];
      for (let i = formula.starts[clause]; i < formula.starts[clause + 1]; i++) {
        pulls[formula.literals[i]] += multipliers[clause];
      }
    });
    const ratio = Math.sqrt(dualMoved / moved);
    if (ratio >= 0) {
      const limited = Math.min(Math.max(ratio, this.balance / 100), 100 * this.balance);
      this.balance = Math.min(Math.max(Math.sqrt(this.balance * limited), 1e-9), 1e15);
    }
    anchor.set(values);
    this.point.set(values);
    dualAnchor.set(multipliers);
    this.dualPoint.set(multipliers);
    this.stepsSinceRestart = 0;
  }

  private stepVariables(anchorShare: number): void {
    const { values, point, anchor, costs, stiffness, pulls, literalValues, balance } = this;
    let residual = 0;
    for (let variable = 0; variable < values.length; variable++) {
      const positive = literalOf(variable);
      const negative = literalOf(variable, true);
      const slope = costs[variable] - pulls[positive] + pulls[negative];
      const from = point[variable];
      // A variable with only unit clauses has no stiffness, and goes straight to its better end.
      const move = slope === 0 ? 0 : slope / (balance * stiffness[variable]);
      const to = Math.min(1, Math.max(0, from - move));
      const reflected = 2 * to - from;
      residual += stiffness[variable] * (to - from) * (to - from);
      values[variable] = to;
      point[variable] = reflected + anchorShare * (anchor[variable] - reflected);
      literalValues[positive] = reflected;
      literalValues[negative] = 1 - reflected;
    }
    pulls.fill(0);
    this.residual = balance * residual;
  }

  private stepClauses(first: number, end: number, anchorShare: number): void {
    const { multipliers, dualPoint, dualAnchor, dualSteps, pulls, literalValues, balance } = this;
    const { starts, literals, weights } = this.formula;
    let residual = 0;
    for (let clause = first; clause < end; clause++) {
      const step = balance * dualSteps[clause];
      if (step === 0) continue;
      const start = starts[clause];
      const stop = starts[clause + 1];
      let shortfall = 1;
      for (let i = start; i < stop; i++) shortfall -= literalValues[literals[i]];
      const from = dualPoint[clause];
      const wanted = from + step * shortfall;
      const to = wanted <= 0 ? 0 : Math.min(wanted, weights[clause]);
      const reflected = 2 * to - from;
      const next = reflected + anchorShare * (dualAnchor[clause] - reflected);
      multipliers[clause] = to;
      dualPoint[clause] = next;
      if (to !== from) residual += ((to - from) * (to - from)) / step;
      if (next !== 0) for (let i = start; i < stop; i++) pulls[literals[i]] += next;
    }
    this.residual += residual;
  }
}
