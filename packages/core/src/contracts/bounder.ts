import type { Formula } from '../formula/formula.js';
import type { Task } from '../tasks/task.js';
import type { Context } from './context.js';

/** The value of a variable that is not yet assigned. */
export const FREE = -1;

/** The partial assignment at a node of a search. The search owns it, and bounders read it. */
export interface SearchNode {
  /** The formula to bound. Its costs are below 2^48: the search coarsens larger weights. */
  readonly formula: Formula;
  /** 0, 1 or `FREE` for each variable. */
  readonly values: Int8Array;
  /** The first `size` entries are the true literals, oldest first. */
  readonly trail: Int32Array;
  readonly size: number;
  /** The formula's constant plus the weight of the soft clauses that are already false. */
  readonly cost: number;
  /** Set when `formula` has rounded weights, so that its cheapest completion may not be the best. */
  readonly rounded?: boolean;
}

/**
 * Bounds the whole cost of every completion of the node, `node.cost` included. A bound of `cutoff`
 * or more says only that no completion costs less than `cutoff`.
 */
export interface NodeBound {
  /** Cheap, and allocates nothing. */
  bound(cutoff: number): number;
  /** A costlier bound, tried when `bound` did not reach the cutoff at the same node. */
  tighten?(cutoff: number): Task<number>;
  /** A free literal to try first at the node just bounded, or −1 for no advice. */
  branch?(): number;
  /**
   * Hands out, one a call and then −1, free literals that the search may make true at the node just
   * bounded: if any completion costs less than the cutoff, some cheapest one has them all. At a
   * `rounded` node, every completion below the cutoff must have them. The search may stop asking
   * early, so the next `bound` must forget the rest.
   */
  forced?(): number;
  /** Called when the trail has been cut back to `size` literals, before it grows again. */
  retract?(size: number): void;
  /** The work of the last `bound`. Without it, the search counts one pass over the formula. */
  readonly work?: number;
  close?(): void;
}

export interface Bounder {
  open(context: Context, node: SearchNode): NodeBound;
}
