import { type Context, coarsen, isSpent, Meter, type Simplified, type Task } from '@pincer/core';
import { cutGraphOf } from '../cut-graph.js';
import { eliminateVertices } from './eliminate.js';
import type { Reduction } from './reduction.js';
import { solveBlocks } from './solve-blocks.js';
import { formulaOfCut } from './to-formula.js';

export function* reduceGraph(
  context: Context,
  pipeline: string,
  budget: number,
): Task<Simplified | undefined> {
  // The reductions are exact in doubles, or not made at all.
  if (coarsen(context.formula).unit > 1n) return undefined;
  const meter = new Meter();
  const solver = { context, pipeline, budget };
  let graph = yield* cutGraphOf(context.formula, meter);
  const lifts: Reduction['lift'][] = [];
  const apply = (reduction: Reduction | undefined): boolean => {
    if (!reduction) return false;
    ({ graph } = reduction);
    lifts.unshift(reduction.lift);
    return true;
  };
  do apply(yield* eliminateVertices(graph, meter));
  while (!isSpent(context.remaining) && apply(yield* solveBlocks(graph, solver, meter)));
  if (lifts.length === 0) {
    yield meter.take();
    return undefined;
  }
  const { size, weights } = graph;
  const { formula, offset, originals } = yield* formulaOfCut(
    graph,
    meter,
    context.formula.objective,
  );
  context.note({ variables: originals.length, edges: weights.length });
  yield meter.take();
  return {
    formula,
    link: {
      kind: 'equivalent',
      offset,
      lift(assignment) {
        const sides = new Uint8Array(size).fill(1);
        for (let i = 0; i < originals.length; i++) sides[originals[i]] = assignment[i];
        for (const lift of lifts) lift(sides);
        return sides.slice(0, -1);
      },
      lower: (assignment) => Uint8Array.from(originals, (vertex) => assignment[vertex]),
    },
  };
}
