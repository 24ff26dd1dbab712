import type { Context, LpModel, LpSolution } from '@pincer/core';
import { assignmentOf, cutoffOf, type IntegerProgram, proveObjective } from './integer-program.js';
import { PseudoCosts } from './pseudo-costs.js';

/** The most work of one LP call. A longer solve resumes in the next step. */
const CALL_WORK = 5_000_000;
const INTEGRALITY = 1e-6;
/** Each addition errs by at most this part of its result. */
const ROUNDING = 2 ** -52;

interface Branch {
  readonly variable: number;
  readonly lpValue: number;
  /** The parent's bound, which holds on both sides. */
  readonly bound: number;
  /** How many variables were fixed before it. */
  readonly fixedCount: number;
  value: number;
  isLast: boolean;
}

/**
 * Depth-first branch and bound on warm-started LPs. It lacks the cuts of HiGHS's own search, but
 * keeps its place between steps.
 */
export class LpTree {
  nodes = 0;
  /** `exhausted`: no solution is better than the best. `failed`: an LP could not be solved. */
  state: 'open' | 'exhausted' | 'failed' = 'open';
  private readonly branches: Branch[] = [];
  private readonly fixed: number[] = [];
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly reducedCosts: Float64Array;
  private readonly pseudoCosts: PseudoCosts;

  constructor(
    private readonly context: Context,
    private readonly program: IntegerProgram,
    private readonly model: LpModel,
  ) {
    this.lower = program.lower.slice();
    this.upper = program.upper.slice();
    this.reducedCosts = program.costs.slice();
    this.pseudoCosts = new PseudoCosts(context.formula.variableCount);
  }

  /** Works on the current node, and returns the work done. */
  step(): number {
    const { remaining } = this.context;
    const work = Math.min(CALL_WORK, remaining.work);
    const solution = this.model.solve({ work, seconds: remaining.seconds });
    if (solution.status === 'optimal') this.visit(solution);
    else if (solution.status === 'infeasible') this.backtrack();
    else if (!solution.canResume) this.state = 'failed';
    if (solution.status !== 'stopped') this.nodes++;
    // All that is left lies below the first branch with an untried side, or else below the last.
    const top = this.branches.find((branch) => !branch.isLast) ?? this.branches.at(-1);
    const bound = this.state === 'exhausted' ? Infinity : (top?.bound ?? -Infinity);
    proveObjective(this.context, this.program, bound);
    return solution.work + this.context.formula.literals.length;
  }

  private visit({ values, duals }: Extract<LpSolution, { status: 'optimal' }>): void {
    const { context, program } = this;
    const bound = this.boundFrom(duals);
    const parent = this.branches.at(-1);
    const moved = parent ? Math.abs(parent.value - parent.lpValue) : 0;
    if (parent && moved > INTEGRALITY) {
      const rise = Math.max(0, bound - parent.bound);
      this.pseudoCosts.record(parent.variable, parent.value, rise / moved);
    }
    if (bound <= cutoffOf(context, program)) context.offer(assignmentOf(context.formula, values));
    const room = cutoffOf(context, program) - bound;
    if (room >= 0) this.fixByReducedCost(room);
    const variable = room < 0 ? undefined : this.chooseVariable(values);
    if (variable === undefined) {
      // With every variable fixed, the node is one assignment, which has to be looked at.
      if (room >= 0) context.offer(assignmentOf(context.formula, this.lower));
      this.backtrack();
      return;
    }
    const lpValue = values[variable];
    const value = lpValue >= 0.5 ? 1 : 0;
    const fixedCount = this.fixed.length;
    this.branches.push({ variable, lpValue, bound, fixedCount, value, isLast: false });
    this.fix(variable, value);
  }

  /**
   * Every row is a·x ≥ b, so with duals u ≥ 0 the objective is at least u·b + (c − u·A)·x, and so
   * at least the least of that within the column bounds. This needs no trust in the LP's accuracy.
   */
  private boundFrom(duals: Float64Array): number {
    const { rows, costs } = this.program;
    const { reducedCosts, lower, upper } = this;
    reducedCosts.set(costs);
    let bound = 0;
    let partialSums = 0;
    for (let row = 0; row < duals.length; row++) {
      const dual = duals[row];
      if (!(dual > 0)) continue;
      bound += dual * rows.lower[row];
      partialSums += Math.abs(bound) + Math.abs(dual * rows.lower[row]);
      for (let i = rows.starts[row]; i < rows.starts[row + 1]; i++) {
        reducedCosts[rows.columns[i]] -= dual * rows.values[i];
        partialSums += Math.abs(reducedCosts[rows.columns[i]]);
      }
    }
    for (let column = 0; column < costs.length; column++) {
      const reduced = reducedCosts[column];
      bound += reduced * (reduced > 0 ? lower[column] : upper[column]);
      partialSums += Math.abs(bound) + Math.abs(reduced);
    }
    return bound - 2 * ROUNDING * partialSums;
  }

  /** Moving a column off its better end raises that bound by its reduced cost. */
  private fixByReducedCost(room: number): void {
    const { reducedCosts, lower, upper } = this;
    for (let column = 0; column < reducedCosts.length; column++) {
      const reduced = reducedCosts[column];
      if (lower[column] === upper[column] || Math.abs(reduced) <= room) continue;
      this.fix(column, reduced > 0 ? 0 : 1);
    }
  }

  private chooseVariable(values: Float64Array): number | undefined {
    let chosen: number | undefined;
    let bestScore = -Infinity;
    for (let variable = 0; variable < this.context.formula.variableCount; variable++) {
      if (this.lower[variable] === this.upper[variable]) continue;
      const value = values[variable];
      const isWhole = Math.min(value, 1 - value) < INTEGRALITY;
      // A whole value is left only when rounding kept the bound short, which matters to a proof.
      if (isWhole && !this.program.isExact) continue;
      const score = isWhole ? -1 : this.pseudoCosts.score(variable, value);
      if (score <= bestScore) continue;
      chosen = variable;
      bestScore = score;
    }
    return chosen;
  }

  private backtrack(): void {
    const { branches, fixed } = this;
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
    for (const column of fixed.splice(branch.fixedCount)) this.setBounds(column, 0, 1);
    branch.value = 1 - branch.value;
    branch.isLast = true;
    this.fix(branch.variable, branch.value);
  }

  private fix(column: number, value: number): void {
    this.fixed.push(column);
    this.setBounds(column, value, value);
  }

  private setBounds(column: number, lower: number, upper: number): void {
    this.lower[column] = lower;
    this.upper[column] = upper;
    this.model.setColumnBounds(column, lower, upper);
  }
}
