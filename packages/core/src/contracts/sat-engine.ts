import type { Assignment } from '../formula/literal.js';
import type { Task } from '../tasks/task.js';

export type SatAnswer = 'satisfiable' | 'unsatisfiable' | 'unknown';

/** A solver may ignore these. One that stops at them must keep what it has learnt. */
export interface SatLimits {
  readonly conflicts?: number;
  readonly work?: number;
}

/** Sees the steps of a clausal proof. A clause is the first `size` literals, valid for the call. */
export interface SatTracer {
  /** The clause follows by unit propagation from those added or learnt, and not yet deleted. */
  onLearn(literals: Int32Array, size: number): void;
  onDelete?(literals: Int32Array, size: number): void;
}

/** One incremental solver, after the IPASIR interface. Literals are those of `literalOf`. */
export interface SatSession {
  /** The clause may be empty, repeat a literal, or bring new variables. Copy what you keep. */
  addClause(literals: readonly number[]): void;
  /** Looks for a model in which the assumptions hold. They last for this call only. */
  solve(assumptions: readonly number[], limits: SatLimits): Task<SatAnswer>;
  /** After `satisfiable`. A variable that no clause or assumption has named may be either. */
  isTrue(literal: number): boolean;
  /** After `unsatisfiable`: assumptions that cannot all hold. All will do, but few are better. */
  readonly core: readonly number[];
  /** The conflicts so far, for the stage's figures. */
  readonly conflicts?: number;
  /** Values to try first. */
  suggest?(assignment: Assignment): void;
  /** What unit propagation derives from a literal, or `undefined` if it finds a conflict. */
  implications?(literal: number): ArrayLike<number> | undefined;
  dispose?(): void;
}

export interface SatEngine {
  /** Only an engine that says so is handed a tracer. */
  readonly canTrace?: boolean;
  /** A solver with no clauses. */
  open(tracer?: SatTracer): Task<SatSession>;
}
