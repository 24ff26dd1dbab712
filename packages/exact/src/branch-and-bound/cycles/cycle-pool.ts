import { type LpModel, RowList, type SearchNode } from '@pincer/core';
import { FALSIFIED, OPEN } from './implication-graph.js';

export interface Cycle {
  /** Its soft clauses. Every completion of a node that it belongs to breaks one. */
  readonly clauses: Int32Array;
  /** It belongs to the nodes that keep this much of the trail. */
  readonly trailSize: number;
  /** How many solves in a row gave it no weight. */
  idleSolves: number;
}

/** The cycles in the rows of a covering LP, which has one column for each soft clause. */
export class CyclePool {
  cycles: Cycle[] = [];
  private readonly loads: Float64Array;

  constructor(
    private readonly node: SearchNode,
    private readonly model: LpModel,
  ) {
    this.loads = new Float64Array(node.formula.clauseCount);
  }

  add(cycles: readonly Cycle[]): void {
    const rows = new RowList();
    for (const cycle of cycles) {
      for (const clause of cycle.clauses) rows.addTerm(clause - this.node.formula.hardCount, 1);
      rows.endRow(1, Infinity);
      this.cycles.push(cycle);
    }
    this.model.addRows(rows.finish());
  }

  remove(isUnwanted: (cycle: Cycle) => boolean): void {
    const rows = this.cycles.flatMap((cycle, row) => (isUnwanted(cycle) ? [row] : []));
    if (rows.length === 0) return;
    this.model.removeRows(Int32Array.from(rows));
    this.cycles = this.cycles.filter((cycle) => !isUnwanted(cycle));
  }

  /**
   * The bound from giving each cycle a share `scale·duals[row]`, whatever the engine's errors. A
   * cycle with no false clause will break an open one, which pays the shares that it carries, less
   * any excess of them over its weight.
   */
  boundFrom(duals: Float64Array, scale: number, states: Uint8Array): number {
    const { loads } = this;
    const { weights } = this.node.formula;
    loads.fill(0);
    let packed = 0;
    let magnitude = 0;
    let operations = loads.length;
    for (const [row, cycle] of this.cycles.entries()) {
      const share = scale * duals[row];
      cycle.idleSolves = share > 0 ? 0 : cycle.idleSolves + 1;
      if (!(share > 0) || cycle.clauses.some((clause) => states[clause] === FALSIFIED)) continue;
      for (const clause of cycle.clauses) loads[clause] += share;
      packed += share;
      magnitude += share * (1 + cycle.clauses.length);
      operations += 2;
    }
    for (let clause = 0; clause < loads.length; clause++) {
      if (states[clause] === OPEN) packed -= Math.max(0, loads[clause] - weights[clause]);
    }
    const roundingError = operations * Number.EPSILON * magnitude;
    return this.node.cost + Math.max(0, Math.ceil(packed - roundingError));
  }
}
