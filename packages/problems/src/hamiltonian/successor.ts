import { forcePaths, type Skeleton } from '@pincer/constraints';
import { type Assignment, isTrue, literalOf, negate, type Task, variableOf } from '@pincer/core';
import type { Graph } from '../graphs/graph.js';
import { Counter } from './counter.js';
import { neighboursOf, startAt } from './cycle.js';
import { checkSize, type Encoded, settled, type Tie } from './encoded.js';
import { GateBuilder } from './gate-builder.js';

/** About how many literals an arc takes for each bit of the counter. */
const LITERALS_PER_BIT = 12;

/**
 * A variable for each open arc, and one arc into and out of each path. Each path has a counter that
 * is one step after that of the path before it, except for the root path, where counting starts.
 * A subtour that misses the root would have to bring the counter round, and is too short for that.
 */
class SuccessorEncoding {
  private readonly gates = new GateBuilder();
  private readonly counter: Counter;
  /** For each vertex, the literal of the arc to each of its open neighbours. */
  private readonly arcs: Map<number, number>[];
  private readonly pathOf: Int32Array;
  private readonly root: number;
  private firstCounter = 0;

  constructor(private readonly skeleton: Skeleton) {
    const { paths, open } = skeleton;
    this.counter = new Counter(paths.length);
    this.arcs = open.map(() => new Map());
    this.pathOf = new Int32Array(open.length);
    for (const [index, path] of paths.entries())
      for (const vertex of path) this.pathOf[vertex] = index;
    const choices = paths.map((path) => open[path[0]].size + open[path[path.length - 1]].size);
    this.root = choices.reduce((best, count, index) => (count < choices[best] ? index : best), 0);
  }

  *build(): Task<Encoded> {
    const { gates, counter, skeleton } = this;
    const arcCount = skeleton.open.reduce((sum, neighbours) => sum + neighbours.size, 0);
    checkSize('successor', arcCount * counter.width * LITERALS_PER_BIT);
    const edges = yield* this.addArcs();
    for (const path of skeleton.paths) {
      this.addDegrees(path, edges);
      yield 0;
    }
    this.breakSymmetry();
    yield* this.addCounters();
    return {
      formula: gates.builder.build(),
      ties: this.ties(),
      cycleOf: (model) => this.cycleOf(model),
      modelOf: (cycle) => this.modelOf(cycle),
    };
  }

  /** Returns, for each vertex, the literals that say its edges are used in either direction. */
  private *addArcs(): Task<number[][]> {
    const { gates, arcs, skeleton } = this;
    const edges = arcs.map((): number[] => []);
    for (const [u, neighbours] of skeleton.open.entries()) {
      for (const v of neighbours) {
        if (v < u) continue;
        const forward = literalOf(gates.addVariables(1));
        const backward = literalOf(gates.addVariables(1));
        arcs[u].set(v, forward);
        arcs[v].set(u, backward);
        gates.builder.addHard([negate(forward), negate(backward)]);
        const edge = gates.anyOf([forward, backward]);
        edges[u].push(edge);
        edges[v].push(edge);
      }
      yield 0;
    }
    return edges;
  }

  private *ties(): Iterable<Tie> {
    for (const [u, arcs] of this.arcs.entries()) {
      for (const [v, arc] of arcs) yield { u, v, unless: [negate(arc)], step: 'forward' };
    }
  }

  private arcsOut(vertex: number): number[] {
    return [...this.arcs[vertex].values()];
  }

  private arcsIn(vertex: number): number[] {
    return Array.from(this.arcs[vertex].keys(), (other) => this.arcs[other].get(vertex) as number);
  }

  private addDegrees(path: readonly number[], edges: readonly number[][]): void {
    const { gates } = this;
    const ends = path.length === 1 ? path : [path[0], path[path.length - 1]];
    gates.exactlyOne(ends.flatMap((end) => this.arcsOut(end)));
    gates.exactlyOne(ends.flatMap((end) => this.arcsIn(end)));
    // Said of edges too, the degrees propagate before any direction is known.
    if (path.length === 1) gates.hintExactlyTwo(edges[path[0]]);
    else for (const end of ends) gates.exactlyOne(edges[end]);
  }

  /** Every cycle can run both ways. Only the way in which `isForward` holds is kept. */
  private breakSymmetry(): void {
    const path = this.skeleton.paths[this.root];
    const outs = this.arcsOut(path[0]);
    const ins = this.arcsIn(path[0]);
    if (path.length > 1) for (const arc of outs) this.gates.builder.addHard([negate(arc)]);
    else
      for (const [i, arc] of ins.entries())
        this.gates.builder.addHard([negate(arc), ...outs.slice(0, i)]);
  }

  /** For a cycle that starts at the first vertex of the root path. */
  private isForward(cycle: readonly number[]): boolean {
    const path = this.skeleton.paths[this.root];
    if (path.length > 1) return cycle[1] === path[1];
    const order = [...this.arcs[path[0]].keys()];
    return order.indexOf(cycle[1]) < order.indexOf(cycle[cycle.length - 1]);
  }

  private counterAt(vertex: number): number {
    return this.firstCounter + this.pathOf[vertex] * this.counter.width;
  }

  private *addCounters(): Task {
    const { counter, pathOf, root } = this;
    const { builder } = this.gates;
    const { paths } = this.skeleton;
    this.firstCounter = this.gates.addVariables(paths.length * counter.width);
    let last = counter.start();
    counter.requireValue(builder, [], this.counterAt(paths[root][0]), last);
    for (const [index, path] of paths.entries()) {
      counter.forbidZero(builder, this.counterAt(path[0]));
      if (index > 0) last = counter.step(last);
    }
    for (const [u, arcs] of this.arcs.entries()) {
      for (const [v, arc] of arcs) {
        if (pathOf[v] === root)
          counter.requireValue(builder, [negate(arc)], this.counterAt(u), last);
        else counter.requireStep(builder, arc, this.counterAt(u), this.counterAt(v));
      }
      yield 0;
    }
  }

  private cycleOf(model: Assignment): number[] {
    const { paths } = this.skeleton;
    const runs: (readonly number[])[] = [];
    for (let entry = paths[this.root][0]; runs.length < paths.length; ) {
      const path = paths[this.pathOf[entry]];
      const run = path[0] === entry ? path : path.toReversed();
      runs.push(run);
      entry =
        [...this.arcs[run[run.length - 1]]].find(([, arc]) => isTrue(model, arc))?.[0] ?? entry;
    }
    return startAt(runs.flat(), 0);
  }

  private modelOf(given: readonly number[]): Assignment {
    const { gates, counter, pathOf } = this;
    const first = this.skeleton.paths[this.root][0];
    let cycle = startAt(given, first);
    if (!this.isForward(cycle)) cycle = startAt(given.toReversed(), first);
    const model = new Uint8Array(gates.builder.variableCount);
    let bits = counter.start();
    for (const [position, u] of cycle.entries()) {
      const v = cycle[(position + 1) % cycle.length];
      if (pathOf[u] === pathOf[v]) continue;
      model[variableOf(this.arcs[u].get(v) as number)] = 1;
      model.set(bits, this.counterAt(u));
      bits = counter.step(bits);
    }
    return gates.complete(model);
  }
}

export function* successor(graph: Graph): Task<Encoded> {
  const skeleton = yield* forcePaths(neighboursOf(graph), graph.fixed);
  if (!skeleton) return settled(undefined);
  if (skeleton.paths.length === 1) return settled(startAt(skeleton.paths[0], 0));
  return yield* new SuccessorEncoding(skeleton).build();
}
