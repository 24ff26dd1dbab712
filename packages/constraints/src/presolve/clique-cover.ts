import type { Meter, Task } from '@pincer/core';
import { type Graph, graphOf } from './graph.js';

export interface CliqueCover {
  /** Each has three vertices or more. */
  readonly cliques: readonly number[][];
  /** For each edge, 1 if one of the cliques holds it. */
  readonly isCovered: Uint8Array;
}

/** The work allowed, so that the time stays linear. Edges that it does not reach stay uncovered. */
const LEAST_WORK = 5e6;
const WORK_PER_EDGE = 100;

class CliqueGrower {
  readonly isCovered: Uint8Array;
  private readonly marks: Int32Array;
  private stamp = 0;

  constructor(
    private readonly graph: Graph,
    private readonly meter: Meter,
  ) {
    this.isCovered = new Uint8Array(graph.heads.length / 2);
    this.marks = new Int32Array(graph.starts.length);
  }

  degree(vertex: number): number {
    return this.graph.starts[vertex + 1] - this.graph.starts[vertex];
  }

  /** Adds the common neighbour of greatest degree for as long as there is one. */
  grow(first: number, second: number, common: number[]): number[] {
    const { starts, heads } = this.graph;
    const clique = [first, second];
    for (let candidates = common; candidates.length > 0; ) {
      const best = candidates.reduce((a, b) => (this.degree(b) > this.degree(a) ? b : a));
      clique.push(best);
      this.stamp++;
      for (let arc = starts[best]; arc < starts[best + 1]; arc++) {
        this.marks[heads[arc]] = this.stamp;
      }
      this.meter.add(10 + (this.degree(best) >> 1) + candidates.length);
      candidates = candidates.filter((vertex) => this.marks[vertex] === this.stamp);
    }
    return clique;
  }

  /** The edges of a clique that nothing covers yet. */
  newEdges(clique: readonly number[]): number[] {
    const { starts, heads, pairs } = this.graph;
    const edges: number[] = [];
    this.stamp++;
    for (const vertex of clique) {
      for (let arc = starts[vertex]; arc < starts[vertex + 1]; arc++) {
        const isInside = this.marks[heads[arc]] === this.stamp;
        if (isInside && this.isCovered[pairs[arc]] === 0) edges.push(pairs[arc]);
      }
      this.marks[vertex] = this.stamp;
      this.meter.add(this.degree(vertex) >> 1);
    }
    return edges;
  }
}

/**
 * Grows a maximal clique greedily from each edge that is not yet covered. It keeps one if half of
 * its edges are new, or if it is the largest so far. `ends` holds two distinct vertices an edge.
 */
export function* coverByCliques(
  vertexCount: number,
  ends: readonly number[],
  meter: Meter,
): Task<CliqueCover> {
  const graph = yield* graphOf(vertexCount, ends, 'undirected', meter);
  const { starts, heads, pairs } = graph;
  const grower = new CliqueGrower(graph, meter);
  const { isCovered } = grower;
  const cliques: number[][] = [];
  const limit = meter.total + LEAST_WORK + WORK_PER_EDGE * isCovered.length;
  const neighbourOf = new Int32Array(vertexCount).fill(-1);
  let largest = 2;
  for (let first = 0; first < vertexCount; first++) {
    for (let arc = starts[first]; arc < starts[first + 1]; arc++) neighbourOf[heads[arc]] = first;
    for (let arc = starts[first]; arc < starts[first + 1] && meter.total < limit; arc++) {
      const second = heads[arc];
      // An edge is grown from its end of greater degree, so that a hub is read only once.
      const excess = grower.degree(first) - grower.degree(second) || second - first;
      if (isCovered[pairs[arc]] === 1 || excess < 0) continue;
      const common: number[] = [];
      for (let i = starts[second]; i < starts[second + 1]; i++) {
        if (neighbourOf[heads[i]] === first) common.push(heads[i]);
      }
      if (meter.add(5 + grower.degree(second))) yield meter.take();
      if (common.length === 0) continue;
      const clique = grower.grow(first, second, common);
      const edges = grower.newEdges(clique);
      if (4 * edges.length < clique.length ** 2 && clique.length <= largest) continue;
      largest = Math.max(largest, clique.length);
      cliques.push(clique);
      for (const edge of edges) isCovered[edge] = 1;
    }
  }
  return { cliques, isCovered };
}
