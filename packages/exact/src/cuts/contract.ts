import { literalOf, type Meter, type Task, variableOf } from '@pincer/core';
import type { Clusters } from './clusters.js';
import { type CutGraph, groupBy, linkEdges } from './cut-graph.js';
import { inSlices } from './in-slices.js';

/** The images of an edge inside a cluster. As with literals, each is the other's negation. */
export const UNCUT = -2;
export const CUT = -1;

export interface Contraction {
  readonly graph: CutGraph;
  /** For each old vertex, the literal of a new vertex that equals it. */
  readonly vertexImages: Int32Array;
  /** For each old edge, the literal of a new edge that is true when it is cut, or a constant. */
  readonly edgeImages: Int32Array;
}

/** Makes each cluster one vertex, and adds up the edges that then run side by side. */
export function* contract(old: CutGraph, clusters: Clusters, meter: Meter): Task<Contraction> {
  const vertexImages = clusters.literals();
  const size = clusters.count;
  const edgeCount = old.weights.length;
  const imageAt = (arc: number): number => vertexImages[old.ends[arc]];
  const lowEnds = new Int32Array(edgeCount);
  yield* inSlices(meter, edgeCount, 2, (from, to) => {
    for (let edge = from; edge < to; edge++) {
      lowEnds[edge] = variableOf(Math.min(imageAt(2 * edge), imageAt(2 * edge + 1)));
    }
  });
  const { members } = yield* groupBy(lowEnds, size, meter);
  const edgeImages = new Int32Array(edgeCount);
  const weights = new Float64Array(edgeCount);
  const ends = new Int32Array(2 * edgeCount);
  const lastEdgeTo = new Int32Array(size).fill(-1);
  let { constant } = old;
  let count = 0;
  yield* inSlices(meter, edgeCount, 4, (from, to) => {
    for (let at = from; at < to; at++) {
      const edge = members[at];
      const weight = old.weights[edge];
      const low = lowEnds[edge];
      const high = variableOf(Math.max(imageAt(2 * edge), imageAt(2 * edge + 1)));
      const isFlipped = ((imageAt(2 * edge) ^ imageAt(2 * edge + 1)) & 1) === 1;
      if (isFlipped) constant += weight;
      if (low === high) {
        edgeImages[edge] = isFlipped ? CUT : UNCUT;
        continue;
      }
      if (lastEdgeTo[high] < 0 || ends[2 * lastEdgeTo[high]] !== low) {
        ends[2 * count] = low;
        ends[2 * count + 1] = high;
        lastEdgeTo[high] = count++;
      }
      weights[lastEdgeTo[high]] += isFlipped ? -weight : weight;
      edgeImages[edge] = literalOf(lastEdgeTo[high], isFlipped);
    }
  });
  const edges = { weights: weights.slice(0, count), ends: ends.slice(0, 2 * count) };
  const graph = yield* linkEdges({ size, constant, ...edges }, meter);
  return { graph, vertexImages, edgeImages };
}
