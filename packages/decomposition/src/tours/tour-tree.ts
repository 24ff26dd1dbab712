import { type Tours, useArcs } from '@pincer/constraints';
import { type Context, type DualSolver, Meter, sizeOf, type Task } from '@pincer/core';
import { BANNED, EdgeGraph, FORCED, OPEN } from './edge-graph.js';
import { OneTree } from './one-tree.js';

/** At a node, so many subgradient steps start from the parent's penalties. */
const NODE_STEPS = 30;
const FIRST_STEP_FACTOR = 1.5;
const STEP_DECAY = 0.92;
/** A step goes partly the way of the last one, which damps zigzags. */
const MOMENTUM = 0.5;

/** The side of a branch that is yet to be searched: its edge forced. */
interface Pending {
  readonly edge: number;
  readonly trailSize: number;
  readonly bound: number;
  readonly penalties: Float64Array;
}

/** Branch and bound on edges, by the Held–Karp bound (as Volgenant and Jonker's is). */
export class TourTree {
  private readonly meter = new Meter();
  private tree: OneTree;
  private nodes = 0;
  private readonly leastCost: number;
  /** No tour is longer. */
  private readonly longest: number;
  private readonly pending: Pending[] = [];
  /** How often each edge was in the trees of this node, the later ones counting more. */
  private usage = new Float64Array(0);

  constructor(
    private readonly context: Context,
    private readonly tours: Tours,
  ) {
    this.tree = new OneTree(EdgeGraph.of(tours), this.meter);
    this.leastCost = tours.costs.reduce((least, cost) => Math.min(least, cost), Infinity);
    this.longest =
      tours.circuit.vertexCount * tours.costs.reduce((most, cost) => Math.max(most, cost), 0);
  }

  /** No tour that is longer than this can improve on the best solution. */
  private get limit(): number {
    const { best } = this.context;
    return best ? Number(best.cost - this.tours.base) - 1 : this.longest;
  }

  /** Has the dual solver price the degrees. */
  *priceRoot(dual: DualSolver): Task<number> {
    const { tree, meter } = this;
    let bound = tree.solve();
    const best = tree.penalties.slice();
    const ceiling = (): number => (this.context.best ? this.limit + 1 : Infinity);
    const prove = (): void => this.prove(bound);
    yield* dual.maximize(this.context, {
      dimension: best.length,
      tolerance: 0.01,
      get ceiling() {
        return ceiling();
      },
      *evaluate(point) {
        for (const [vertex, penalty] of point.entries()) tree.setPenalty(vertex, penalty);
        const value = tree.solve();
        if (value > bound) best.set(tree.penalties);
        bound = Math.max(bound, value);
        prove();
        yield meter.take();
        return value < Infinity
          ? [{ value, slope: tree.degrees.map((degree) => degree - 2) }]
          : undefined;
      },
    });
    tree.penalties.set(best);
    return bound;
  }

  /** Ends early at a tour that is not a solution at its edges' cost, since it cannot close that. */
  *search(rootBound: number, mostNodes: number): Task {
    const root = this.tree;
    const penalties = root.penalties.slice();
    // Each much better solution bans more edges at the root, which is worth a fresh start.
    for (let limit = this.limit, bound = rootBound; this.nodes < mostNodes; this.nodes++) {
      if (this.nodes === 0 || this.limit - rootBound < 0.7 * (limit - rootBound)) {
        limit = this.limit;
        bound = rootBound;
        root.penalties.set(penalties);
        if (root.solve() > limit) return this.prove(Infinity);
        yield* root.filter(limit - rootBound);
        this.tree = new OneTree(root.graph.withoutBanned(), this.meter);
        root.graph.undo(0);
        for (const [vertex, penalty] of penalties.entries()) this.tree.setPenalty(vertex, penalty);
        this.usage = new Float64Array(this.tree.graph.costs.length);
        this.pending.length = 0;
      }
      bound = Math.max(bound, yield* this.boundNode());
      const { graph } = this.tree;
      const edge = bound > this.limit ? undefined : this.chooseEdge();
      if (edge === undefined && bound <= this.limit) return;
      let isOpen = false;
      if (edge !== undefined) {
        this.pending.push({
          edge,
          trailSize: graph.size,
          bound,
          penalties: this.tree.penalties.slice(),
        });
        graph.decide(edge, BANNED);
        isOpen = graph.propagate(graph.size - 1);
      }
      while (!isOpen) {
        const next = this.pending.pop();
        if (!next) return this.prove(Infinity);
        graph.undo(next.trailSize);
        graph.decide(next.edge, FORCED);
        this.tree.penalties.set(next.penalties);
        bound = next.bound;
        isOpen = bound <= this.limit && graph.propagate(next.trailSize);
      }
      this.prove(this.pending[0]?.bound ?? bound);
    }
  }

  private prove(bound: number): void {
    const { context, tours } = this;
    context.note({ nodes: this.nodes });
    const proved = bound === Infinity ? 'infeasible' : tours.base + BigInt(Math.ceil(bound));
    context.prove(proved, context.best?.cost);
  }

  /** Ascends, and then filters the edges at the best penalties. The tree is left solved. */
  private *boundNode(): Task<number> {
    const { tree, meter, usage } = this;
    const { graph, degrees, penalties, edges } = tree;
    const best = penalties.slice();
    const direction = new Float64Array(best.length);
    let bound = -Infinity;
    usage.fill(0);
    for (
      let step = 0, factor = FIRST_STEP_FACTOR;
      step < NODE_STEPS;
      step++, factor *= STEP_DECAY
    ) {
      const value = tree.solve();
      const { limit } = this;
      if (value > limit) return value;
      if (value >= bound) best.set(penalties);
      bound = Math.max(bound, value);
      let norm = 0;
      for (let vertex = 0; vertex < degrees.length; vertex++) {
        usage[edges[vertex]] += 1 / NODE_STEPS;
        direction[vertex] = MOMENTUM * direction[vertex] + (degrees[vertex] - 2);
        norm += (degrees[vertex] - 2) ** 2;
      }
      if (norm === 0) {
        this.offerTour();
        return value;
      }
      const gap = this.context.best ? limit + 1 - value : 0.01 * (1 + Math.abs(value));
      for (let vertex = 0; vertex < degrees.length; vertex++) {
        tree.setPenalty(vertex, penalties[vertex] + (factor * gap * direction[vertex]) / norm);
      }
      if (meter.add(degrees.length)) yield meter.take();
    }
    penalties.set(best);
    tree.solve();
    const { size } = graph;
    yield* tree.filter(this.limit - bound);
    if (!graph.propagate(size)) return Infinity;
    bound = tree.solve();
    if (bound <= this.limit && degrees.every((degree) => degree === 2)) this.offerTour();
    return bound;
  }

  /** An open edge of the tree, at a vertex with too many, that the ascent was least sure of. */
  private chooseEdge(): number | undefined {
    const { graph, edges, degrees } = this.tree;
    let chosen: number | undefined;
    let bestScore = -Infinity;
    for (const edge of edges) {
      const degree = Math.max(degrees[graph.ends[2 * edge]], degrees[graph.ends[2 * edge + 1]]);
      if (graph.states[edge] !== OPEN || degree <= 2) continue;
      const score =
        (this.usage[edge] * (1 - this.usage[edge]) + 0.01) *
        (1 + graph.costs[edge] - this.leastCost);
      if (score <= bestScore) continue;
      chosen = edge;
      bestScore = score;
    }
    return chosen;
  }

  /** Offers the tree, which is a tour, in each direction that has all its arcs. */
  private offerTour(): void {
    const { context, tours } = this;
    const { graph, edges } = this.tree;
    const around: number[][] = Array.from(edges, () => []);
    for (const edge of edges) {
      around[graph.ends[2 * edge]].push(graph.ends[2 * edge + 1]);
      around[graph.ends[2 * edge + 1]].push(graph.ends[2 * edge]);
    }
    for (const second of around[0]) {
      const next = new Int32Array(edges.length);
      next[0] = second;
      for (let [last, at] = [0, second]; at !== 0; [last, at] = [at, next[at]]) {
        next[at] = around[at][0] + around[at][1] - last;
      }
      const arcs = new Int32Array(edges.length).fill(-1);
      tours.circuit.from.forEach((from, arc) => {
        const isCheaper = arcs[from] < 0 || tours.costs[arc] < tours.costs[arcs[from]];
        if (tours.circuit.to[arc] === next[from] && isCheaper) arcs[from] = arc;
      });
      this.meter.add(2 * sizeOf(context.formula));
      if (arcs.includes(-1)) continue;
      const assignment =
        context.best?.assignment.slice() ?? new Uint8Array(context.formula.variableCount);
      useArcs(tours.circuit, arcs, assignment);
      context.offer(assignment);
    }
  }
}
