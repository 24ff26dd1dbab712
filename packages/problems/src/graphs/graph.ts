import { type Task, withRoom } from '@pincer/core';
import { isPause } from '../input/pause.js';
import { fail } from '../input/place.js';
import { LIMITS } from '../limits.js';
import { add, type Weight } from '../weight.js';

/** Vertices count from 0. Loops and parallel edges may occur. */
export class Graph {
  names: readonly string[] | undefined;
  from: Int32Array = new Int32Array(16);
  to: Int32Array = new Int32Array(16);
  readonly weights: Weight[] = [];
  /** Edges that a Hamiltonian cycle must use. */
  fixed: readonly (readonly [number, number])[] = [];

  constructor(public vertexCount = 0) {}

  get edgeCount(): number {
    return this.weights.length;
  }

  addEdge(from: number, to: number, weight: Weight = 1): void {
    const edge = this.edgeCount;
    if (edge >= LIMITS.edges) fail(`the graph passes the limit of ${LIMITS.edges} edges`);
    if (edge === this.from.length) {
      this.from = withRoom(this.from, edge + 1);
      this.to = withRoom(this.to, edge + 1);
    }
    this.from[edge] = from;
    this.to[edge] = to;
    this.weights.push(weight);
  }

  withoutEdges(): Graph {
    return Object.assign(new Graph(this.vertexCount), { names: this.names, fixed: this.fixed });
  }

  /** What the user calls a vertex: its name, or its number from 1. */
  labelOf(vertex: number): string | number {
    return this.names?.[vertex] ?? vertex + 1;
  }
}

/** For each edge, the first edge with the same ends. Takes linear time. */
export function* firstParallels(graph: Graph, directed: boolean): Task<Int32Array> {
  const { from, to, edgeCount, vertexCount } = graph;
  const heads = new Int32Array(vertexCount).fill(-1);
  const next = new Int32Array(edgeCount);
  for (let edge = edgeCount - 1; edge >= 0; edge--) {
    const owner = directed ? from[edge] : Math.min(from[edge], to[edge]);
    next[edge] = heads[owner];
    heads[owner] = edge;
  }
  const first = new Int32Array(edgeCount);
  const seenFrom = new Int32Array(vertexCount).fill(-1);
  const seenAs = new Int32Array(vertexCount);
  let steps = 0;
  for (let owner = 0; owner < vertexCount; owner++) {
    for (let edge = heads[owner]; edge >= 0; edge = next[edge]) {
      const other = from[edge] + to[edge] - owner;
      if (seenFrom[other] !== owner) seenAs[other] = edge;
      seenFrom[other] = owner;
      first[edge] = seenAs[other];
      if (isPause(steps++)) yield 0;
    }
  }
  return first;
}

/** The graph with one edge, of their summed weight, for all that have the same ends. */
export function* mergeParallels(graph: Graph, directed: boolean): Task<Graph> {
  const first = yield* firstParallels(graph, directed);
  if (first.every((original, edge) => original === edge)) return graph;
  const merged = graph.withoutEdges();
  const places = new Int32Array(graph.edgeCount);
  for (const [edge, weight] of graph.weights.entries()) {
    if (first[edge] === edge) {
      places[edge] = merged.edgeCount;
      merged.addEdge(graph.from[edge], graph.to[edge], weight);
    } else {
      const place = places[first[edge]];
      merged.weights[place] = add(merged.weights[place], weight);
    }
    if (isPause(edge)) yield 0;
  }
  return merged;
}
