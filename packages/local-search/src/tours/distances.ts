import type { Tours } from '@pincer/constraints';
import type { Meter, Task } from '@pincer/core';

/** Moves try only this many of a vertex's cheapest arcs. */
export const NEIGHBOURS = 8;

/** The cost of going from each vertex to each other. A missing arc costs more than any tour. */
export class Distances {
  readonly count: number;
  /** Both at from·count + to. A missing arc is −1. */
  readonly costs: Float64Array;
  readonly arcs: Int32Array;
  /** `NEIGHBOURS` for each vertex, the nearest first, and then −1. */
  readonly neighbours: Int32Array;
  isSymmetric = true;

  private constructor(count: number) {
    this.count = count;
    this.costs = new Float64Array(count * count);
    this.arcs = new Int32Array(count * count).fill(-1);
    this.neighbours = new Int32Array(count * NEIGHBOURS).fill(-1);
  }

  static *of({ circuit, costs: arcCosts }: Tours, meter: Meter): Task<Distances> {
    const { vertexCount: count, from, to } = circuit;
    const distances = new Distances(count);
    const { costs, arcs } = distances;
    costs.fill(1 + 2 * count * arcCosts.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0));
    for (let arc = 0; arc < from.length; arc++) {
      const at = from[arc] * count + to[arc];
      if (meter.add(2)) yield meter.take();
      if (from[arc] === to[arc] || arcCosts[arc] >= costs[at]) continue;
      costs[at] = arcCosts[arc];
      arcs[at] = arc;
    }
    for (let vertex = 0; vertex < count; vertex++) {
      distances.listNeighbours(vertex);
      if (meter.add(2 * count)) yield meter.take();
    }
    return distances;
  }

  /** From vertex 0, always to the nearest vertex not yet seen. */
  nearestNeighbourTour(): Int32Array {
    const { count, costs } = this;
    const order = new Int32Array(count).map((_, vertex) => vertex);
    for (let place = 1; place < count; place++) {
      const row = order[place - 1] * count;
      let best = place;
      for (let i = place + 1; i < count; i++) {
        if (costs[row + order[i]] < costs[row + order[best]]) best = i;
      }
      [order[place], order[best]] = [order[best], order[place]];
    }
    return order;
  }

  private listNeighbours(vertex: number): void {
    const { count, costs, arcs } = this;
    const nearest = this.neighbours.subarray(vertex * NEIGHBOURS, (vertex + 1) * NEIGHBOURS);
    const row = vertex * count;
    for (let other = 0; other < count; other++) {
      if (costs[row + other] !== costs[other * count + vertex]) this.isSymmetric = false;
      if (arcs[row + other] < 0) continue;
      let place = NEIGHBOURS;
      const precedes = (known: number): boolean =>
        known < 0 || costs[row + other] < costs[row + known];
      while (place > 0 && precedes(nearest[place - 1])) place--;
      if (place < NEIGHBOURS) nearest.copyWithin(place + 1, place)[place] = other;
    }
  }
}
