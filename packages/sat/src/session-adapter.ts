import {
  type Assignment,
  clauseAt,
  type Formula,
  literalOf,
  Meter,
  PincerError,
  type SatAnswer,
  type SatLimits,
  type SatSession,
  type Task,
  variableOf,
} from '@pincer/core';
import type { SatSolver } from './solver/solver.js';

/** What a search may ask of a solver, whichever engine stands behind it. */
export type SatBackend = Pick<SatSession, 'dispose'> &
  Pick<
    SatSolver,
    | 'meter'
    | 'variableCount'
    | 'conflicts'
    | 'core'
    | 'addVariable'
    | 'addClause'
    | 'addHardClauses'
    | 'solve'
    | 'isTrue'
    | 'readModel'
    | 'implications'
    | 'suggest'
    | 'exportClauses'
    | 'importClause'
    | 'freeze'
    | 'diversify'
  >;

/** Charged for each call, so that a work limit ends a run on an engine that counts nothing. */
const CALL_WORK = 100;

/** Numbers the variables, counts the work and tidies the cores of any engine's session. */
export class SessionAdapter implements SatBackend {
  readonly meter: Meter = new Meter();
  variableCount = 0;
  /** Each literal once, in the order of the assumptions. */
  core: number[] = [];

  constructor(
    private readonly session: SatSession,
    private readonly name: string,
  ) {}

  get conflicts(): number {
    return this.session.conflicts ?? 0;
  }

  addVariable(): number {
    return this.variableCount++;
  }

  addClause(literals: ArrayLike<number>, start = 0, end: number = literals.length): void {
    this.session.addClause(this.admit(literals, start, end));
  }

  *addHardClauses(formula: Formula): Task {
    this.variableCount = Math.max(this.variableCount, formula.variableCount);
    if (formula.contradictory) this.addClause([]);
    for (let clause = 0; clause < formula.hardCount; clause++) {
      this.addClause(clauseAt(formula, clause));
      if (this.meter.add(20)) yield this.meter.take();
    }
  }

  *solve(assumptions: ArrayLike<number> = [], limits: SatLimits = {}): Task<SatAnswer> {
    const assumed = this.admit(assumptions, 0, assumptions.length);
    if (this.meter.add(CALL_WORK)) yield this.meter.take();
    const answer = yield* this.metered(this.session.solve([...assumed], limits));
    if (answer === 'unsatisfiable') this.readCore(assumed);
    else if (answer !== 'satisfiable' && answer !== 'unknown') this.blame(`answered ${answer}`);
    return answer;
  }

  isTrue(literal: number): boolean {
    return this.session.isTrue(literal);
  }

  readModel(assignment: Assignment): Assignment {
    for (let variable = 0; variable < assignment.length; variable++) {
      assignment[variable] = this.session.isTrue(literalOf(variable)) ? 1 : 0;
    }
    this.meter.add(assignment.length);
    return assignment;
  }

  implications(literal: number): Int32Array | undefined {
    const implied = this.session.implications ? this.session.implications(literal) : [];
    return implied && Int32Array.from(implied);
  }

  suggest(assignment: Assignment): void {
    this.session.suggest?.(assignment);
  }

  /** An engine need not show what it has learnt. */
  exportClauses(): number[][] {
    return [];
  }

  importClause(literals: readonly number[]): boolean {
    this.addClause(literals);
    return true;
  }

  /** Hints for the built-in solver, which others can do without. */
  freeze(literal: number): number {
    return literal;
  }

  diversify(): void {}

  dispose(): void {
    this.session.dispose?.();
  }

  private admit(literals: ArrayLike<number>, start: number, end: number): number[] {
    const copy: number[] = [];
    for (let i = start; i < end; i++) {
      copy.push(literals[i]);
      this.variableCount = Math.max(this.variableCount, variableOf(literals[i]) + 1);
    }
    this.meter.add(copy.length);
    return copy;
  }

  /** Searches share out their effort by the meter, so it must see what the session yields. */
  private *metered(call: Task<SatAnswer>): Task<SatAnswer> {
    try {
      for (let step = call.next(); ; step = call.next()) {
        if (step.done) return step.value;
        if (typeof step.value === 'number') this.meter.add(step.value);
        yield typeof step.value === 'number' ? this.meter.take() : step.value;
      }
    } finally {
      call.return('unknown');
    }
  }

  private readCore(assumed: readonly number[]): void {
    if (!this.session.core) this.blame('gave no core');
    const failed = new Set(this.session.core);
    this.core = assumed.filter((literal) => failed.delete(literal));
    for (const stray of failed) this.blame(`put ${stray} in a core, but it was not assumed`);
  }

  private blame(fault: string): never {
    throw new PincerError('unsound', `The SAT engine ${this.name} ${fault}.`);
  }
}
