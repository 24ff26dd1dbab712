import type { Meter, Task } from '@pincer/core';
import { IntStack } from '@pincer/sat';
import type { Graph } from './graph.js';

/**
 * An ordered partition of the vertices into cells, with colour refinement and undo. A cell is named
 * by its first place in `order`. Nothing that it does to places depends on how vertices are numbered.
 */
export class Partition {
  readonly order: Int32Array;
  readonly cellOf: Int32Array;
  /** By cell: the place after its last. */
  readonly ends: Int32Array;
  /** The cells that have been split off, oldest first. */
  readonly trail = new IntStack();
  private readonly places: Int32Array;
  private readonly queue = new IntStack();
  private readonly isQueued: Uint8Array;
  /** By vertex: its neighbours in the cell that is being used to split others. */
  private readonly counts: Int32Array;
  /** By cell: how many of its vertices have such a neighbour. They are moved to its end. */
  private readonly hits: Int32Array;
  private readonly hitCells = new IntStack();
  private readonly hitVertices = new IntStack();
  private readonly keys: Float64Array;
  private trace = 0;

  /** The literals are one cell, the hard clauses another, and each soft clause is alone. */
  constructor(
    private readonly graph: Graph,
    private readonly meter: Meter,
  ) {
    const count = graph.starts.length - 1;
    this.order = new Int32Array(count).map((_, vertex) => vertex);
    this.places = this.order.slice();
    this.cellOf = this.order.slice().fill(0, 0, graph.literalCount);
    this.cellOf.fill(graph.literalCount, graph.literalCount, graph.firstSoft);
    this.ends = new Int32Array(count);
    this.isQueued = new Uint8Array(count);
    this.counts = new Int32Array(count);
    this.hits = new Int32Array(count);
    this.keys = new Float64Array(count);
    for (let vertex = 0; vertex < count; vertex++) {
      this.ends[this.cellOf[vertex]] = vertex + 1;
      this.enqueue(this.cellOf[vertex]);
    }
    meter.add(4 * count);
  }

  /** A copy of a refined partition. */
  clone(): Partition {
    const copy = new Partition(this.graph, this.meter);
    for (const name of ['order', 'places', 'cellOf', 'ends', 'isQueued'] as const) {
      copy[name].set(this[name]);
    }
    copy.queue.size = 0;
    for (let i = 0; i < this.trail.size; i++) copy.trail.push(this.trail.items[i]);
    return copy;
  }

  isAlone(vertex: number): boolean {
    return this.ends[this.cellOf[vertex]] === this.cellOf[vertex] + 1;
  }

  /** Gives a vertex that is not alone a cell of its own, and refines. */
  individualize(vertex: number): Task<number> {
    const cell = this.cellOf[vertex];
    const last = this.ends[cell] - 1;
    this.move(vertex, last);
    this.splitOff(cell, last);
    this.enqueue(last);
    return this.refine();
  }

  /**
   * Splits cells until the vertices of each have equally many neighbours in every cell. Returns a
   * hash of the splits, which is the same for two partitions that an automorphism maps to each other.
   */
  *refine(): Task<number> {
    const { queue, hitCells, meter } = this;
    this.trace = 0;
    while (queue.size > 0) {
      this.countNeighbours(queue.items[--queue.size]);
      if (hitCells.size > 1) hitCells.items.subarray(0, hitCells.size).sort();
      for (let i = 0; i < hitCells.size; i++) this.split(hitCells.items[i]);
      hitCells.size = 0;
      if (meter.add(10)) yield meter.take();
    }
    return this.trace;
  }

  /** Merges cells again, until the trail has this size. */
  undo(size: number): void {
    const { trail, order, cellOf, ends } = this;
    while (trail.size > size) {
      const cell = trail.items[--trail.size];
      const parent = cellOf[order[cell - 1]];
      for (let place = cell; place < ends[cell]; place++) cellOf[order[place]] = parent;
      ends[parent] = ends[cell];
      this.meter.add(1 + ends[cell] - cell);
    }
  }

  private enqueue(cell: number): void {
    if (this.isQueued[cell] === 0) this.queue.push(cell);
    this.isQueued[cell] = 1;
  }

  private move(vertex: number, place: number): void {
    const { order, places } = this;
    order[places[vertex]] = order[place];
    places[order[place]] = places[vertex];
    order[place] = vertex;
    places[vertex] = place;
  }

  /** The places from `first` on become a new cell. */
  private splitOff(cell: number, first: number): void {
    const { order, cellOf, ends } = this;
    ends[first] = ends[cell];
    ends[cell] = first;
    for (let place = first; place < ends[first]; place++) cellOf[order[place]] = first;
    this.trail.push(first);
  }

  private countNeighbours(splitter: number): void {
    const { order, cellOf, ends, counts, hits, hitVertices } = this;
    const { starts, neighbours } = this.graph;
    this.isQueued[splitter] = 0;
    for (let place = splitter; place < ends[splitter]; place++) {
      const end = starts[order[place] + 1];
      for (let i = starts[order[place]]; i < end; i++) {
        const vertex = neighbours[i];
        if (!this.isAlone(vertex) && counts[vertex]++ === 0) hitVertices.push(vertex);
      }
      this.meter.add(2 + end - starts[order[place]]);
    }
    this.meter.add(6 * hitVertices.size);
    while (hitVertices.size > 0) {
      const vertex = hitVertices.items[--hitVertices.size];
      const cell = cellOf[vertex];
      if (hits[cell]++ === 0) this.hitCells.push(cell);
      this.move(vertex, ends[cell] - hits[cell]);
    }
  }

  /** Splits a cell by its counts. As in Hopcroft's algorithm, the largest part need not be queued. */
  private split(cell: number): void {
    const { order, counts, ends } = this;
    const end = ends[cell];
    const firstHit = end - this.hits[cell];
    this.hits[cell] = 0;
    this.sortByCount(firstHit, end);
    for (let place = end - 1; place >= firstHit; place--) {
      const count = counts[order[place]];
      if (place > cell && counts[order[place - 1]] !== count) {
        this.splitOff(cell, place);
        this.trace = Math.imul(this.trace ^ place, 0x9e3779b1) + count;
      }
      counts[order[place]] = 0;
    }
    let largest = cell;
    for (let part = ends[cell]; part < end && !this.isQueued[cell]; part = ends[part]) {
      if (ends[part] - part > ends[largest] - largest) largest = part;
    }
    for (let part = cell; part < end; part = ends[part]) if (part !== largest) this.enqueue(part);
  }

  private sortByCount(first: number, end: number): void {
    const { order, counts, keys, places } = this;
    let place = first + 1;
    while (place < end && counts[order[place]] === counts[order[first]]) place++;
    if (place === end) return;
    for (let i = first; i < end; i++) keys[i] = counts[order[i]] * order.length + order[i];
    keys.subarray(first, end).sort();
    for (let i = first; i < end; i++) {
      order[i] = keys[i] % order.length;
      places[order[i]] = i;
    }
    this.meter.add(20 + 15 * (end - first));
  }
}
