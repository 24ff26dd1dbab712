import { type Meter, negate, type Task } from '@pincer/core';
import { IntStack } from '@pincer/sat';
import type { Graph } from './graph.js';
import { Partition } from './partition.js';

/** The literals that a symmetry moves, in rising order, each with its image. Only unnegated ones are listed. */
export type Symmetry = readonly (readonly [literal: number, image: number])[];

/**
 * Looks for one automorphism at a time between two partitions, and never backtracks (after Darga,
 * Sakallah and Markov, "Faster Symmetry Discovery using Sparsity of Symmetries").
 */
class Prober {
  private readonly right: Partition;
  /** The vertices in cells that are new on either side. No others can move. */
  private readonly candidates = new IntStack();
  private readonly marks: Int32Array;
  private stamp = 0;

  constructor(
    private readonly graph: Graph,
    private readonly left: Partition,
    private readonly meter: Meter,
  ) {
    this.right = left.clone();
    this.marks = new Int32Array(left.order.length);
  }

  undo(size: number): void {
    this.left.undo(size);
    this.right.undo(size);
  }

  /** A symmetry that keeps every cell, and maps one literal to the other. Call `undo` afterwards. */
  *probe(from: number, to: number): Task<Symmetry | undefined> {
    const { left, right, candidates } = this;
    candidates.size = 0;
    if (!(yield* this.pair(from, to))) return undefined;
    for (let next = 0; next < candidates.size; next++) {
      const vertex = candidates.items[next];
      if (left.cellOf[vertex] === right.cellOf[vertex] || left.isAlone(vertex)) continue;
      if (!(yield* this.pair(vertex, this.partnerOf(vertex)))) return undefined;
    }
    const moved: number[] = [];
    const stamp = ++this.stamp;
    for (const vertex of candidates.items.subarray(0, candidates.size)) {
      if (this.marks[vertex] !== stamp && this.imageOf(vertex) !== vertex) moved.push(vertex);
      this.marks[vertex] = stamp;
    }
    if (!moved.every((vertex) => this.keepsEdges(vertex))) return undefined;
    const literals = moved.filter((one) => one < this.graph.literalCount && one < negate(one));
    return literals.sort((one, other) => one - other).map((one) => [one, this.imageOf(one)]);
  }

  /** Returns whether the two partitions still look alike. */
  private *pair(from: number, to: number): Task<boolean> {
    const { left, right, candidates } = this;
    const before = left.trail.size;
    const trace = yield* left.individualize(from);
    if (trace !== (yield* right.individualize(to))) return false;
    if (left.trail.size !== right.trail.size) return false;
    for (let i = before; i < left.trail.size; i++) {
      const cell = left.trail.items[i];
      if (cell !== right.trail.items[i]) return false;
      for (let place = cell; place < left.ends[cell]; place++) {
        candidates.push(left.order[place]);
        candidates.push(right.order[place]);
      }
      this.meter.add(8 * (left.ends[cell] - cell));
    }
    return true;
  }

  /** A vertex that has its cell on the right alone. One that makes a swap is best. */
  private partnerOf(vertex: number): number {
    const { left, right } = this;
    const cell = left.cellOf[vertex];
    const source = left.order[right.cellOf[vertex]];
    if (right.isAlone(vertex) && right.cellOf[source] === cell) return source;
    let place = cell;
    while (left.cellOf[right.order[place]] === cell) place++;
    this.meter.add(place - cell);
    return right.order[place];
  }

  private imageOf(vertex: number): number {
    return this.left.isAlone(vertex) ? this.right.order[this.left.cellOf[vertex]] : vertex;
  }

  /** Refinement only guides the search: this check is what makes a symmetry sure. */
  private keepsEdges(vertex: number): boolean {
    const { starts, neighbours, literalCount } = this.graph;
    const image = this.imageOf(vertex);
    if (vertex < literalCount && this.imageOf(negate(vertex)) !== negate(image)) return false;
    const stamp = ++this.stamp;
    for (let i = starts[image]; i < starts[image + 1]; i++) this.marks[neighbours[i]] = stamp;
    for (let i = starts[vertex]; i < starts[vertex + 1]; i++) {
      if (this.marks[this.imageOf(neighbours[i])] !== stamp) return false;
    }
    this.meter.add(10 + 3 * (starts[vertex + 1] - starts[vertex]));
    return true;
  }
}

/** Union-find over the literals. */
class Orbits {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count).map((_, literal) => literal);
  }

  /** The least literal of its orbit. */
  find(literal: number): number {
    const { parents } = this;
    let root = literal;
    while (parents[root] !== root) root = parents[root] = parents[parents[root]];
    return root;
  }

  join(one: number, other: number): void {
    const roots = [this.find(one), this.find(other)];
    this.parents[Math.max(...roots)] = Math.min(...roots);
  }
}

/**
 * Some generators of the symmetries that keep every soft clause. It fixes the literals in rising
 * order, and then asks for each, from the last, where else it could go while the earlier ones stay.
 * Interchangeable rows thus give the swaps of neighbours, which together sort them.
 */
export function* findSymmetries(graph: Graph, meter: Meter, budget: number): Task<Symmetry[]> {
  const { starts, literalCount } = graph;
  const partition = new Partition(graph, meter);
  yield* partition.refine();
  const base: [literal: number, trailSize: number][] = [];
  for (let literal = 0; literal < literalCount && meter.total < budget; literal += 2) {
    const isUnused = starts[literal + 2] - starts[literal] === 2;
    if (isUnused || partition.isAlone(literal)) continue;
    base.push([literal, partition.trail.size]);
    yield* partition.individualize(literal);
  }
  const symmetries: Symmetry[] = [];
  if (base.length === 0) return symmetries;
  const prober = new Prober(graph, partition, meter);
  const orbits = new Orbits(literalCount);
  for (const [literal, size] of base.reverse()) {
    if (meter.total >= budget) break;
    prober.undo(size);
    const cell = partition.cellOf[literal];
    const others = partition.order.slice(cell, partition.ends[cell]).sort();
    if (meter.add(20 + 10 * others.length)) yield meter.take();
    for (const other of others) {
      if (meter.total >= budget) break;
      if (other === literal || orbits.find(other) !== other) continue;
      const symmetry = yield* prober.probe(literal, other);
      prober.undo(size);
      for (const [one, image] of symmetry ?? []) {
        orbits.join(one, image);
        orbits.join(negate(one), negate(image));
      }
      if (symmetry) symmetries.push(symmetry);
    }
  }
  return symmetries;
}
