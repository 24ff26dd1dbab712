import type { Formula } from '../formula/formula.js';
import type { Assignment } from '../formula/literal.js';
import type { Task } from '../tasks/task.js';
import type { Context, Link } from './context.js';

/** A fractional answer. A third party may add a kind; keep it plain data, to cross threads. */
export interface Relaxed {
  readonly kind: string;
}

export interface Probabilities extends Relaxed {
  readonly kind: 'probabilities';
  /** The chance that each variable is true. */
  readonly probabilities: Float64Array;
}

export interface Vectors extends Relaxed {
  readonly kind: 'vectors';
  readonly rank: number;
  /** Unit vectors of `rank` numbers: one for each variable, and a last one that stands for true. */
  readonly vectors: Float32Array;
}

/** The type of each kind. Add yours with `declare module '@pincer/core'`. */
export interface RelaxedKinds {
  probabilities: Probabilities;
  vectors: Vectors;
}

export type RelaxedOf<Kind extends string> = Kind extends keyof RelaxedKinds
  ? RelaxedKinds[Kind]
  : Relaxed;

export interface Relaxation<Taken extends Relaxed = Relaxed> {
  relax(context: Context, from?: Taken): Task<Relaxed>;
}

export interface Rounder<Taken extends Relaxed = Relaxed> {
  /** Core offers the assignment returned. */
  round(context: Context, relaxed: Taken): Task<Assignment>;
}

export interface Search {
  /** `start` is the search's own copy, and may break hard clauses. Core offers what is returned. */
  search(context: Context, start?: Assignment): Task<Assignment | undefined>;
}

export interface Simplified {
  readonly formula: Formula;
  readonly link: Link;
}

export interface Simplifier {
  /** The stages after it work on the formula returned, or on the same one for `undefined`. */
  simplify(context: Context): Task<Simplified | undefined>;
}
