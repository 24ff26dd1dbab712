import { type Context, eachClause, isSpent, Meter, negate, type Task } from '@pincer/core';
import { lengthOf } from '../passes.js';
import type { WorkingCopy } from './working-copy.js';

const NONE = -1;
const ARC_WORK = 3;

/** Arcs come in pairs, each the way back along the other. */
function opposite(arc: number): number {
  return arc ^ 1;
}

/** Dinic's maximum flow, from the nodes with a surplus to those with a negative one. */
class Network {
  private readonly capacities: Float64Array;
  private readonly meter = new Meter();
  private arcCount = 0;
  private readonly heads: Int32Array;
  private readonly nextArcs: Int32Array;
  private readonly firstArcs: Int32Array;
  /** For each node, the first arc that may still lead on in this phase. */
  private readonly currentArcs: Int32Array;
  private readonly levels: Int32Array;
  private readonly queue: Int32Array;
  private readonly path: Int32Array;

  constructor(
    private readonly surplus: Float64Array,
    arcPairs: number,
  ) {
    this.capacities = new Float64Array(2 * arcPairs);
    this.heads = new Int32Array(2 * arcPairs);
    this.nextArcs = new Int32Array(2 * arcPairs);
    this.firstArcs = new Int32Array(surplus.length).fill(NONE);
    this.currentArcs = new Int32Array(surplus.length);
    this.levels = new Int32Array(surplus.length);
    this.queue = new Int32Array(surplus.length);
    this.path = new Int32Array(surplus.length);
  }

  connect(tail: number, head: number, capacity: number): void {
    this.addArc(tail, head, capacity);
    this.addArc(head, tail, 0);
  }

  /** The flow along the arc of the nth call to `connect`. */
  flow(nth: number): number {
    return this.capacities[opposite(2 * nth)];
  }

  *maximize(context: Context): Task {
    const { surplus, levels, meter } = this;
    while (!isSpent(context.remaining) && (yield* this.findLevels())) {
      this.currentArcs.set(this.firstArcs);
      for (let source = 0; source < surplus.length; source++) {
        while (surplus[source] > 0 && levels[source] === 0) {
          if (meter.add(this.augmentFrom(source))) yield meter.take();
        }
      }
    }
    yield meter.take();
  }

  private addArc(tail: number, head: number, capacity: number): void {
    const arc = this.arcCount++;
    this.heads[arc] = head;
    this.capacities[arc] = capacity;
    this.nextArcs[arc] = this.firstArcs[tail];
    this.firstArcs[tail] = arc;
  }

  /** Finds each node's distance from a surplus, and whether any deficit can be reached. */
  private *findLevels(): Task<boolean> {
    const { surplus, levels, queue, heads, capacities, nextArcs, meter } = this;
    let size = 0;
    let reachesDeficit = false;
    for (let node = 0; node < surplus.length; node++) {
      levels[node] = surplus[node] > 0 ? 0 : NONE;
      if (surplus[node] > 0) queue[size++] = node;
    }
    meter.add(surplus.length);
    for (let i = 0; i < size; i++) {
      const node = queue[i];
      let work = 0;
      reachesDeficit ||= surplus[node] < 0;
      for (let arc = this.firstArcs[node]; arc !== NONE; arc = nextArcs[arc]) {
        work += ARC_WORK;
        if (capacities[arc] <= 0 || levels[heads[arc]] !== NONE) continue;
        levels[heads[arc]] = levels[node] + 1;
        queue[size++] = heads[arc];
      }
      if (meter.add(work)) yield meter.take();
    }
    return reachesDeficit;
  }

  /** Augments one path of rising levels, and returns the work. Dead ends lose their level. */
  private augmentFrom(source: number): number {
    const { surplus, levels, path, heads, capacities, currentArcs } = this;
    let work = 0;
    let depth = 0;
    let node = source;
    while (surplus[node] >= 0) {
      const arc = currentArcs[node];
      work += ARC_WORK;
      if (arc === NONE) {
        levels[node] = NONE;
        if (depth === 0) return work;
        node = heads[opposite(path[--depth])];
      } else if (capacities[arc] > 0 && levels[heads[arc]] === depth + 1) {
        path[depth++] = arc;
        node = heads[arc];
      } else {
        currentArcs[node] = this.nextArcs[arc];
      }
    }
    let amount = Math.min(surplus[source], -surplus[node]);
    for (let i = 0; i < depth; i++) amount = Math.min(amount, capacities[path[i]]);
    for (let i = 0; i < depth; i++) {
      capacities[path[i]] -= amount;
      capacities[opposite(path[i])] += amount;
    }
    surplus[source] -= amount;
    surplus[node] += amount;
    return work;
  }
}

/**
 * Stage 1. Unit weight flows from literals that have it, along implications, to literals whose
 * negations have it. A 2-clause is two implications, and is reversed by the mean of their flows.
 */
export function* reverseByMaximumFlow(context: Context, copy: WorkingCopy): Task {
  const { formula } = copy;
  const { starts, literals } = formula;
  const eachBinary = (visit: (clause: number) => unknown): Task =>
    eachClause(formula, (clause) => lengthOf(formula, clause) === 2 && visit(clause));
  let binaries = 0;
  yield* eachBinary(() => binaries++);
  const surplus = new Float64Array(2 * formula.variableCount).map((_, l) => copy.unitWeight(l));
  const network = new Network(surplus, 2 * binaries);
  yield* eachBinary((clause) => {
    const first = literals[starts[clause]];
    const second = literals[starts[clause] + 1];
    network.connect(negate(first), second, copy.weights[clause]);
    network.connect(negate(second), first, copy.weights[clause]);
  });
  yield* network.maximize(context);
  let pair = 0;
  yield* eachBinary((clause) => {
    copy.move(clause, (network.flow(pair) + network.flow(pair + 1)) / 2);
    pair += 2;
  });
}
