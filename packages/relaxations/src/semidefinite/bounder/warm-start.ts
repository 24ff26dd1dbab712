import { FREE, isNegated, literalOf, variableOf } from '@pincer/core';
import type { DenseRelaxation } from './dense-relaxation.js';
import type { Rows } from './rows.js';

/** Where a node's solver ended. Any node may start from it: it affects speed, never validity. */
export interface WarmStart {
  readonly depth: number;
  readonly members: Int32Array;
  readonly vectors: Float32Array;
  readonly literals: Int32Array;
  /** In units of cost. */
  readonly multipliers: Float64Array;
}

export function saveStart(
  relaxation: DenseRelaxation,
  { members }: Rows,
  depth: number,
): WarmStart {
  const { state, triangles, unit } = relaxation;
  triangles.dropIdle();
  return {
    depth,
    members,
    vectors: state.vectors.slice(0, state.size * state.rank),
    literals: triangles.literals.slice(0, 3 * triangles.count),
    multipliers: triangles.means.slice(0, triangles.count).map((value) => value * unit),
  };
}

/** An assigned variable becomes true or its negation, so its inequalities carry over. */
function restoreTriangles(
  { triangles, unit }: DenseRelaxation,
  { members, rowOf }: Rows,
  values: Int8Array,
  start: WarmStart,
): void {
  const literals = start.literals.map((literal) => {
    const variable = start.members[variableOf(literal)];
    if (rowOf[variable] >= 0) return literalOf(rowOf[variable], isNegated(literal));
    if (values[variable] === FREE) return -1;
    return literalOf(members.length - 1, isNegated(literal) === (values[variable] === 1));
  });
  for (let t = 0; t < start.multipliers.length; t++) {
    const a = literals[3 * t];
    const b = literals[3 * t + 1];
    const c = literals[3 * t + 2];
    const isFlat =
      variableOf(a) === variableOf(b) ||
      variableOf(a) === variableOf(c) ||
      variableOf(b) === variableOf(c);
    if (Math.min(a, b, c) >= 0 && !isFlat) triangles.add(a, b, c, start.multipliers[t] / unit);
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
  relaxation.triangles.clear();
  if (start) {
    for (const [oldRow, variable] of start.members.entries()) {
      const row = rows.rowOf[variable];
      if (row >= 0)
        vectors.set(start.vectors.subarray(oldRow * rank, (oldRow + 1) * rank), row * rank);
    }
    restoreTriangles(relaxation, rows, values, start);
  }
}
