import type { Meter, Task } from '@pincer/core';
import { type CutGraph, linkEdges } from '../cut-graph.js';
import type { Reduction } from './reduction.js';

/** A vertex's edges, as pairs of a neighbour and a weight. */
type Star = (readonly [neighbour: number, weight: number])[];

/** A vertex with more edges is seldom worth a look, and a hub would get one for each leaf. */
const MOST_DEGREE = 12;
/** What one edge of a `Map` costs. */
const EDGE_WORK = 15;

/** The cost of a star with its centre on side 0, and then on side 1. */
function costsOf(star: Star, sideOf: (place: number) => number): [number, number] {
  const costs: [number, number] = [0, 0];
  for (const [place, [, weight]] of star.entries()) costs[1 - sideOf(place)] += weight;
  return costs;
}

/** Removes each vertex whose cost, on its better side, is again a cut of its neighbours. */
class Elimination {
  readonly removed: { vertex: number; star: Star }[] = [];
  private constant: number;
  /** The edges of the vertices that have changed. */
  private readonly changed: (Map<number, number> | undefined)[];

  constructor(
    private readonly graph: CutGraph,
    private readonly meter: Meter,
  ) {
    this.constant = graph.constant;
    this.changed = new Array(graph.size).fill(undefined);
  }

  /** Returns the edges that the vertex had, if it is now gone. */
  tryVertex(vertex: number): Star | undefined {
    const { starts, size } = this.graph;
    const degree = this.changed[vertex]?.size ?? starts[vertex + 1] - starts[vertex];
    if (degree === 0 || degree > MOST_DEGREE || vertex === size - 1) return undefined;
    const star = this.starOf(vertex).sort(([, a], [, b]) => Math.abs(b) - Math.abs(a));
    const total = star.reduce((sum, [, weight]) => sum + Math.abs(weight), 0);
    if (2 * Math.abs(star[0][1]) >= total) this.followDominatingEdge(star);
    else if (degree === 3) this.replaceByTriangle(star);
    else return undefined;
    for (const [neighbour] of star) this.edgesOf(neighbour).delete(vertex);
    this.changed[vertex] = new Map();
    this.removed.push({ vertex, star });
    return star;
  }

  *rest(): Task<CutGraph> {
    const { size } = this.graph;
    const ends: number[] = [];
    const weights: number[] = [];
    for (let vertex = 0; vertex < size; vertex++) {
      for (const [neighbour, weight] of this.starOf(vertex)) {
        if (neighbour < vertex) continue;
        ends.push(vertex, neighbour);
        weights.push(weight);
      }
      if (this.meter.add(1)) yield this.meter.take();
    }
    const edges = { ends: Int32Array.from(ends), weights: Float64Array.from(weights) };
    return yield* linkEdges({ size, constant: this.constant, ...edges }, this.meter);
  }

  /**
   * An edge that weighs as much as all the others decides the better side, so the others move to
   * its far end. That takes in every vertex of degree 1 or 2.
   */
  private followDominatingEdge([[leader, heaviest], ...others]: Star): void {
    const isCut = heaviest < 0;
    if (isCut) this.constant += heaviest;
    for (const [neighbour, weight] of others) {
      if (isCut) this.constant += weight;
      this.addEdge(leader, neighbour, isCut ? -weight : weight);
    }
  }

  /**
   * Three neighbours can be split in four ways, and a constant and a triangle fit any four costs:
   * with one neighbour alone on its side, the triangle costs that neighbour's two edges.
   */
  private replaceByTriangle(star: Star): void {
    const together = Math.min(...costsOf(star, () => 0));
    const alone = star.map(
      (_, lone) => Math.min(...costsOf(star, (place) => Number(place === lone))) - together,
    );
    this.constant += together;
    for (let i = 0; i < 3; i++) {
      const [j, k] = [(i + 1) % 3, (i + 2) % 3];
      this.addEdge(star[j][0], star[k][0], (alone[j] + alone[k] - alone[i]) / 2);
    }
  }

  private addEdge(u: number, v: number, weight: number): void {
    const sum = (this.edgesOf(u).get(v) ?? 0) + weight;
    for (const [from, to] of [
      [u, v],
      [v, u],
    ]) {
      if (sum === 0) this.edgesOf(from).delete(to);
      else this.edgesOf(from).set(to, sum);
    }
    this.meter.add(2 * EDGE_WORK);
  }

  private edgesOf(vertex: number): Map<number, number> {
    this.changed[vertex] ??= new Map(this.starOf(vertex));
    return this.changed[vertex];
  }

  private starOf(vertex: number): Star {
    const { starts, arcs, ends, weights } = this.graph;
    const star: Star = Array.from(this.changed[vertex] ?? []);
    for (let at = starts[vertex]; at < starts[vertex + 1] && !this.changed[vertex]; at++) {
      star.push([ends[arcs[at] ^ 1], weights[arcs[at] >> 1]]);
    }
    this.meter.add(EDGE_WORK * star.length);
    return star;
  }
}

/** Eliminates vertices of degree up to 3, and those with a dominating edge, while there are any. */
export function* eliminateVertices(graph: CutGraph, meter: Meter): Task<Reduction | undefined> {
  const elimination = new Elimination(graph, meter);
  const pending = Array.from({ length: graph.size }, (_, vertex) => vertex);
  while (pending.length > 0) {
    const star = elimination.tryVertex(pending.pop() as number);
    for (const [neighbour] of star ?? []) pending.push(neighbour);
    if (meter.add(2)) yield meter.take();
  }
  const removed = elimination.removed.reverse();
  if (removed.length === 0) return undefined;
  return {
    graph: yield* elimination.rest(),
    lift(sides) {
      for (const { vertex, star } of removed) {
        let extra = 0;
        for (const [neighbour, weight] of star) extra += sides[neighbour] ? -weight : weight;
        sides[vertex] = extra < 0 ? 1 : 0;
      }
    },
  };
}
