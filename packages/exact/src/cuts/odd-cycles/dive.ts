import type { Meter, Task } from '@pincer/core';
import { Clusters } from '../clusters.js';
import { groupBy } from '../cut-graph.js';
import { inSlices } from '../in-slices.js';
import type { Subproblem } from './subproblem.js';

/** Edges are sorted into this many classes by how far their values are from whole. */
const CLASSES = 256;
/** The most of its vertices that a dive keeps from one level to the next. */
const KEEP = 0.6;
const ROUNDS = 3;

/** Kruskal's algorithm: ties the surest edges first, all whole ones, and more down to `count` clusters. */
function* tieSurest({ graph, lp }: Subproblem, count: number, meter: Meter): Task<Clusters> {
  const { size, ends } = graph;
  const { values } = lp;
  const doubts = new Int32Array(values.length);
  yield* inSlices(meter, values.length, 1, (from, to) => {
    for (let e = from; e < to; e++) doubts[e] = (CLASSES - 1) * (1 - 2 * Math.abs(values[e]));
  });
  const { members } = yield* groupBy(doubts, CLASSES, meter);
  const clusters = new Clusters(size);
  yield* inSlices(meter, values.length, 4, (from, to) => {
    for (let at = from; at < to; at++) {
      const e = members[at];
      if (clusters.count <= count && doubts[e] > 0) return;
      clusters.tie(ends[2 * e], ends[2 * e + 1], Number(values[e] > 0));
    }
  });
  return clusters;
}

/** Rounds by a spanning forest of the surest edges. Gives a value for each vertex of the whole graph. */
export function* roundByForest(subproblem: Subproblem, meter: Meter): Task<Uint8Array> {
  const literals = (yield* tieSurest(subproblem, 1, meter)).literals();
  const { images } = subproblem;
  const sides = new Uint8Array(images.length);
  for (let v = 0; v < sides.length; v++)
    sides[v] = 1 ^ ((literals[images[v] >> 1] ^ images[v]) & 1);
  meter.add(sides.length);
  return sides;
}

function* settle(parent: Subproblem, clusters: Clusters): Task<Subproblem> {
  const child = yield* parent.contracted(clusters);
  for (let round = 0; round < ROUNDS; round++) yield* child.improve();
  return child;
}

/** Ties the surest edges and solves what is left, again and again. */
export function* dive(start: Subproblem, meter: Meter): Task<Uint8Array> {
  let subproblem = start;
  while (subproblem.graph.weights.length > 0) {
    const clusters = yield* tieSurest(subproblem, KEEP * subproblem.graph.size, meter);
    subproblem = yield* settle(subproblem, clusters);
  }
  return yield* roundByForest(subproblem, meter);
}

/**
 * Ties each edge on which two cuts agree, and dives in what is left. On a large graph they differ in
 * many small regions, and this takes the better of the two in each.
 */
export function* recombine(
  whole: Subproblem,
  [first, second]: readonly [Uint8Array, Uint8Array],
  meter: Meter,
): Task<Uint8Array> {
  const { size, ends, weights } = whole.graph;
  const clusters = new Clusters(size);
  yield* inSlices(meter, weights.length, 4, (from, to) => {
    for (let e = from; e < to; e++) {
      const u = ends[2 * e];
      const v = ends[2 * e + 1];
      const isCut = first[u] ^ first[v];
      if (isCut === (second[u] ^ second[v])) clusters.tie(u, v, isCut);
    }
  });
  return yield* dive(yield* settle(whole, clusters), meter);
}
