import type { Meter, Random } from '@pincer/core';
import { type Distances, NEIGHBOURS } from './distances.js';

/** A double bridge moves three segments of at most this length, so that its repair stays local. */
const LONGEST_KICKED = 30;

/**
 * A tour, improved by exchanges of two neighbouring segments (the 3-opt move that reverses nothing,
 * which includes Or-opt) and, where costs are symmetric, by 2-opt. It uses neighbour lists, and a
 * queue of vertices as don't-look bits (Bentley, "Fast Algorithms for Geometric Traveling Salesman
 * Problems").
 */
export class Tour {
  readonly order: Int32Array;
  length = 0;
  private readonly places: Int32Array;
  private readonly spare: Int32Array;
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private queued = 0;

  constructor(
    private readonly distances: Distances,
    private readonly meter: Meter,
  ) {
    const { count } = distances;
    this.order = new Int32Array(count);
    this.places = new Int32Array(count);
    this.spare = new Int32Array(count);
    this.queue = new Int32Array(count);
    this.isQueued = new Uint8Array(count);
  }

  get isLocalOptimum(): boolean {
    return this.queued === 0;
  }

  reset(order: Int32Array): void {
    this.order.set(order);
    this.length = 0;
    for (let place = 0; place < order.length; place++) {
      this.places[order[place]] = place;
      this.length += this.cost(order[place], this.at(place + 1));
    }
    this.meter.add(order.length / 2);
  }

  wake(vertex: number): void {
    if (this.isQueued[vertex] === 1) return;
    this.isQueued[vertex] = 1;
    this.queue[this.queued++] = vertex;
  }

  /** Looks for a move at one queued vertex. */
  step(): void {
    const vertex = this.queue[--this.queued];
    this.isQueued[vertex] = 0;
    this.meter.add(20);
    if (this.distances.isSymmetric && (this.tryTwoOpt(vertex, 1) || this.tryTwoOpt(vertex, -1)))
      return;
    this.tryExchange(vertex);
  }

  /** The double bridge, A B C D to A D C B, which no single move undoes. */
  kick(random: Random): void {
    const longest = Math.min(LONGEST_KICKED, Math.floor((this.order.length - 1) / 3));
    const start = random.below(this.order.length);
    if (longest === 0) {
      this.exchange(start, 1, 1);
      return;
    }
    const first = 1 + random.below(longest);
    const second = 1 + random.below(longest);
    const third = 1 + random.below(longest);
    this.exchange(start, first, second + third);
    this.exchange(start, second, third);
  }

  private cost(from: number, to: number): number {
    return this.distances.costs[from * this.order.length + to];
  }

  private at(place: number): number {
    return this.order[(place + this.order.length) % this.order.length];
  }

  private stepsBetween(from: number, to: number): number {
    const steps = this.places[to] - this.places[from];
    return steps <= 0 ? steps + this.order.length : steps;
  }

  private tryTwoOpt(a: number, direction: number): boolean {
    const { neighbours } = this.distances;
    const b = this.at(this.places[a] + direction);
    for (let i = a * NEIGHBOURS; i < (a + 1) * NEIGHBOURS && neighbours[i] >= 0; i++) {
      const c = neighbours[i];
      const gain = this.cost(a, b) - this.cost(a, c);
      if (gain <= 0) break;
      const d = this.at(this.places[c] + direction);
      this.meter.add(2);
      if (d === a || gain + this.cost(c, d) - this.cost(b, d) <= 0) continue;
      this.length -= gain + this.cost(c, d) - this.cost(b, d);
      if (direction > 0) this.reverse(b, c);
      else this.reverse(c, b);
      this.wake(a);
      this.wake(b);
      this.wake(c);
      this.wake(d);
      return true;
    }
    return false;
  }

  /** a → b … c → d … e → f becomes a → d … e → b … c → f. */
  private tryExchange(a: number): void {
    const { neighbours } = this.distances;
    const b = this.at(this.places[a] + 1);
    for (let i = a * NEIGHBOURS; i < (a + 1) * NEIGHBOURS && neighbours[i] >= 0; i++) {
      const d = neighbours[i];
      const firstGain = this.cost(a, b) - this.cost(a, d);
      if (firstGain <= 0) return;
      const c = this.at(this.places[d] - 1);
      const toD = this.stepsBetween(a, d);
      for (let j = c * NEIGHBOURS; j < (c + 1) * NEIGHBOURS && neighbours[j] >= 0; j++) {
        const f = neighbours[j];
        const gain = firstGain + this.cost(c, d) - this.cost(c, f);
        if (gain <= 0) break;
        const e = this.at(this.places[f] - 1);
        const toF = this.stepsBetween(a, f);
        this.meter.add(3);
        if (toF <= toD || gain + this.cost(e, f) - this.cost(e, b) <= 0) continue;
        this.exchange(this.places[b], toD - 1, toF - toD);
        return;
      }
    }
  }

  /** Swaps the segment of `first` vertices at `start` with the `second` vertices that follow it. */
  private exchange(start: number, first: number, second: number): void {
    const { order, places, spare } = this;
    const size = first + second;
    this.length -= this.cutAt(start) + this.cutAt(start + first) + this.cutAt(start + size);
    for (let i = 0; i < size; i++) spare[i] = this.at(start + ((i + first) % size));
    for (let i = 0; i < size; i++) {
      places[spare[i]] = (start + i) % order.length;
      order[places[spare[i]]] = spare[i];
    }
    this.length += this.cutAt(start) + this.cutAt(start + second) + this.cutAt(start + size);
    this.meter.add(10 + size);
  }

  /** Wakes both ends of the arc into a place, and gives its cost. */
  private cutAt(place: number): number {
    this.wake(this.at(place - 1));
    this.wake(this.at(place));
    return this.cost(this.at(place - 1), this.at(place));
  }

  /** Turns round the path from one vertex to another, or the rest of the tour if that is shorter. */
  private reverse(from: number, to: number): void {
    const { order, places } = this;
    const count = order.length;
    const inner = (this.stepsBetween(from, to) % count) + 1;
    const start = 2 * inner <= count ? places[from] : places[to] + 1;
    const size = Math.min(inner, count - inner);
    for (let left = start, right = start + size - 1; left < right; left++, right--) {
      const vertex = order[left % count];
      order[left % count] = order[right % count];
      order[right % count] = vertex;
      places[order[left % count]] = left % count;
      places[vertex] = right % count;
    }
    this.meter.add(size / 2);
  }
}
