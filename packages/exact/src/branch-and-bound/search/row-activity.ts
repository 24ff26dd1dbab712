import {
  ALWAYS,
  FREE,
  type GuardedRows,
  literalOf,
  type NodeBound,
  readColumnBounds,
  type SearchNode,
  satisfyingValue,
  variableOf,
} from '@pincer/core';

/** Closes a node at which some row is out of reach, as propagation does for a hard clause. */
export class RowActivity implements NodeBound {
  readonly work: number;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;

  constructor(
    private readonly node: SearchNode,
    private readonly rows: GuardedRows,
  ) {
    this.lower = new Float64Array(node.values.length);
    this.upper = new Float64Array(node.values.length);
    this.work = rows.columns.length + node.values.length;
  }

  bound(cutoff: number): number {
    const { node, lower, upper, rows } = this;
    const { starts, columns, values, guards } = rows;
    if (!readColumnBounds(node, lower, upper)) return cutoff;
    for (let row = 0; row < guards.length; row++) {
      const guard = guards[row];
      if (guard !== ALWAYS && node.values[variableOf(guard)] !== satisfyingValue(guard)) continue;
      let least = 0;
      let greatest = 0;
      for (let i = starts[row]; i < starts[row + 1]; i++) {
        least += values[i] * (values[i] > 0 ? lower : upper)[columns[i]];
        greatest += values[i] * (values[i] > 0 ? upper : lower)[columns[i]];
      }
      if (least > rows.upper[row] || greatest < rows.lower[row]) return cutoff;
    }
    return node.cost;
  }

  /** Any free variable may matter to a constraint. The last is an integer's highest free digit. */
  branch(): number {
    const variable = this.node.values.lastIndexOf(FREE);
    return variable < 0 ? -1 : literalOf(variable, true);
  }
}
