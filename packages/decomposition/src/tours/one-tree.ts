import type { Meter, Task } from '@pincer/core';
import { BANNED, type EdgeGraph, FORCED, OPEN } from './edge-graph.js';

const NONE = -1;

/**
 * The cheapest 1-tree: a spanning tree of all vertices but 0, with two edges at vertex 0. Every
 * tour is one, and pays each vertex's penalty exactly twice, so for any penalties this bounds the
 * tours (Held and Karp, "The Traveling-Salesman Problem and Minimum Spanning Trees").
 */
export class OneTree {
  /** Change them with `setPenalty`. */
  readonly penalties: Float64Array;
  readonly degrees: Int32Array;
  /** Each vertex's edge towards vertex 1. Vertices 0 and 1 hold the two edges at vertex 0. */
  readonly edges: Int32Array;
  /** After `filter`, by vertex: what it would cost to do without its edge. */
  readonly replacementCosts: Float64Array;
  private readonly keys: Float64Array;
  private readonly depths: Int32Array;
  private readonly frontier: Int32Array;
  /** Penalties lie within ±`reach`, on a grid of this step, on which every sum is exact. */
  private readonly step: number;
  private readonly reach: number;

  constructor(
    readonly graph: EdgeGraph,
    private readonly meter: Meter,
  ) {
    const count = graph.vertexCount;
    this.penalties = new Float64Array(count);
    this.degrees = new Int32Array(count);
    this.edges = new Int32Array(count);
    this.replacementCosts = new Float64Array(count);
    this.keys = new Float64Array(count);
    this.depths = new Int32Array(count);
    this.frontier = new Int32Array(count);
    this.reach = 2 * graph.costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 1);
    this.step = 2 ** (Math.ceil(Math.log2(8 * count * this.reach)) - 52);
  }

  setPenalty(vertex: number, penalty: number): void {
    const within = Math.max(-this.reach, Math.min(this.reach, penalty));
    this.penalties[vertex] = Math.round(within / this.step) * this.step;
  }

  /** Builds the tree around the forced edges, and gives its bound: `Infinity` if there is none. */
  solve(): number {
    const { graph, edges, degrees, penalties } = this;
    this.meter.add((graph.incident.length + 4 * edges.length) / 2);
    if (!this.span() || !this.attachVertexZero()) return Infinity;
    degrees.fill(0);
    let bound = 0;
    let forced = 0;
    for (let vertex = 0; vertex < edges.length; vertex++) {
      const edge = edges[vertex];
      bound += this.weightOf(edge) - 2 * penalties[vertex];
      degrees[graph.ends[2 * edge]]++;
      degrees[graph.ends[2 * edge + 1]]++;
      if (graph.states[edge] === FORCED) forced++;
    }
    // A forced edge is left out only when it would close a subtour.
    return forced < graph.forcedCount ? Infinity : bound;
  }

  /**
   * Bans each edge whose marginal cost, and forces each whose replacement cost, is above `room`
   * (Benchimol and others, "Improved Filtering for Weighted Circuit Constraints").
   */
  *filter(room: number): Task {
    const { graph, edges, replacementCosts, meter } = this;
    replacementCosts.fill(Infinity);
    for (let edge = 0; edge < graph.costs.length; edge++) {
      if (graph.states[edge] !== OPEN) continue;
      if (this.marginalCost(edge) > room) graph.decide(edge, BANNED);
      if (meter.add(4)) yield meter.take();
    }
    for (let vertex = 0; vertex < edges.length; vertex++) {
      const isOpen = graph.states[edges[vertex]] === OPEN;
      if (isOpen && replacementCosts[vertex] > room) graph.decide(edges[vertex], FORCED);
    }
  }

  private weightOf(edge: number): number {
    const { ends, costs } = this.graph;
    return costs[edge] + this.penalties[ends[2 * edge]] + this.penalties[ends[2 * edge + 1]];
  }

  /** Prim's algorithm from vertex 1. A forced edge comes before any other. */
  private span(): boolean {
    const { graph, keys, depths, frontier, edges, penalties } = this;
    const { starts, incident, states, costs } = graph;
    keys.fill(Infinity);
    depths.fill(NONE);
    depths[0] = 0;
    depths[1] = 0;
    let size = 0;
    let scanned = 0;
    for (let vertex = 1, spanned = 2; spanned < keys.length; spanned++) {
      for (let i = starts[vertex]; i < starts[vertex + 1]; i++) {
        const edge = incident[i];
        if (states[edge] === BANNED) continue;
        const other = graph.otherEnd(edge, vertex);
        if (depths[other] !== NONE) continue;
        const key =
          states[edge] === FORCED ? -Infinity : costs[edge] + penalties[vertex] + penalties[other];
        if (key >= keys[other]) continue;
        if (keys[other] === Infinity) frontier[size++] = other;
        keys[other] = key;
        edges[other] = edge;
      }
      if (size === 0) return false;
      let best = 0;
      for (let i = 1; i < size; i++) if (keys[frontier[i]] < keys[frontier[best]]) best = i;
      scanned += size;
      vertex = frontier[best];
      frontier[best] = frontier[--size];
      depths[vertex] = 1 + depths[graph.otherEnd(edges[vertex], vertex)];
    }
    this.meter.add(scanned / 4);
    return true;
  }

  private attachVertexZero(): boolean {
    const { graph, keys, edges } = this;
    for (let i = graph.starts[0]; i < graph.starts[1]; i++) {
      const edge = graph.incident[i];
      if (graph.states[edge] === BANNED) continue;
      const key = graph.states[edge] === FORCED ? -Infinity : this.weightOf(edge);
      const dearer = keys[0] < keys[1] ? 1 : 0;
      if (key >= keys[dearer]) continue;
      keys[dearer] = key;
      edges[dearer] = edge;
    }
    return keys[0] < Infinity && keys[1] < Infinity;
  }

  /** What the edge adds in place of the dearest open one on its cycle, each of which it can replace. */
  private marginalCost(edge: number): number {
    const { graph, edges, depths } = this;
    let left = graph.ends[2 * edge];
    let right = graph.ends[2 * edge + 1];
    if (edges[left] === edge || edges[right] === edge || edges[1] === edge) return 0;
    const weight = this.weightOf(edge);
    if (left === 0 || right === 0) return Math.min(this.swap(0, weight), this.swap(1, weight));
    let least = Infinity;
    while (left !== right) {
      const deeper = depths[left] > depths[right] ? left : right;
      right = left + right - deeper;
      left = graph.otherEnd(edges[deeper], deeper);
      least = Math.min(least, this.swap(deeper, weight));
      this.meter.add(1);
    }
    return least;
  }

  /** A forced edge has the key −Infinity, so nothing can take its place. */
  private swap(vertex: number, weight: number): number {
    const rise = weight - this.keys[vertex];
    if (rise < this.replacementCosts[vertex]) this.replacementCosts[vertex] = rise;
    return rise;
  }
}
