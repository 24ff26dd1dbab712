import {
  type Formula,
  FormulaBuilder,
  literalOf,
  type Meter,
  negate,
  type Objective,
  objectiveAt,
  type Task,
} from '@pincer/core';
import type { CutGraph } from '../cut-graph.js';
import { inSlices } from '../in-slices.js';

export interface CutFormula {
  readonly formula: Formula;
  /** A cut costs this more than its assignment. */
  readonly offset: bigint;
  /** The vertex of each variable. One with no edges has none. */
  readonly originals: Int32Array;
}

/**
 * An edge of weight w > 0 costs w when a ≠ b, which is two clauses. If w has a half, one clause
 * takes w + ½ and the other w − ½, and ½·(b − a) is left over. Every cut has a whole cost, so what
 * is left over for a variable adds up to a whole number.
 */
export function* formulaOfCut(
  graph: CutGraph,
  meter: Meter,
  objective?: Objective,
): Task<CutFormula> {
  const { size, starts, ends, weights } = graph;
  const truth = size - 1;
  const originals = new Int32Array(truth)
    .map((_, vertex) => vertex)
    .filter((vertex) => starts[vertex + 1] > starts[vertex]);
  const variables = new Int32Array(size);
  for (const [variable, vertex] of originals.entries()) variables[vertex] = variable;
  const builder = new FormulaBuilder(originals.length);
  const costsIfTrue = new Float64Array(originals.length);
  let { constant } = graph;
  yield* inSlices(meter, weights.length, 20, (from, to) => {
    for (let e = from; e < to; e++) {
      const weight = weights[e];
      const u = variables[Math.min(ends[2 * e], ends[2 * e + 1])];
      const high = Math.max(ends[2 * e], ends[2 * e + 1]);
      if (high === truth) {
        constant += weight;
        costsIfTrue[u] -= weight;
        continue;
      }
      // A negative weight is paid in any case, and its size is paid back unless u ≠ ¬v.
      const a = literalOf(u);
      const b = literalOf(variables[high], weight < 0);
      const magnitude = Math.abs(weight);
      const half = magnitude % 1;
      builder.addSoft([negate(a), b], magnitude + half).addSoft([a, negate(b)], magnitude - half);
      costsIfTrue[u] -= half;
      costsIfTrue[variables[high]] += Math.sign(weight) * half;
      if (weight < 0) constant += weight + half;
    }
  });
  yield* inSlices(meter, originals.length, 10, (from, to) => {
    for (let variable = from; variable < to; variable++) {
      const cost = costsIfTrue[variable];
      builder.addSoft([literalOf(variable, cost > 0)], Math.abs(cost));
      constant += Math.min(0, cost);
    }
  });
  const offset = BigInt(constant);
  const shifted = objective && { ...objective, offset: objectiveAt(objective, offset).units };
  return { formula: builder.build(shifted), offset, originals };
}
