import type { Meter, Random, Task } from '@pincer/core';
import { GainQueue, NONE } from './gain-queue.js';
import { type Hypergraph, visitingOrder } from './hypergraph.js';

const MOST_PASSES = 6;
/** A pass ends after this many moves with no gain. */
const PATIENCE = 400;

/** The most weight that each of the two sides may hold. */
export type Capacities = readonly [number, number];

export interface Bisection {
  readonly sides: Uint8Array;
  /** The nets cut, plus a penalty that puts any overfull side behind every balanced split. */
  readonly score: number;
}

/**
 * FM refinement (Fiduccia and Mattheyses, "A linear-time heuristic for improving network
 * partitions"): move each vertex once, best gain first, and keep the best prefix.
 */
export class Refiner {
  private cut = 0;
  private readonly loads = [0, 0];
  /** Entry 2·net + side counts the net's pins on that side. */
  private readonly counts: Int32Array;
  private readonly gains: Int32Array;
  private readonly isQueued: Uint8Array;
  private readonly moves: Int32Array;
  private readonly queues: readonly GainQueue[];

  constructor(
    private readonly graph: Hypergraph,
    private readonly sides: Uint8Array,
    private readonly capacities: Capacities,
    private readonly meter: Meter,
  ) {
    const { starts } = graph.nets;
    let degree = 0;
    for (let vertex = 0; vertex < sides.length; vertex++) {
      degree = Math.max(degree, starts[vertex + 1] - starts[vertex]);
      this.loads[sides[vertex]] += graph.weights[vertex];
    }
    this.counts = new Int32Array(2 * graph.netCount);
    this.gains = new Int32Array(sides.length);
    this.isQueued = new Uint8Array(sides.length);
    this.moves = new Int32Array(sides.length);
    this.queues = [new GainQueue(sides.length, degree), new GainQueue(sides.length, degree)];
  }

  private get score(): number {
    const excess = Math.max(0, -this.room(0)) + Math.max(0, -this.room(1));
    return this.cut + excess * (this.graph.netCount + 1);
  }

  /** Improves `sides` in place. With vertices of weight 1, it always ends within the capacities. */
  *refine(random: Random): Task<Bisection> {
    const { counts, sides, meter } = this;
    const { starts, items } = this.graph.pins;
    for (let net = 0; net < this.graph.netCount; net++) {
      for (let i = starts[net]; i < starts[net + 1]; i++) counts[2 * net + sides[items[i]]]++;
      if (counts[2 * net] > 0 && counts[2 * net + 1] > 0) this.cut++;
      if (meter.add(1 + starts[net + 1] - starts[net])) yield meter.take();
    }
    const order = visitingOrder(this.graph, random);
    for (let pass = 0, before = Infinity; pass < MOST_PASSES && this.score < before; pass++) {
      before = this.score;
      yield* this.pass(order);
    }
    return { sides, score: this.score };
  }

  private *pass(order: Int32Array): Task {
    const { meter, moves } = this;
    for (const queue of this.queues) queue.clear();
    for (let i = 0; i < order.length; i++) {
      if (meter.add(this.enqueue(order[i]))) yield meter.take();
    }
    let best = this.score;
    let bestRoom = Math.min(this.room(0), this.room(1));
    let kept = 0;
    let moved = 0;
    for (let vertex = this.choose(); vertex !== NONE; vertex = this.choose()) {
      this.queues[this.sides[vertex]].remove(vertex, this.gains[vertex]);
      this.isQueued[vertex] = 0;
      moves[moved++] = vertex;
      if (meter.add(this.move(vertex))) yield meter.take();
      const { score } = this;
      const room = Math.min(this.room(0), this.room(1));
      if (score < best || (score === best && room > bestRoom)) {
        best = score;
        bestRoom = room;
        kept = moved;
      } else if (moved - kept > PATIENCE) break;
    }
    this.isQueued.fill(0);
    while (moved > kept) if (meter.add(this.move(moves[--moved]))) yield meter.take();
  }

  private room(side: number): number {
    return this.capacities[side] - this.loads[side];
  }

  private enqueue(vertex: number): number {
    const { starts, items } = this.graph.nets;
    const side = this.sides[vertex];
    let gain = 0;
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++) {
      if (this.counts[2 * items[i] + side] === 1) gain++;
      if (this.counts[2 * items[i] + 1 - side] === 0) gain--;
    }
    this.gains[vertex] = gain;
    this.isQueued[vertex] = 1;
    this.queues[side].insert(vertex, gain);
    return 6 + starts[vertex + 1] - starts[vertex];
  }

  /** A move may overfill a side, but the next must then come from that side. */
  private choose(): number {
    const first = this.queues[0].peek();
    const second = this.queues[1].peek();
    if (this.room(0) < 0) return first;
    if (this.room(1) < 0 || first === NONE) return second;
    if (second === NONE) return first;
    const lead = this.gains[first] - this.gains[second] || this.room(1) - this.room(0);
    return lead > 0 ? first : second;
  }

  /** Returns the work. */
  private move(vertex: number): number {
    const { counts, graph } = this;
    const { starts, items } = graph.nets;
    const from = this.sides[vertex];
    const to = 1 - from;
    this.sides[vertex] = to;
    this.loads[from] -= graph.weights[vertex];
    this.loads[to] += graph.weights[vertex];
    let work = 8;
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++) {
      const net = items[i];
      const left = --counts[2 * net + from];
      const met = counts[2 * net + to]++;
      this.cut += (met === 0 ? 1 : 0) - (left === 0 ? 1 : 0);
      const fromChange = (met === 0 ? 1 : 0) + (left === 1 ? 1 : 0);
      const toChange = (met === 1 ? -1 : 0) + (left === 0 ? -1 : 0);
      if (fromChange !== toChange) work += this.adjust(net, from, fromChange, toChange);
      work += 2;
    }
    return work;
  }

  private adjust(net: number, from: number, fromChange: number, toChange: number): number {
    const { gains, sides, queues } = this;
    const { starts, items } = this.graph.pins;
    for (let i = starts[net]; i < starts[net + 1]; i++) {
      const pin = items[i];
      const change = sides[pin] === from ? fromChange : toChange;
      if (change === 0 || this.isQueued[pin] === 0) continue;
      queues[sides[pin]].remove(pin, gains[pin]);
      gains[pin] += change;
      queues[sides[pin]].insert(pin, gains[pin]);
    }
    return 2 * (starts[net + 1] - starts[net]);
  }
}
