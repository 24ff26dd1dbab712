import { literalOf, type Meter, type Task, variableOf } from '@pincer/core';
import { isSymmetric } from '../cut-graph.js';
import { inSlices } from '../in-slices.js';
import { roundByForest } from './dive.js';
import type { Subproblem } from './subproblem.js';

/**
 * Picks a vertex with much weight on fractional edges, and an undecided edge to true if it has one,
 * on the side that rounding gives it. The first vertex to be assigned decides nothing, so it is the
 * heaviest. Returns a literal of the whole graph, or −1.
 */
export function* chooseBranch(subproblem: Subproblem, meter: Meter): Task<number> {
  const { graph, lp, images } = subproblem;
  const { size, ends, weights, starts, arcs } = graph;
  const scores = new Float64Array(size);
  const isFirst = isSymmetric(graph);
  const doubtOf = (edge: number): number => 1 - 2 * Math.abs(lp.values[edge]);
  yield* inSlices(meter, weights.length, 2, (from, to) => {
    for (let e = from; e < to; e++) {
      const score = Math.abs(weights[e]) * (isFirst ? 1 : 0.2 + doubtOf(e));
      scores[ends[2 * e]] += score;
      scores[ends[2 * e + 1]] += score;
    }
  });
  for (let at = starts[size - 1]; at < starts[size]; at++) {
    scores[ends[arcs[at] ^ 1]] *= 0.01 + doubtOf(arcs[at] >> 1);
  }
  scores[size - 1] = 0;
  const sides = yield* roundByForest(subproblem, meter);
  let literal = -1;
  for (let variable = 0, highest = 0; variable < images.length - 1; variable++) {
    const score = scores[variableOf(images[variable])];
    if (score <= highest) continue;
    highest = score;
    literal = literalOf(variable, sides[variable] === 0);
  }
  return literal;
}
