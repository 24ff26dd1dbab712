import type { Task } from '@pincer/core';
import type { Workspace } from '../workspace.js';
import { type Branch, Branching } from './branching.js';
import { OpenNodes, type TreeNode } from './open-nodes.js';
import type { PseudoCosts } from './pseudo-costs.js';

/** A plunge goes on while a node's bound is within this part of the gap above the least bound. */
const PLUNGE_GAP = 0.5;
/** Past this weight of waiting nodes (about 100 MB), every plunge runs to its end. */
const MOST_WEIGHT = 12_000_000;
/** An LP with fewer rows gains nothing from a saved basis. */
const FEW_ROWS = 16;
const NEAR_LEVELS = 2;
/** Below this depth, some branches halve a wide column, so that a plunge cannot creep. */
const DEEP = 60;
const WIDE = 64;
/** Strong branching may narrow a wide column by one at a time, so it gets only so many rounds. */
const MOST_SOLVES = 30;

/** Best-bound search with depth-first plunges. */
export class Tree {
  /** The part of the tree that is closed, counting each child as half of its parent. */
  progress = 0;
  private readonly branching: Branching;
  private readonly open = new OpenNodes();
  private readonly plunge: TreeNode[] = [];
  /** The nodes whose branches the domain holds, each with the mark from before its branch. */
  private readonly path: TreeNode[] = [];
  private readonly marks: number[] = [];
  private plungeBound: number;

  constructor(
    private readonly workspace: Workspace,
    private readonly pseudoCosts: PseudoCosts,
    bound: number,
  ) {
    this.branching = new Branching(workspace, pseudoCosts);
    this.plungeBound = bound;
    const root = { parent: undefined, depth: 0, branch: undefined, isUp: false };
    this.plunge.push({ ...root, bound, objective: bound, basis: undefined });
  }

  /** A safe bound on costs·x of every better solution. */
  get bound(): number {
    return this.plunge.reduce((least, node) => Math.min(least, node.bound), this.open.bound);
  }

  /** Takes the domain back to the root. */
  unwind(): void {
    this.leave(1);
  }

  /** Searches until the meter reaches `lastWork`. Returns whether the tree is finished. */
  *search(lastWork: number): Task<boolean> {
    const { lp, meter, counts, incumbent } = this.workspace;
    while (meter.total < lastWork) {
      const node = this.next();
      if (!node) return true;
      counts.nodes++;
      if (meter.add(40)) yield meter.take();
      let verdict = this.enter(node) ? yield* lp.solve() : 'closed';
      this.learn(node, verdict === 'solved');
      let { bound } = node;
      let branch: Branch | undefined;
      for (let solves = 0; verdict !== 'closed'; solves++) {
        bound = Math.max(bound, lp.bound);
        const isGuided = verdict === 'solved' && lp.fractional.length > 0 && solves < MOST_SOLVES;
        branch = isGuided ? yield* this.branching.choose() : this.branching.bisect();
        if (branch) break;
        verdict = yield* lp.solve();
      }
      if (branch && bound <= incumbent.limit) this.split(node, branch, bound);
      else this.progress += 2 ** -node.depth;
    }
    return false;
  }

  private next(): TreeNode | undefined {
    const { open, plunge } = this;
    const { limit } = this.workspace.incumbent;
    const isFull = open.weight > MOST_WEIGHT;
    const reach = this.plungeBound + PLUNGE_GAP * (limit - this.plungeBound);
    for (let node = plunge.pop(); node; node = plunge.pop()) {
      const isChild = node.parent === this.path[this.path.length - 1];
      if (node.bound > limit) this.progress += 2 ** -node.depth;
      else if (isFull || isChild || !(node.bound > reach)) return node;
      else open.push(node);
    }
    const node = open.bound <= limit ? open.pop() : undefined;
    if (node) this.plungeBound = node.bound;
    return node;
  }

  private leave(depth: number): void {
    if (this.path.length <= depth) return;
    this.workspace.domain.undo(this.marks[depth]);
    this.path.length = this.marks.length = depth;
  }

  /** Gives the domain the node's bounds. Returns false if propagation closes it on the way. */
  private enter(node: TreeNode): boolean {
    const { path, marks } = this;
    const { domain, lp, meter } = this.workspace;
    const route: TreeNode[] = [];
    for (let step: TreeNode | undefined = node; step && path[step.depth] !== step; ) {
      route.push(step);
      step = step.parent;
    }
    const shared = node.depth + 1 - route.length;
    const isFar = route.length > 1 || path.length - shared > NEAR_LEVELS;
    if (isFar && node.basis) lp.pool.loadBasis(node.basis);
    node.basis = undefined;
    this.leave(shared);
    meter.add(5 * route.length);
    for (let step = route.pop(); step; step = route.pop()) {
      const { branch, isUp } = step;
      marks.push(domain.mark);
      path.push(step);
      if (branch) domain.tighten(branch.column, !isUp, branch.split + Number(isUp));
      if (domain.propagate()) continue;
      this.leave(step.depth);
      return false;
    }
    return true;
  }

  private learn({ branch, isUp, objective }: TreeNode, isSolved: boolean): void {
    if (!branch) return;
    const { lp, incumbent } = this.workspace;
    if (!isSolved && !(lp.bound > incumbent.limit)) return;
    const distance = Math.abs(branch.split + Number(isUp) - branch.value);
    const rise = Math.min(lp.simplex.objective, incumbent.limit + 1) - objective;
    this.pseudoCosts.record(branch.column, isUp, rise / Math.max(distance, 0.01));
  }

  private split(parent: TreeNode, chosen: Branch, bound: number): void {
    const { lp, domain, incumbent } = this.workspace;
    const depth = parent.depth + 1;
    const width = domain.upper[chosen.column] - domain.lower[chosen.column];
    const mayCreep = depth > DEEP && depth % 4 === 0 && width > WIDE;
    const branch = mayCreep ? this.branching.bisect() : chosen;
    const { objective } = lp.simplex;
    const basis = lp.pool.active.length > FEW_ROWS ? lp.pool.saveBasis() : undefined;
    lp.pool.age();
    const known = incumbent.point?.[branch.column];
    const isUp = known === undefined ? branch.value - branch.split > 0.3 : known > branch.split;
    this.plunge.push({ parent, depth, branch, isUp: !isUp, bound, objective, basis });
    this.plunge.push({ parent, depth, branch, isUp, bound, objective, basis });
  }
}
