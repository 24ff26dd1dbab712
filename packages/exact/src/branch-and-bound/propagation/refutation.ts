import { negate } from '@pincer/core';
import { Lemmas } from './lemmas.js';
import { NONE, type NodeFormula } from './node-formula.js';
import type { UnitPropagation } from './unit-propagation.js';

/** The membership of a clause that several steps of a refutation need. */
export const SHARED = 2;

/** Conflict analysis: the part of the implication graph that one conflict rests on. */
export class Refutation {
  readonly lemmas = new Lemmas();
  /** The true literals behind the conflict, each after its first user, and their users' count. */
  readonly involved: Int32Array;
  involvedCount = 0;
  readonly uses: Int32Array;
  /** The clauses behind the conflict, each listed once. They cannot all hold. */
  readonly clauses: Int32Array;
  clauseCount = 0;
  readonly memberships: Uint8Array;

  constructor(
    private readonly formula: NodeFormula,
    private readonly propagation: UnitPropagation,
  ) {
    this.involved = new Int32Array(formula.variables.length);
    this.uses = new Int32Array(formula.firstClause);
    this.clauses = new Int32Array(formula.weights.length);
    this.memberships = new Uint8Array(formula.weights.length);
  }

  /** Follows a conflict all the way back to unit clauses. Call `release` when done with it. */
  trace(conflict: number): void {
    const { involved } = this;
    const { reasons } = this.propagation;
    this.traceClause(conflict, NONE);
    for (let i = 0; i < this.involvedCount; i++) {
      const reason = reasons[involved[i]];
      if (reason >= 0) this.traceClause(reason, involved[i]);
      else this.traceLemma(reason);
    }
  }

  /**
   * The assumption at `position` led to a conflict. Undoes it, and assumes the opposite of the
   * first unique implication point (UIP), with a lemma for a reason.
   */
  learn(conflict: number, position: number): void {
    const { involved, uses, lemmas, propagation } = this;
    const { trail, reasons, positions } = propagation;
    this.traceClause(conflict, NONE);
    let at = propagation.size;
    for (let open = 0, counted = 0; ; open--) {
      for (; counted < this.involvedCount; counted++) {
        if (positions[involved[counted]] >= position) open++;
      }
      do at--;
      while (uses[trail[at]] === 0);
      if (open === 1) break;
      this.traceClause(reasons[trail[at]], trail[at]);
    }
    const failed = trail[at];
    const lemma = lemmas.add(this.clauses, this.clauseCount, this.involvedCount);
    for (let i = 0; i < this.involvedCount; i++) {
      if (positions[involved[i]] < position) lemmas.addPremise(lemma, involved[i]);
    }
    this.release();
    propagation.undo(position);
    propagation.assume(negate(failed), lemma);
  }

  /**
   * Lists, from `from` on, the true literals that follow from clauses which each weigh `gap` or
   * more: making one false would add the gap to the bound. Returns where the list ends.
   */
  listHardened(gap: number, list: Int32Array, from: number): number {
    const { uses, lemmas } = this;
    const { starts, literals, weights } = this.formula;
    const { trail, size, reasons } = this.propagation;
    let end = from;
    for (let position = 0; position < size; position++) {
      const literal = trail[position];
      const reason = reasons[literal];
      if (lemmas.strengthOf(reason, weights) < gap) continue;
      let missing = 0;
      if (reason >= 0) {
        for (let i = starts[reason]; i < starts[reason + 1]; i++) {
          if (literals[i] !== literal) missing += 1 - uses[negate(literals[i])];
        }
      } else {
        for (let i = lemmas.premisesStart(reason); i < lemmas.premisesEnd(reason); i++) {
          missing += 1 - uses[lemmas.items[i]];
        }
      }
      if (missing > 0) continue;
      uses[literal] = 1;
      list[end++] = literal;
    }
    for (let i = from; i < end; i++) uses[list[i]] = 0;
    return end;
  }

  release(): void {
    for (let i = 0; i < this.involvedCount; i++) this.uses[this.involved[i]] = 0;
    for (let i = 0; i < this.clauseCount; i++) this.memberships[this.clauses[i]] = 0;
    this.propagation.work += 4 * this.clauseCount;
    this.involvedCount = 0;
    this.clauseCount = 0;
  }

  private traceClause(clause: number, implied: number): void {
    const { starts, literals } = this.formula;
    this.include(clause);
    for (let i = starts[clause], end = starts[clause + 1]; i < end; i++) {
      if (literals[i] !== implied) this.use(negate(literals[i]));
    }
  }

  private traceLemma(lemma: number): void {
    const { lemmas } = this;
    const premises = lemmas.premisesStart(lemma);
    for (let i = lemmas.clausesStart(lemma); i < premises; i++) this.include(lemmas.items[i]);
    for (let i = premises; i < lemmas.premisesEnd(lemma); i++) this.use(lemmas.items[i]);
  }

  private include(clause: number): void {
    if (this.memberships[clause] === 0) {
      this.clauses[this.clauseCount++] = clause;
      this.memberships[clause] = 1;
    } else this.memberships[clause] = SHARED;
  }

  private use(literal: number): void {
    if (this.uses[literal]++ === 0) this.involved[this.involvedCount++] = literal;
  }
}
