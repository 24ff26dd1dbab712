import type { Meter, Task } from '@pincer/core';
import type { CutGraph } from '../cut-graph.js';

/** A depth-first forest, and the blocks: the largest pieces that no one vertex can part. */
export interface Blocks {
  readonly count: number;
  readonly blockOfEdge: Int32Array;
  /** The vertices, each after its parent. True comes first. */
  readonly order: Int32Array;
  /** The arc that leads to each vertex from its parent, or −1. */
  readonly parentArcs: Int32Array;
}

/** Hopcroft and Tarjan's algorithm. `lows` holds the earliest place that a subtree has an edge to. */
export function* findBlocks(graph: CutGraph, meter: Meter): Task<Blocks> {
  const { size, starts, arcs, ends, weights } = graph;
  const order = new Int32Array(size);
  const places = new Int32Array(size).fill(-1);
  const lows = new Int32Array(size);
  const parentArcs = new Int32Array(size).fill(-1);
  const nextArcs = starts.slice();
  let reached = 0;
  const reach = (vertex: number): void => {
    places[vertex] = reached;
    lows[vertex] = reached;
    order[reached++] = vertex;
  };
  for (let root = size - 1; root >= 0; root--) {
    if (places[root] >= 0) continue;
    reach(root);
    for (let vertex = root; vertex !== root || nextArcs[root] < starts[root + 1]; ) {
      if (meter.add(2)) yield meter.take();
      if (nextArcs[vertex] === starts[vertex + 1]) {
        const parent = ends[parentArcs[vertex]];
        lows[parent] = Math.min(lows[parent], lows[vertex]);
        vertex = parent;
        continue;
      }
      const arc = arcs[nextArcs[vertex]++];
      const other = ends[arc ^ 1];
      if (places[other] >= 0) lows[vertex] = Math.min(lows[vertex], places[other]);
      else {
        reach(other);
        parentArcs[other] = arc;
        vertex = other;
      }
    }
  }
  // An edge lies in the same block as the arc that leads to its later end.
  const blockOfEdge = new Int32Array(weights.length);
  let count = 0;
  for (const vertex of order) {
    if (parentArcs[vertex] < 0) continue;
    const parent = ends[parentArcs[vertex]];
    const block = lows[vertex] >= places[parent] ? count++ : blockOfEdge[parentArcs[parent] >> 1];
    for (let at = starts[vertex]; at < starts[vertex + 1]; at++) {
      if (places[ends[arcs[at] ^ 1]] < places[vertex]) blockOfEdge[arcs[at] >> 1] = block;
    }
    if (meter.add(2 + starts[vertex + 1] - starts[vertex])) yield meter.take();
  }
  return { count, blockOfEdge, order, parentArcs };
}
