import { negate, variableOf } from '@pincer/core';
import { NONE, type NodeFormula } from './node-formula.js';
import { type Refutation, SHARED } from './refutation.js';
import type { UnitPropagation } from './unit-propagation.js';

/**
 * A refutation's clauses often cost more than the one weight that the bound takes from them. This
 * gives part of the rest back as the short compensation clauses of MaxSAT resolution, which later
 * refutations can use.
 *
 * A literal is *isolated* when the clauses behind it serve nothing else. They can then be replaced
 * by its unit clause. What cannot be replaced is split on a pivot literal: a clause that only the
 * pivot's consequences need is spare when the pivot is false, and so on for its lemma when true.
 */
export class Compensation {
  private readonly isolated: Uint8Array;
  /** A double from the start, as is `NodeFormula.constant`. */
  private amount = Number.NaN;

  constructor(
    private readonly formula: NodeFormula,
    private readonly propagation: UnitPropagation,
    private readonly refutation: Refutation,
  ) {
    this.isolated = new Uint8Array(formula.firstClause);
  }

  /** `amount` has just been taken from each clause of the refutation. */
  add(conflict: number, amount: number): void {
    const { isolated } = this;
    const { involved, involvedCount, uses, clauseCount } = this.refutation;
    const { reasons } = this.propagation;
    if (!this.formula.hasRoom(3 * clauseCount + involvedCount)) return;
    this.amount = amount;
    let sharedUnit = NONE;
    let entangledLemma = NONE;
    // A literal that is used once comes after its user, so going backwards meets it first.
    for (let i = involvedCount - 1; i >= 0; i--) {
      const literal = involved[i];
      const reason = reasons[literal];
      const isIsolated =
        reason >= 0 ? this.resolve(reason, literal) : this.resolveLemma(reason, literal);
      isolated[literal] = isIsolated ? 1 : 0;
      if (isIsolated && uses[literal] > 1) sharedUnit = literal;
      else if (!isIsolated && reason < 0 && entangledLemma === NONE) entangledLemma = literal;
    }
    if (this.resolve(conflict, NONE)) return;
    if (entangledLemma !== NONE) {
      this.widenLemma(reasons[entangledLemma], entangledLemma);
      this.widenConsequences(conflict, entangledLemma);
    } else if (sharedUnit !== NONE) this.widenConsequences(conflict, sharedUnit);
  }

  private isOwnUnit(literal: number): boolean {
    return this.refutation.uses[literal] === 1 && this.isolated[literal] === 1;
  }

  /**
   * Resolves a clause with the units of its premises, if it alone uses them:
   * (a), (¬a ∨ c) cost the same as (c), (a ∨ ¬c), and
   * (a), (b), (¬a ∨ ¬b ∨ c) the same as (c), (a ∨ b), (a ∨ ¬c), (¬a ∨ b ∨ ¬c).
   * In a conflict, c is false by one more unit, which cancels (c).
   */
  private resolve(clause: number, implied: number): boolean {
    const { formula, amount } = this;
    const { starts, literals } = formula;
    const start = starts[clause];
    const length = starts[clause + 1] - start;
    if (length > 3 || this.refutation.memberships[clause] === SHARED) return false;
    if (length === 1) return true;
    let last = start;
    for (let i = start; i < start + length; i++) {
      if (literals[i] === implied) last = i;
      else if (!this.isOwnUnit(negate(literals[i]))) return false;
    }
    const notC = negate(literals[last]);
    const a = negate(literals[last === start ? start + 1 : start]);
    formula.mergeBinary(a, notC, amount);
    if (length === 2) return true;
    const b = negate(literals[last === start + 2 ? start + 1 : start + 2]);
    formula.mergeBinary(a, b, amount);
    formula.addTernary(negate(a), b, notC, amount);
    return true;
  }

  /** Its clauses and premises cost one weight if `implied` is false, and are spare if it is true. */
  private resolveLemma(lemma: number, implied: number): boolean {
    const { lemmas, memberships } = this.refutation;
    const premises = lemmas.premisesStart(lemma);
    const end = lemmas.premisesEnd(lemma);
    for (let i = lemmas.clausesStart(lemma); i < premises; i++) {
      if (memberships[lemmas.items[i]] === SHARED) return false;
    }
    for (let i = premises; i < end; i++) if (!this.isOwnUnit(lemmas.items[i])) return false;
    this.widenLemma(lemma, implied);
    for (let i = premises; i < end; i++) {
      this.formula.mergeBinary(negate(implied), lemmas.items[i], this.amount);
    }
    return true;
  }

  private widenLemma(lemma: number, implied: number): void {
    const { lemmas } = this.refutation;
    for (let i = lemmas.clausesStart(lemma); i < lemmas.premisesStart(lemma); i++) {
      this.widen(lemmas.items[i], negate(implied));
    }
  }

  private widenConsequences(conflict: number, pivot: number): void {
    const { involved, involvedCount } = this.refutation;
    const { reasons, positions } = this.propagation;
    this.widen(conflict, pivot);
    for (let i = 0; i < involvedCount; i++) {
      const literal = involved[i];
      if (this.isolated[literal] === 1 || reasons[literal] < 0) continue;
      if (positions[literal] > positions[pivot]) this.widen(reasons[literal], pivot);
    }
  }

  /** Gives back a binary clause for the assignments that make `literal` false. */
  private widen(clause: number, literal: number): void {
    const { starts, literals } = this.formula;
    const start = starts[clause];
    if (starts[clause + 1] !== start + 2 || this.refutation.memberships[clause] === SHARED) return;
    const a = literals[start];
    const b = literals[start + 1];
    if (variableOf(a) === variableOf(literal) || variableOf(b) === variableOf(literal)) return;
    this.formula.addTernary(literal, a, b, this.amount);
  }
}
