import { literalOf, type Meter, type Random, SLICE, shuffle, type Task } from '@pincer/core';
import { type CutGraph, weightsOf } from '../cut-graph.js';
import { inSlices } from '../in-slices.js';
import { BucketQueue } from './bucket-queue.js';
import type { CycleLp } from './cycle-lp.js';

/** Lengths count in this many parts of 1. */
const ONE = 1024;
const LONGEST = 0.98 * ONE;
const SEARCH_WORK = 60;

/**
 * Finds broken odd-cycle inequalities by Dijkstra's algorithm. An edge is taken as cut or uncut,
 * and its length is how far its value is from that. A cycle that takes an odd number as cut, and is
 * shorter than 1, is broken. From any of its vertices, two paths below ½ and one edge make it up.
 *
 * Each edge on a path also pays a toll, the more the lighter it is. That keeps a search small, and
 * favours short cycles of heavy edges, which can bear a high price.
 */
export class Separator {
  private found = 0;
  private searches = 0;
  /** By edge literal. */
  private readonly lengths: Int32Array;
  private readonly tolls: Int32Array;
  /** An edge closes one new cycle in a round. */
  private readonly hasClosed: Uint8Array;
  private readonly sources: Int32Array;
  private readonly distances: Int32Array;
  private readonly parentArcs: Int32Array;
  private readonly depths: Int32Array;
  /** The parity of the edges taken as cut on the way to each vertex. */
  private readonly sides: Uint8Array;
  /** The number of the last search that reached, and that settled, each vertex. */
  private readonly reachedIn: Int32Array;
  private readonly settledIn: Int32Array;
  private readonly queue: BucketQueue;
  private readonly cycle: Int32Array;

  constructor(
    private readonly graph: CutGraph,
    private readonly lp: CycleLp,
    private readonly meter: Meter,
    random: Random,
  ) {
    const { size, weights } = graph;
    this.lengths = new Int32Array(2 * weights.length);
    this.tolls = new Int32Array(weights.length);
    this.hasClosed = new Uint8Array(weights.length);
    this.sources = shuffle(
      new Int32Array(size).map((_, vertex) => vertex),
      random,
    );
    this.distances = new Int32Array(size);
    this.parentArcs = new Int32Array(size);
    this.depths = new Int32Array(size);
    this.sides = new Uint8Array(size);
    this.reachedIn = new Int32Array(size);
    this.settledIn = new Int32Array(size);
    this.queue = new BucketQueue(ONE / 2, weights.length + 1);
    this.cycle = new Int32Array(size + 1);
  }

  /** Searches from the next vertices in turn, within `budget`. Returns how many cycles it added. */
  *separate(toll: number, budget: number): Task<number> {
    const { lengths, tolls, meter, graph, sources } = this;
    const { values } = this.lp;
    const { typical } = yield* weightsOf(graph, meter);
    yield* inSlices(meter, values.length, 3, (from, to) => {
      for (let e = from; e < to; e++) {
        lengths[2 * e] = Math.round(ONE * (0.5 + values[e]));
        lengths[2 * e + 1] = ONE - lengths[2 * e];
        const weight = Math.abs(graph.weights[e]);
        tolls[e] = Math.ceil(ONE * Math.min(1, toll * Math.sqrt(typical / weight)));
      }
    });
    this.hasClosed.fill(0);
    this.found = 0;
    for (let spent = 0, count = 0; count < graph.size && spent < budget; count++) {
      const work = this.searchFrom(sources[this.searches++ % graph.size]);
      spent += work;
      if (meter.add(work)) yield meter.take();
    }
    return this.found;
  }

  /** Goes on for as long again as it took to find a first cycle. Returns its work. */
  private searchFrom(source: number): number {
    const { queue, settledIn, searches, found } = this;
    let work = SEARCH_WORK / 2;
    let mostWork = 2 * SLICE;
    queue.clear();
    queue.push(source, 0);
    this.distances[source] = 0;
    this.depths[source] = 0;
    this.parentArcs[source] = -1;
    while (queue.size > 0 && work < mostWork) {
      const vertex = queue.pop();
      if (settledIn[vertex] === searches) continue;
      settledIn[vertex] = searches;
      work += this.scan(vertex);
      if (this.found > found) mostWork = Math.min(mostWork, 2 * work);
    }
    return work + SEARCH_WORK / 2;
  }

  private scan(vertex: number): number {
    const { lengths, distances, parentArcs, sides, reachedIn, settledIn, searches } = this;
    const { starts, arcs, ends } = this.graph;
    const distance = distances[vertex];
    let work = 4 + starts[vertex + 1] - starts[vertex];
    for (let at = starts[vertex]; at < starts[vertex + 1]; at++) {
      const arc = arcs[at];
      const other = ends[arc ^ 1];
      const edge = arc >> 1;
      if (settledIn[other] === searches) {
        const closing = literalOf(edge, sides[vertex] === sides[other]);
        const isBroken = distance + distances[other] + lengths[closing] < LONGEST;
        if (isBroken && !this.hasClosed[edge] && parentArcs[vertex] !== (arc ^ 1)) {
          work += 4 * this.addCycle(vertex, other, closing);
        }
        continue;
      }
      const isCut = Number(lengths[2 * edge] > ONE / 2);
      const reach = distance + lengths[2 * edge + isCut] + this.tolls[edge];
      if (reach >= ONE / 2 || (reachedIn[other] === searches && reach >= distances[other]))
        continue;
      reachedIn[other] = searches;
      distances[other] = reach;
      parentArcs[other] = arc;
      sides[other] = sides[vertex] ^ isCut;
      this.depths[other] = this.depths[vertex] + 1;
      this.queue.push(other, reach);
    }
    return work;
  }

  /** Adds the closing edge with the paths from its ends to where they meet. Returns the length. */
  private addCycle(first: number, second: number, closing: number): number {
    const { cycle, parentArcs, sides, depths } = this;
    let length = 0;
    cycle[length++] = closing;
    for (let u = first, v = second; u !== v; ) {
      const deeper = depths[u] >= depths[v] ? u : v;
      const parent = this.graph.ends[parentArcs[deeper]];
      cycle[length++] = literalOf(parentArcs[deeper] >> 1, sides[deeper] !== sides[parent]);
      if (deeper === u) u = parent;
      else v = parent;
    }
    if (this.lp.cycles.add(cycle, 0, length, 0)) {
      this.hasClosed[closing >> 1] = 1;
      this.found++;
    }
    return length;
  }
}
