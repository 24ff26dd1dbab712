import { negate } from '@pincer/core';
import { Compensation } from './compensation.js';
import { CHECKPOINTS, Forecast } from './forecast.js';
import { NONE, type NodeFormula } from './node-formula.js';
import { Refutation } from './refutation.js';
import type { Scores } from './scores.js';
import { OPEN, UnitPropagation } from './unit-propagation.js';

/**
 * The underestimation of MaxSatz: disjoint inconsistent subsets, found by unit propagation and by
 * failed literal detection (Li, Manyà and Planes, "Detecting Disjoint Inconsistent Subformulas for
 * Computing Lower Bounds for Max-SAT"). Every completion pays the least weight of such a subset, so
 * that weight moves from its clauses to the constant.
 */
export class InconsistentSubsets {
  private readonly propagation: UnitPropagation;
  private readonly refutation: Refutation;
  private readonly compensation: Compensation;
  private readonly forecast = new Forecast();
  /** The next variable whose unit to assume, and the trail size when each had its turn. */
  private nextUnit = 0;
  private readonly unitPositions: Int32Array;
  /** Each variable is probed twice. The first round is shallow, to take the small sets first. */
  private nextProbe = 0;
  private readonly probeOrder: Int32Array;
  /** Set at the literals that a deep probe implied without failing, since they will not fail. */
  private readonly safe: Uint8Array;

  constructor(
    private readonly formula: NodeFormula,
    private readonly scores: Scores,
  ) {
    this.propagation = new UnitPropagation(formula);
    this.refutation = new Refutation(formula, this.propagation);
    this.compensation = new Compensation(formula, this.propagation, this.refutation);
    this.unitPositions = new Int32Array(formula.variables.length);
    this.probeOrder = new Int32Array(formula.variables.length);
    this.safe = new Uint8Array(formula.firstClause);
  }

  /** The work since `reset`. */
  get work(): number {
    return this.propagation.work;
  }

  /** Starts on a new node. */
  reset(): void {
    this.propagation.undo(0);
    this.propagation.work = 0;
    this.refutation.lemmas.clear();
    this.nextUnit = 0;
    this.nextProbe = NONE;
  }

  /** Returns false if `workLimit` stopped it, so that the next call has more to do. */
  advance(cutoff: number, workLimit: number): boolean {
    while (this.formula.constant < cutoff) {
      if (this.propagation.work > workLimit) return false;
      const conflict = this.propagateUnits();
      if (conflict !== NONE) this.removeSubset(conflict);
      else if (!this.detectFailedLiteral(cutoff, workLimit)) break;
    }
    return true;
  }

  listHardened(cutoff: number, list: Int32Array, from: number): number {
    return this.refutation.listHardened(cutoff - this.formula.constant, list, from);
  }

  /** Takes one unit at a time, so that a refutation uses few of them. */
  private propagateUnits(): number {
    const { propagation } = this;
    const { weights, variables, variableCount } = this.formula;
    let conflict = propagation.propagate(false);
    while (conflict === NONE && this.nextUnit < variableCount) {
      const literal = variables[this.nextUnit];
      const unit = weights[literal] > 0 ? literal : negate(literal);
      this.unitPositions[this.nextUnit++] = propagation.size;
      if (weights[unit] === 0 || propagation.states[unit] !== OPEN) continue;
      propagation.assume(unit, unit);
      conflict = propagation.propagate(false);
    }
    return conflict;
  }

  private removeSubset(conflict: number): void {
    const { formula, refutation, propagation } = this;
    const { weights } = formula;
    refutation.trace(conflict);
    const { clauses, clauseCount, involved, lemmas } = refutation;
    let amount = Infinity;
    for (let i = 0; i < clauseCount; i++) {
      if (weights[clauses[i]] < amount) amount = weights[clauses[i]];
    }
    formula.constant += amount;
    // The amount is 0 when an earlier refutation used up a clause of one of the lemmas.
    if (amount > 0 && amount < Infinity) {
      for (let i = 0; i < clauseCount; i++) weights[clauses[i]] -= amount;
      this.compensation.add(conflict, amount);
    }
    let keep = propagation.size;
    for (let i = 0; i < refutation.involvedCount; i++) {
      const position = propagation.positions[involved[i]];
      if (position >= keep) continue;
      if (lemmas.strengthOf(propagation.reasons[involved[i]], weights) === 0) keep = position;
    }
    refutation.release();
    propagation.undo(keep);
    while (this.nextUnit > 0 && this.unitPositions[this.nextUnit - 1] >= keep) this.nextUnit--;
  }

  /** Probes until a literal fails or the work is spent. Returns false when it has finished. */
  private detectFailedLiteral(cutoff: number, workLimit: number): boolean {
    const { propagation, forecast } = this;
    const { constant, variableCount } = this.formula;
    if (this.nextProbe === NONE) this.beginProbes();
    for (; this.nextProbe < 2 * variableCount; this.nextProbe++) {
      const isShallow = this.nextProbe < variableCount;
      const literal = this.probeOrder[this.nextProbe - (isShallow ? 0 : variableCount)];
      if (propagation.states[literal] !== OPEN) continue;
      const checkpoint = ((this.nextProbe * CHECKPOINTS) / (2 * variableCount)) | 0;
      if (forecast.isHopeless(checkpoint, constant, cutoff)) return false;
      if (propagation.work > workLimit) return true;
      if (this.probe(literal, isShallow) || this.probe(negate(literal), isShallow)) return true;
    }
    forecast.endNode(constant);
    return false;
  }

  private beginProbes(): void {
    const { variables, variableCount } = this.formula;
    for (let i = 0; i < variableCount; i++) {
      this.safe[variables[i]] = 0;
      this.safe[negate(variables[i])] = 0;
    }
    this.scores.rank(this.probeOrder);
    this.forecast.beginNode();
    this.propagation.work += 8 * variableCount;
    this.nextProbe = 0;
  }

  /** If assuming the literal leads to a conflict, leaves on the trail what follows from that. */
  private probe(literal: number, isShallow: boolean): boolean {
    const { propagation, safe } = this;
    if (safe[literal] === 1) return false;
    const { size } = propagation;
    propagation.assume(literal, NONE);
    const conflict = propagation.propagate(isShallow);
    if (conflict !== NONE) {
      this.refutation.learn(conflict, size);
      return true;
    }
    if (!isShallow) for (let i = size; i < propagation.size; i++) safe[propagation.trail[i]] = 1;
    propagation.undo(size);
    return false;
  }
}
