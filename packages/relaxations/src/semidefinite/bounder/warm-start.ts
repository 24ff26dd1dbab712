import { FREE, literalOf, variableOf } from '@pincer/core';
import type { DenseRelaxation } from './dense-relaxation.js';
import type { Rows } from './rows.js';

/** Where a node's solver ended. Any node may start from it: it affects speed, never validity. */
export interface WarmStart {
  readonly depth: number;
  readonly members: Int32Array;
  readonly vectors: Float32Array;
  readonly families: readonly SavedInequalities[];
}

interface SavedInequalities {
  readonly literals: Int32Array;
  /** In units of cost. */
  readonly multipliers: Float64Array;
}

export function saveStart(
  relaxation: DenseRelaxation,
  { members }: Rows,
  depth: number,
): WarmStart {
  const { state, families, unit } = relaxation;
  for (const family of families) family.dropIdle();
  return {
    depth,
    members,
    vectors: state.vectors.slice(0, state.size * state.rank),
    families: families.map(({ literals, means, order, count }) => ({
      literals: literals.slice(0, order * count),
      multipliers: means.slice(0, count).map((value) => value * unit),
    })),
  };
}

/** An assigned variable becomes true or its negation, so its inequalities carry over. */
function restoreInequalities(
  { families, unit }: DenseRelaxation,
  { members, rowOf }: Rows,
  values: Int8Array,
  start: WarmStart,
): void {
  const images = start.members.map((variable) => {
    if (rowOf[variable] >= 0) return literalOf(rowOf[variable]);
    return values[variable] === FREE ? -1 : literalOf(members.length - 1, values[variable] === 0);
  });
  for (const [index, family] of families.entries()) {
    const { order } = family;
    const { literals, multipliers } = start.families[index];
    const clique = new Int32Array(order);
    for (let t = 0; t < multipliers.length; t++) {
      let truths = 0;
      let isWhole = true;
      for (let i = 0; i < order; i++) {
        const literal = literals[order * t + i];
        clique[i] = images[variableOf(literal)] ^ (literal & 1);
        isWhole &&= clique[i] >= 0;
        if (variableOf(clique[i]) === members.length - 1) truths++;
      }
      if (isWhole && truths < 2) family.add(clique, 0, multipliers[t] / unit);
    }
  }
}

export function restoreStart(
  relaxation: DenseRelaxation,
  rows: Rows,
  values: Int8Array,
  start?: WarmStart,
): void {
  const { vectors, rank } = relaxation.state;
  vectors.fill(0);
  for (const family of relaxation.families) family.clear();
  if (start) {
    for (const [oldRow, variable] of start.members.entries()) {
      const row = rows.rowOf[variable];
      if (row >= 0)
        vectors.set(start.vectors.subarray(oldRow * rank, (oldRow + 1) * rank), row * rank);
    }
    restoreInequalities(relaxation, rows, values, start);
  }
}
