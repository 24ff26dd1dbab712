import type { IntStack } from './arrays.js';

/** `unfinished` asks to be called again, after unit propagation and perhaps a pause. */
export type Propagation = 'fixpoint' | 'unfinished' | 'conflict';

/**
 * Constraints that are not clauses, after Fazekas and others, "IPASIR-UP: User Propagators for
 * CDCL". It may add variables in `check` and `decide`, and clauses with two literals not false.
 */
export interface ExternalPropagator {
  /**
   * Called when unit propagation is done, and until it reports a fixpoint before any decision. On a
   * conflict it fills `conflict` with a clause that is false, at whatever level.
   */
  propagate(conflict: IntStack): Propagation;
  /** Pushes the rest of a clause that implies the literal: literals that were false before it. */
  explain(literal: number, clause: IntStack): void;
  /** The trail is about to shrink to this size. */
  backtrack(trailSize: number): void;
  /** Every variable has a value. To refuse that as a model, it adds a variable and says false. */
  check(): boolean;
  /** The unassigned literal to decide, given the solver's own choice. */
  decide?(proposal: number): number;
}

/** What a propagator sees of the solver. Adding a variable or a clause, or looking ahead, may replace the arrays. */
export interface Trail {
  /** By literal: 1 for true, −1 for false and 0 for unassigned. */
  readonly values: Int8Array;
  readonly levels: Int32Array;
  /** The true literals, in the order that they were assigned. */
  readonly trail: Int32Array;
  readonly trailSize: number;
  readonly level: number;
  /** Where the current level starts on the trail. */
  readonly levelStart: number;
  /** Assigns an unassigned literal, to be explained on demand. */
  imply(literal: number): void;
  /** Assigns an unassigned literal that follows from one true literal. */
  implyBy(literal: number, cause: number): void;
  backtrack(level: number): void;
}
