import type { Meter, Random, Task } from '@pincer/core';
import { type Hypergraph, visitingOrder } from './hypergraph.js';

/** Only this many pins of a large net are rated, which keeps a level linear in the pins. */
const RATED_PINS = 24;
/** A vertex stays alone rather than join a cluster rated this far below one that is full. */
const LEAST_RATING_RATIO = 0.25;

export interface Clusters {
  readonly clusterOf: Int32Array;
  readonly count: number;
}

class Clustering {
  /** The first vertex of each vertex's cluster. */
  readonly leaders: Int32Array;
  private readonly weights: Int32Array;
  private readonly ratings: Float64Array;
  private readonly rated: Int32Array;

  constructor(
    private readonly graph: Hypergraph,
    private readonly heaviest: number,
    private readonly random: Random,
  ) {
    this.weights = graph.weights.slice();
    this.leaders = graph.weights.map((_, vertex) => vertex);
    this.ratings = new Float64Array(graph.weights.length);
    this.rated = new Int32Array(graph.weights.length);
  }

  /** Joins a lone vertex to the cluster that shares the most small nets with it. Returns the work. */
  place(vertex: number): number {
    const { leaders, weights, ratings, rated } = this;
    const { nets, pins } = this.graph;
    if (weights[vertex] !== this.graph.weights[vertex]) return 1;
    let ratedCount = 0;
    let work = 10;
    for (let i = nets.starts[vertex]; i < nets.starts[vertex + 1]; i++) {
      const start = pins.starts[nets.items[i]];
      const end = pins.starts[nets.items[i] + 1];
      const rating = 1 / (end - start - 1);
      const visits = Math.min(end - start, RATED_PINS);
      let pin = visits < end - start ? start + this.random.below(end - start) : start;
      for (let visit = 0; visit < visits; visit++) {
        const leader = leaders[pins.items[pin]];
        if (++pin === end) pin = start;
        if (leader === vertex) continue;
        if (ratings[leader] === 0) rated[ratedCount++] = leader;
        ratings[leader] += rating;
      }
      work += 3 * visits;
    }
    let chosen = -1;
    let chosenScore = 0;
    let bestScore = 0;
    for (let i = 0; i < ratedCount; i++) {
      const leader = rated[i];
      // Dividing by the weight keeps a few clusters from swallowing the rest.
      const score = ratings[leader] / weights[leader];
      ratings[leader] = 0;
      if (score > bestScore) bestScore = score;
      if (score <= chosenScore || weights[leader] + weights[vertex] > this.heaviest) continue;
      chosen = leader;
      chosenScore = score;
    }
    if (chosen >= 0 && chosenScore >= LEAST_RATING_RATIO * bestScore) {
      leaders[vertex] = chosen;
      weights[chosen] += weights[vertex];
    }
    return work;
  }
}

/**
 * One level of first-choice coarsening (Karypis and Kumar, "Multilevel k-way hypergraph
 * partitioning"). No cluster outweighs `heaviest`.
 */
export function* cluster(
  graph: Hypergraph,
  heaviest: number,
  random: Random,
  meter: Meter,
): Task<Clusters> {
  const clustering = new Clustering(graph, heaviest, random);
  const { leaders } = clustering;
  const order = visitingOrder(graph, random);
  for (let i = 0; i < order.length; i++) {
    if (meter.add(clustering.place(order[i]))) yield meter.take();
  }
  const numbers = new Int32Array(leaders.length);
  let count = 0;
  for (let vertex = 0; vertex < leaders.length; vertex++) {
    if (leaders[vertex] === vertex) numbers[vertex] = count++;
  }
  return { clusterOf: leaders.map((leader) => numbers[leader]), count };
}
