import {
  type Context,
  Meter,
  type NodeBound,
  type SearchNode,
  type Task,
  variableOf,
} from '@pincer/core';
import { Clusters } from '../clusters.js';
import { type CutGraph, costOfCut, costStepOf, cutGraphOf, isSymmetric } from '../cut-graph.js';
import { type Ancestor, Ancestors } from './ancestors.js';
import { chooseBranch } from './branching.js';
import { dive, recombine, roundByForest } from './dive.js';
import { Subproblem } from './subproblem.js';

/** Progress is judged after this many rounds, and then each time they have grown by half. */
const FIRST_CHECK = 4;
const GROWTH = 1.5;
/** A node is split once the gain between two checks is below this part of the gap. */
const ROOT_GAIN = 0.1;
const NODE_GAIN = 0.7;
/** Fixed edges are contracted once that leaves less than this part of the vertices. */
const WORTH_CONTRACTING = 0.9;

/**
 * The odd-cycle bound of a node, on the graph in which each assigned variable is merged with true.
 * Edges that reduced costs fix are contracted too, for the node and all below it. That loses only
 * cuts at the cutoff or above, so no answer is ever more than the cutoff.
 */
export class OddCycleBound implements NodeBound {
  work = 0;
  private readonly ancestors = new Ancestors();
  private advice = -1;
  private isAdviceForced = false;

  /** Every cost is the graph's constant plus a multiple of `step`. */
  constructor(
    private readonly context: Context,
    private readonly node: SearchNode,
    private readonly whole: CutGraph,
    private readonly step: number,
    private readonly meter: Meter,
  ) {}

  bound(): number {
    this.work = Math.ceil(this.meter.take());
    this.advice = -1;
    this.isAdviceForced = false;
    return this.node.cost;
  }

  *tighten(given: number): Task<number> {
    const { node, meter } = this;
    const beyondAll = Number(node.formula.constant + node.formula.softWeight) + 1;
    let cutoff = this.follow(Math.min(given, beyondAll));
    const ancestor = this.ancestors.nearest(cutoff);
    let subproblem = yield* this.inherit(ancestor);
    if (!subproblem) return cutoff;
    let { bound } = subproblem;
    for (let round = 1, due = FIRST_CHECK, before = bound; ; round++) {
      cutoff = this.follow(cutoff);
      const goal = this.roundUp(cutoff) - this.step;
      if (bound > goal) return cutoff;
      this.publish(bound);
      const fixed: Clusters | undefined = yield* subproblem.fixByReducedCost(goal);
      if (!fixed) return cutoff;
      if (fixed.count < WORTH_CONTRACTING * fixed.size) {
        subproblem = yield* subproblem.contracted(fixed);
      }
      if (subproblem.graph.weights.length === 0) {
        this.offer(yield* roundByForest(subproblem, meter));
        return Math.min(cutoff, subproblem.graph.constant);
      }
      yield* subproblem.improve();
      bound = Math.max(bound, subproblem.bound);
      if (round < due || bound > goal) continue;
      if (ancestor) this.offer(yield* roundByForest(subproblem, meter));
      else yield* this.seekSolution(subproblem);
      const isSlow = bound - before < (ancestor ? NODE_GAIN : ROOT_GAIN) * (goal - bound);
      if (isSlow && this.follow(cutoff) === cutoff) break;
      due = GROWTH * round;
      before = bound;
    }
    this.ancestors.add({ depth: node.size, cutoff, subproblem });
    this.advice = yield* chooseBranch(subproblem, meter);
    this.isAdviceForced = node.size === 0 && !node.rounded && isSymmetric(this.whole);
    return Math.max(node.cost, this.roundUp(bound));
  }

  branch(): number {
    return this.advice;
  }

  forced(): number {
    const literal = this.isAdviceForced ? this.advice : -1;
    this.isAdviceForced = false;
    return literal;
  }

  retract(size: number): void {
    this.ancestors.retract(size);
  }

  /** Whether the node's costs are those of the board. */
  private get isExact(): boolean {
    return this.node.formula === this.context.formula;
  }

  /** The root can take seconds, so it heeds the solutions that come meanwhile. */
  private follow(cutoff: number): number {
    const { best } = this.context;
    return best && this.isExact ? Math.min(cutoff, Number(best.cost)) : cutoff;
  }

  /** The least cost that a cut can have, from this one up. */
  private roundUp(bound: number): number {
    const { step, whole } = this;
    const excess = (Math.ceil(bound) - whole.constant) % step;
    return Math.ceil(bound) - excess + (excess > 0 ? step : 0);
  }

  private publish(bound: number): void {
    if (this.node.size > 0 || !this.isExact || bound <= 0) return;
    this.context.prove(BigInt(this.roundUp(bound)));
  }

  private *seekSolution(subproblem: Subproblem): Task {
    const { context, whole, meter } = this;
    const sides = yield* dive(subproblem, meter);
    const { best } = context;
    this.offer(sides);
    if (!best) return;
    const incumbent = new Uint8Array(whole.size).fill(1);
    incumbent.set(best.assignment);
    const start = yield* Subproblem.of(whole, meter, context.random);
    this.offer(yield* recombine(start, [sides, incumbent], meter));
  }

  private offer(sides: Uint8Array): void {
    this.meter.add(this.whole.weights.length);
    if (costOfCut(this.whole, sides) >= this.follow(Infinity)) return;
    this.context.offer(sides.subarray(0, -1));
    this.meter.add(this.node.formula.literals.length);
  }

  /** Returns `undefined` if the node goes against an edge that an ancestor fixed. */
  private *inherit(ancestor: Ancestor | undefined): Task<Subproblem | undefined> {
    const { node, whole, meter, context } = this;
    const parent = ancestor?.subproblem ?? (yield* Subproblem.of(whole, meter, context.random));
    const clusters = new Clusters(parent.graph.size);
    for (const literal of node.trail.subarray(ancestor?.depth ?? 0, node.size)) {
      const image = parent.images[variableOf(literal)] ^ (literal & 1);
      if (!clusters.tie(variableOf(image), clusters.size - 1, image & 1)) return undefined;
    }
    return yield* parent.contracted(clusters);
  }
}

export function* openOddCycleBound(context: Context, node: SearchNode): Task<NodeBound> {
  const meter = new Meter();
  const whole = yield* cutGraphOf(node.formula, meter);
  return new OddCycleBound(context, node, whole, yield* costStepOf(whole, meter), meter);
}
