import { type Context, type LpModel, type LpSolution, sizeOf } from '@pincer/core';
import { SafeBound, safeReach } from '@pincer/simplex';
import { assignmentOf, cutoffOf, type MipModel, proveObjective } from './mip-model.js';
import { PseudoCosts } from './pseudo-costs.js';

/** The most work of one LP call. A longer solve resumes in the next step. */
const CALL_WORK = 5_000_000;
const INTEGRALITY = 1e-6;

interface Branch {
  readonly column: number;
  /** One side has the values up to this, and the other those above. */
  readonly split: number;
  /** How far the LP's value lay above `split`. */
  readonly fraction: number;
  /** The parent's bound, which holds on both sides. */
  readonly bound: number;
  /** The length of the trail before it. */
  readonly trailLength: number;
  isUp: boolean;
  isLast: boolean;
}

/**
 * Depth-first branch and bound on warm-started LPs. It lacks the cuts of HiGHS's own search, but
 * keeps its place between steps, and closes a node only on a safe bound.
 */
export class LpTree {
  nodes = 0;
  /** `exhausted`: no solution is better than the best. `failed`: an LP could not be solved. */
  state: 'open' | 'exhausted' | 'failed' = 'open';
  private readonly branches: Branch[] = [];
  /** The bounds that each change replaced. */
  private readonly trail: (readonly [column: number, lower: number, upper: number])[] = [];
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly safe: SafeBound;
  private readonly pseudoCosts: PseudoCosts;

  constructor(
    private readonly context: Context,
    private readonly program: MipModel,
    private readonly model: LpModel,
  ) {
    this.lower = program.lower.slice();
    this.upper = program.upper.slice();
    this.safe = new SafeBound(program.costs.length);
    this.pseudoCosts = new PseudoCosts(context.formula.variableCount);
  }

  /** Works on the current node, and returns the work done. */
  step(): number {
    const { remaining } = this.context;
    const work = Math.min(CALL_WORK, remaining.work);
    const solution = this.model.solve({ work, seconds: remaining.seconds });
    if (solution.status === 'optimal') this.visit(solution);
    else if (solution.status === 'infeasible') this.refute(solution.ray);
    else if (!solution.canResume) this.state = 'failed';
    if (solution.status !== 'stopped') this.nodes++;
    // All that is left lies below the first branch with an untried side, or else below the last.
    const top = this.branches.find((branch) => !branch.isLast) ?? this.branches.at(-1);
    const bound = this.state === 'exhausted' ? Infinity : (top?.bound ?? -Infinity);
    proveObjective(this.context, this.program, bound);
    return solution.work + sizeOf(this.context.formula);
  }

  private visit({ values, duals }: Extract<LpSolution, { status: 'optimal' }>): void {
    const { context, program, lower, upper } = this;
    const bound = this.safe.compute(program.costs, lower, upper, program.rows, duals);
    const parent = this.branches.at(-1);
    const moved = parent ? Math.abs(Number(parent.isUp) - parent.fraction) : 0;
    if (parent && moved > INTEGRALITY && bound - parent.bound < Infinity) {
      const rise = Math.max(0, bound - parent.bound);
      this.pseudoCosts.record(parent.column, Number(parent.isUp), rise / moved);
    }
    if (bound <= cutoffOf(context, program)) context.offer(assignmentOf(context.formula, values));
    const cutoff = cutoffOf(context, program);
    if (bound > cutoff) this.backtrack();
    else {
      this.fixByReducedCost(bound, cutoff);
      this.branch(values, bound);
    }
  }

  /** HiGHS's word that an LP is infeasible is no proof. Without a ray that is one, it splits on. */
  private refute(ray: Float64Array | undefined): void {
    const { lower, upper } = this;
    if (ray && this.safe.refutes(lower, upper, this.program.rows, ray)) this.backtrack();
    else {
      const middle = lower.map((least, column) => (least + upper[column]) / 2);
      this.branch(middle, this.branches.at(-1)?.bound ?? -Infinity);
    }
  }

  private branch(values: Float64Array, bound: number): void {
    const column = this.chooseColumn(values);
    if (column === undefined) {
      // With every variable fixed, the node is one assignment, which has to be looked at.
      this.context.offer(assignmentOf(this.context.formula, this.lower));
      this.backtrack();
      return;
    }
    const below = Math.min(Math.floor(values[column]), this.upper[column] - 1);
    const split = Math.max(below, this.lower[column]);
    const fraction = values[column] - split;
    const trailLength = this.trail.length;
    const isUp = fraction >= 0.5;
    const branch = { column, split, fraction, bound, trailLength, isUp, isLast: false };
    this.branches.push(branch);
    this.enter(branch);
  }

  /** Each unit that a column moves off its better end raises the bound by its reduced cost. */
  private fixByReducedCost(bound: number, cutoff: number): void {
    const { lower, upper } = this;
    for (const [column, reduced] of this.safe.reducedCosts.entries()) {
      const reach = safeReach(bound, reduced, cutoff);
      if (!(reach < upper[column] - lower[column])) continue;
      if (reduced > 0) this.narrow(column, lower[column], lower[column] + reach);
      else this.narrow(column, upper[column] - reach, upper[column]);
    }
  }

  private chooseColumn(values: Float64Array): number | undefined {
    let chosen: number | undefined;
    let bestScore = -Infinity;
    for (let column = 0; column < this.context.formula.variableCount; column++) {
      if (this.lower[column] === this.upper[column]) continue;
      const fraction = values[column] - Math.floor(values[column]);
      const isWhole = Math.min(fraction, 1 - fraction) < INTEGRALITY;
      // A whole value is left only when rounding kept the bound short, which matters to a proof.
      if (isWhole && !this.program.isExact) continue;
      const score = isWhole ? -1 : this.pseudoCosts.score(column, fraction);
      if (score <= bestScore) continue;
      chosen = column;
      bestScore = score;
    }
    return chosen;
  }

  private backtrack(): void {
    const { branches } = this;
    const cutoff = cutoffOf(this.context, this.program);
    let branch = branches.at(-1);
    while (branch && (branch.isLast || branch.bound > cutoff)) {
      branches.pop();
      branch = branches.at(-1);
    }
    if (!branch) {
      this.state = 'exhausted';
      return;
    }
    for (const old of this.trail.splice(branch.trailLength).reverse()) this.setBounds(...old);
    branch.isUp = !branch.isUp;
    branch.isLast = true;
    this.enter(branch);
  }

  private enter({ column, split, isUp }: Branch): void {
    if (isUp) this.narrow(column, split + 1, this.upper[column]);
    else this.narrow(column, this.lower[column], split);
  }

  private narrow(column: number, lower: number, upper: number): void {
    this.trail.push([column, this.lower[column], this.upper[column]]);
    this.setBounds(column, lower, upper);
  }

  private setBounds(column: number, lower: number, upper: number): void {
    this.lower[column] = lower;
    this.upper[column] = upper;
    this.model.setColumnBounds(column, lower, upper);
  }
}
