import {
  chooseLpEngine,
  digitCountOf,
  FREE,
  type IntegerProgram,
  type LpModel,
  literalOf,
  type NodeBound,
  prepareIntegerProgram,
  readColumnBounds,
  type SearchNode,
  type Services,
  SLICE,
  type Task,
} from '@pincer/core';
import { SafeBound, safeReach } from '@pincer/simplex';
import { sizeOf } from '../linear/engine.js';
import { costScaleOf } from './row-lp.js';

const INTEGRALITY = 1e-6;
const CALL_WORK = 20 * SLICE;

/** The LP of the rows within a node's bounds, solved again from the last node's basis. */
class NodeLp {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly safe: SafeBound;
  /** The LP's point at the last node, if it has one. */
  values: Float64Array | undefined;
  private readonly givenLower: Float64Array;
  private readonly givenUpper: Float64Array;

  constructor(
    readonly program: IntegerProgram,
    readonly model: LpModel,
    private readonly scale: number,
  ) {
    this.lower = program.lower.slice();
    this.upper = program.upper.slice();
    this.givenLower = program.lower.slice();
    this.givenUpper = program.upper.slice();
    this.safe = new SafeBound(program.costs.length);
  }

  /** A safe bound on costs·x below the node. */
  *solve(node: SearchNode): Task<number> {
    const { lower, upper, givenLower, givenUpper, model, safe } = this;
    const { costs, rows } = this.program;
    if (!readColumnBounds(node, lower, upper)) return Infinity;
    for (let column = 0; column < lower.length; column++) {
      if (lower[column] === givenLower[column] && upper[column] === givenUpper[column]) continue;
      model.setColumnBounds(column, lower[column], upper[column]);
    }
    givenLower.set(lower);
    givenUpper.set(upper);
    for (;;) {
      const solution = model.solve({ work: CALL_WORK });
      yield solution.work + lower.length + rows.columns.length;
      if (solution.status === 'optimal') {
        this.values = solution.values;
        const duals = solution.duals.map((dual) => dual * this.scale);
        return safe.compute(costs, lower, upper, rows, duals);
      }
      if (solution.canResume) continue;
      return solution.ray && safe.refutes(lower, upper, rows, solution.ray) ? Infinity : -Infinity;
    }
  }
}

export class LpBound implements NodeBound {
  readonly work = 1;
  private lp: NodeLp | undefined;
  /** The greatest value of costs·x that is below the cutoff. */
  private limit = Infinity;
  private nextForced = 0;

  constructor(
    private readonly services: Services,
    private readonly node: SearchNode,
  ) {}

  bound(): number {
    if (this.lp) this.lp.values = undefined;
    return this.node.cost;
  }

  *tighten(cutoff: number): Task<number> {
    this.lp ??= yield* this.open();
    const constant = Number(this.lp.program.constant);
    this.limit = cutoff - 1 - constant;
    this.nextForced = 0;
    // Costs are whole numbers, so the bound rounds up before the constant can blur it.
    const bound = constant + Math.ceil(yield* this.lp.solve(this.node));
    return Math.max(this.node.cost, Math.min(bound, cutoff));
  }

  /** Reduced-cost fixing of Boolean columns. */
  forced(): number {
    const { lp, node } = this;
    while (lp?.values && this.nextForced < node.values.length) {
      const column = this.nextForced++;
      if (node.values[column] !== FREE || lp.program.upper[column] !== 1) continue;
      const reduced = lp.safe.reducedCosts[column];
      if (safeReach(lp.safe.bound, reduced, this.limit) < 1) return literalOf(column, reduced > 0);
    }
    return -1;
  }

  /** The most fractional column, by its highest free digit, which halves its range. */
  branch(): number {
    const { lp, node } = this;
    let chosen = -1;
    let furthest = -1;
    for (let column = 0; lp?.values && column < node.values.length; column++) {
      const distance = Math.abs(lp.values[column] - Math.round(lp.values[column]));
      if (lp.lower[column] === lp.upper[column] || distance <= furthest + INTEGRALITY) continue;
      let digit = digitCountOf(lp.program.upper[column]) - 1;
      while (digit >= 0 && node.values[column + digit] !== FREE) digit--;
      if (digit < 0) continue;
      furthest = distance;
      const isLow = Math.round(lp.values[column]) < lp.lower[column] + 2 ** digit;
      chosen = literalOf(column + digit, isLow);
    }
    return chosen;
  }

  close(): void {
    this.lp?.model.dispose();
  }

  private *open(): Task<NodeLp> {
    const program = yield* prepareIntegerProgram(this.node.formula);
    const scale = costScaleOf(program);
    const engine = chooseLpEngine(this.services, sizeOf(program));
    const costs = program.costs.map((cost) => cost / scale);
    return new NodeLp(program, yield* engine.open({ ...program, costs }), scale);
  }
}
