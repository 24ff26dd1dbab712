import {
  type Context,
  FREE,
  type NodeBound,
  type NodeState,
  SLICE,
  type Solution,
  type Task,
  variableOf,
} from '@pincer/core';
import { Branching } from './branching.js';
import { cutoffOf } from './cutoff.js';
import { Path } from './path.js';

/** `changed`: literals were forced, so the node must be bounded again. */
type Verdict = 'open' | 'closed' | 'changed';

/** An open node that the search has left to be solved apart. */
export interface Cube {
  readonly literals: Int32Array;
  /** On the cost, for solutions below the cutoff. */
  bound: bigint;
}

/** The work of a node, apart from its bounds and its assignments. */
const NODE_WORK = 30;

/** Depth-first search. Bounds and the cutoff count in multiples of `unit`. */
export class TreeSearch {
  /** An open node this deep becomes a cube. It may be lowered during the search. */
  cubeDepth = Infinity;
  readonly cubes: Cube[] = [];
  private leastCubeBound = Infinity;
  nodes = 1;
  private readonly path: Path;
  private readonly branching: Branching;
  private readonly isTightening: boolean;
  private incumbent: Solution | undefined;
  /** The cutoff as a cost. */
  private below: bigint | undefined;
  private cutoff: number;
  /** The best bound known for the current node. */
  private bound: number;
  private published = 0;
  private work = 0;

  constructor(
    private readonly context: Context,
    private readonly node: NodeState,
    private readonly unit: bigint,
    private readonly chain: readonly NodeBound[],
    private readonly givenCutoff?: bigint,
  ) {
    this.path = new Path(node.formula.variableCount);
    this.branching = new Branching(context.formula, node);
    this.isTightening = chain.some((link) => link.tighten);
    this.cutoff = Number(node.formula.constant + node.formula.softWeight) + 1;
    this.bound = node.cost;
    this.lowerCutoff();
  }

  /** Returns false if it gave up after `workLimit`, not counting the work of `tighten`. */
  *run(workLimit: number): Task<boolean> {
    const { node, context } = this;
    try {
      this.followBoard();
      for (;;) {
        let verdict = this.examine();
        if (verdict === 'open' && this.isTightening) verdict = yield* this.tighten();
        if (verdict === 'open') verdict = this.branch();
        if (verdict === 'closed' && !this.backtrack()) break;
        if (node.work >= SLICE) yield* this.pause();
        if (this.work > workLimit) return false;
      }
      // Every node but the cubes was closed at a cutoff no lower than the present one.
      context.prove(
        this.cubes.length ? BigInt(this.leastCubeBound) * this.unit : 'infeasible',
        this.below,
      );
    } finally {
      context.note({ nodes: this.nodes });
    }
    yield node.work;
    return true;
  }

  private *pause(): Task {
    const { work } = this.node;
    this.node.work = 0;
    this.work += work;
    this.publish();
    yield work;
    this.followBoard();
  }

  private publish(): void {
    this.context.note({ nodes: this.nodes });
    const least = Math.min(
      this.bound,
      this.path.leastOpenBound(),
      this.leastCubeBound,
      this.cutoff,
    );
    if (least <= this.published) return;
    this.published = least;
    this.context.prove(BigInt(least) * this.unit, this.below);
  }

  private followBoard(): void {
    const { best } = this.context;
    if (best === this.incumbent) return;
    this.incumbent = best;
    this.lowerCutoff();
  }

  private lowerCutoff(): void {
    this.below = cutoffOf(this.context, this.givenCutoff);
    if (this.below === undefined) return;
    this.cutoff = Math.min(this.cutoff, Number((this.below + this.unit - 1n) / this.unit));
  }

  private examine(): Verdict {
    const { node, chain } = this;
    node.work += NODE_WORK;
    if (!node.propagate() || node.cost >= this.cutoff) return 'closed';
    for (let i = 0; i < chain.length; i++) {
      const verdict = this.judge(chain[i], chain[i].bound(this.cutoff));
      node.work += chain[i].work ?? node.formula.literals.length;
      if (verdict !== 'open') return verdict;
    }
    return 'open';
  }

  private *tighten(): Task<Verdict> {
    for (const link of this.chain) {
      if (!link.tighten) continue;
      if (this.node.work >= SLICE) yield* this.pause();
      const before = this.bound;
      const verdict = this.judge(link, yield* link.tighten(this.cutoff));
      this.followBoard();
      // A costly bound yields by itself, so `pause` may not come round for many nodes.
      if (this.bound > before) this.publish();
      if (verdict !== 'open') return verdict;
    }
    return 'open';
  }

  private judge(link: NodeBound, bound: number): Verdict {
    const { node } = this;
    // Costs are whole numbers, so a fractional bound may be rounded up.
    if (bound > this.bound) this.bound = Math.ceil(bound);
    if (this.bound >= this.cutoff) return 'closed';
    if (!link.forced) return 'open';
    const { size } = node;
    for (let literal = link.forced(); literal >= 0; literal = link.forced()) {
      if (node.values[variableOf(literal)] === FREE) node.assign(literal);
    }
    return node.size > size ? 'changed' : 'open';
  }

  private branch(): Verdict {
    const literal = this.chooseLiteral();
    if (literal < 0) {
      this.context.offer(Uint8Array.from(this.node.values, (value) => (value === 1 ? 1 : 0)));
      this.node.work += this.context.formula.literals.length;
      this.followBoard();
      return 'closed';
    }
    if (this.path.depth >= this.cubeDepth) {
      const literals = this.node.trail.slice(0, this.node.size);
      this.cubes.push({ literals, bound: BigInt(this.bound) * this.unit });
      this.leastCubeBound = Math.min(this.leastCubeBound, this.bound);
      return 'closed';
    }
    this.path.descend(literal, this.node.size, this.bound);
    this.node.assign(literal);
    this.nodes++;
    return 'changed';
  }

  /** The last bounder of a chain is the strongest, so its advice comes first. */
  private chooseLiteral(): number {
    for (let i = this.chain.length - 1; i >= 0; i--) {
      const literal = this.chain[i].branch?.() ?? -1;
      if (literal >= 0 && this.node.values[variableOf(literal)] === FREE) return literal;
    }
    this.node.work += this.context.formula.literals.length;
    return this.branching.choose();
  }

  private backtrack(): boolean {
    const { node, path, chain } = this;
    const literal = path.advance(this.cutoff);
    if (literal < 0) return false;
    node.undo(path.parentSize);
    for (let i = 0; i < chain.length; i++) chain[i].retract?.(node.size);
    this.bound = path.parentBound;
    node.assign(literal);
    this.nodes++;
    return true;
  }
}
