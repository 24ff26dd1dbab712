import {
  ALWAYS,
  type Assignment,
  type Circuit,
  derivedView,
  type Formula,
  isNegated,
  linearCostOf,
  rangesOf,
  satisfyingValue,
  variableOf,
} from '@pincer/core';

/** A formula seen as a travelling salesman problem. */
export interface Tours {
  readonly circuit: Circuit;
  /** What using each arc adds to the cost. */
  readonly costs: Float64Array;
  /** No solution costs less than this plus the costs of its arcs. */
  readonly base: bigint;
}

/**
 * The formula's largest circuit that always holds, if it has three vertices or more, each of its
 * arcs has a variable of its own, and doubles hold the costs.
 */
export const toursOf: (formula: Formula) => Tours | undefined = derivedView((formula) => {
  let circuit: Circuit | undefined;
  for (const one of formula.structure?.globals ?? []) {
    if (one.kind !== 'circuit' || one.guard !== ALWAYS) continue;
    if (one.vertexCount > (circuit?.vertexCount ?? 2)) circuit = one;
  }
  if (!circuit || formula.hugeWeights) return undefined;
  const linear = linearCostOf(formula);
  const ranges = rangesOf(formula);
  const isArc = new Uint8Array(formula.variableCount);
  const costs = new Float64Array(circuit.used.length);
  let rest = 0;
  for (let arc = 0; arc < costs.length; arc++) {
    const variable = variableOf(circuit.used[arc]);
    if (isArc[variable]++) return undefined;
    costs[arc] = isNegated(circuit.used[arc]) ? -linear.costs[variable] : linear.costs[variable];
    if (isNegated(circuit.used[arc])) rest += linear.costs[variable];
  }
  for (let column = 0; column < ranges.length; column++) {
    if (!isArc[column]) rest += Math.min(0, linear.costs[column] * ranges[column]);
  }
  return { circuit, costs, base: linear.constant + BigInt(rest) };
});

/** Makes these arcs, and no others, the used ones. Other variables keep their values. */
export function useArcs({ used }: Circuit, arcs: Iterable<number>, assignment: Assignment): void {
  for (const literal of used) assignment[variableOf(literal)] = 1 - satisfyingValue(literal);
  for (const arc of arcs) assignment[variableOf(used[arc])] = satisfyingValue(used[arc]);
}
