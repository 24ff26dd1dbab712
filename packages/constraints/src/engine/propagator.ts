import type { Reason } from './reason.js';

/**
 * An integer of the engine, or its negation: `minus(x)`. An upper bound of x is thus a lower bound
 * of −x, and a rule for lower bounds serves both directions.
 */
export type Integer = number;

export function minus(integer: Integer): Integer {
  return integer ^ 1;
}

/** A value for everything that a constraint reads. */
export interface Point {
  isTrue(literal: number): boolean;
  valueOf(integer: Integer): number;
}

/**
 * Narrows domains for one constraint, or for many of a kind. It reads and writes `engine.domains`,
 * and runs at the start and after any change that it watches, its own included.
 *
 * Each inference needs a reason: literals and bounds that hold now and imply it. Either add them to
 * `domains.reason` just before the inference, or pass a `cue` with it and implement `explain`.
 */
export interface Propagator {
  /** A costly propagator runs only when all the others are done. */
  readonly isCostly?: boolean;
  /**
   * Returns false as soon as a call on the domains does. It may miss inferences, but must fail when
   * everything is fixed and the constraint is broken. It adds its work to `engine.meter`.
   */
  propagate(): boolean;
  /**
   * The constraint in its plainest form. Tests try every reason against it, so it should share
   * nothing with `propagate`. The cue is that of the inference under test.
   */
  holds(point: Point, cue?: number): boolean;
  /**
   * Gives the reason for an inference, from the domains as `reason` says they were then. For a bound
   * that was pushed, it need only show the lower bound `needed`, which may be weaker.
   */
  explain?(cue: number, reason: Reason, needed: number): void;
  /** Hears of each watched change, by the tag of the watch, before `propagate` runs. */
  notify?(tag: number): void;
  /** The domains are about to return to where the solver's trail had this size. */
  backtrack?(trailSize: number): void;
}

/** Chooses decisions in place of the solver's activity order. */
export interface Brancher {
  /**
   * An unassigned literal, perhaps a new one from `engine.literals`, or `undefined` to pass. The
   * proposal is the solver's own choice, and is `undefined` when only integers are left open.
   */
  decide(proposal: number | undefined): number | undefined;
}
