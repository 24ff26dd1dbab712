import { type Assignment, type Multiple, negate, type ProofLog } from '@pincer/core';
import type { Totalizer } from '@pincer/sat';
import { AtMostOneProof, type Level } from './at-most-one-proof.js';
import { ClauseTracer } from './clause-tracer.js';
import { TotalizerProof } from './totalizer-proof.js';

/** A relaxed core, whose constraint is Σ inputs ≥ 1 + the outputs for the counts 2 to `count`. */
interface Relaxed {
  readonly weight: bigint;
  constraint: number;
  count: number;
}

/**
 * Logs the steps of OLL, after Berg, Bogaerts, Nordström, Oertel and Vandesande, "Certified
 * Core-Guided MaxSAT Solving". Each change to the soft literals or the bound has a method here,
 * to be called before the solver next searches.
 *
 * Invariant: the reformulation adds up to "cost ≥ the bound + the weight of the false soft literals".
 */
export class OllProof {
  /** For the SAT solver. */
  readonly tracer: ClauseTracer;
  private readonly totalizers: TotalizerProof;
  private readonly groups: AtMostOneProof;
  /** The part of the reformulation that will not change. */
  private settled: Multiple[] = [];
  private settledSum: number | undefined;
  private readonly relaxed = new Map<Totalizer, Relaxed>();
  /** The solver's answers since the last core, which hold even after it deletes their reasons. */
  private refutations: number[] = [];

  constructor(private readonly log: ProofLog) {
    this.tracer = new ClauseTracer(log);
    this.totalizers = new TotalizerProof(log);
    this.groups = new AtMostOneProof(log);
  }

  /** A new literal stands for this soft clause of the formula. */
  select(clause: number, selector: number): void {
    this.log.select(clause, selector);
  }

  /** The solver has just found that these assumptions cannot all hold. */
  refuted(assumptions: readonly number[]): void {
    this.refutations.push(this.log.addClause(assumptions.map(negate)));
  }

  /** A clause that follows by unit propagation, and that the solver is about to be given. */
  implied(clause: readonly number[]): void {
    this.log.addClause(clause);
  }

  /** A core gives `weight` to the bound. `totalizer` will count its false literals. */
  core(literals: readonly number[], weight: bigint, totalizer?: Totalizer): void {
    const constraint = this.log.addClause(literals.map(negate));
    if (totalizer) this.relaxed.set(totalizer, { weight, constraint, count: 1 });
    else this.settled.push([constraint, weight]);
    this.log.delete(this.refutations);
    this.refutations = [];
  }

  /** `totalizer.exceeds(allowed)` has been called, and that output takes on the core's weight. */
  relax(totalizer: Totalizer, allowed: number): void {
    const { log } = this;
    const sum = this.relaxed.get(totalizer) as Relaxed;
    const outputs = this.totalizers.catchUp(totalizer);
    for (; sum.count <= allowed; sum.count++) {
      // With k = count + 1, add (k − 1) times the constraint to "Σ inputs ≥ k·output", and divide.
      const { constraint, count } = sum;
      const parts: Multiple[] = [
        [constraint, BigInt(count)],
        [outputs[count].implies, 1n],
      ];
      sum.constraint = log.combine(parts, count + 1);
      if (count > 1) log.delete([constraint]);
    }
  }

  /** Unit propagation from `literal` makes `other` false. */
  excludes(literal: number, other: number): void {
    this.groups.noteExclusion(literal, other);
  }

  /** At most one member is true, and the weight of each level has moved to its selector. */
  atMostOne(members: readonly number[], levels: readonly Level[]): void {
    for (const part of this.groups.reformulate(members, levels)) this.settled.push(part);
  }

  /** Each of these soft literals is true in every solution that costs less than `best`. */
  harden(literals: readonly number[], best: Assignment): void {
    const slack = this.log.cutOff(best, this.reformulation());
    this.log.addInequality({ literals, degree: literals.length }, [slack]);
    this.log.delete([slack]);
  }

  /** The bound that the steps so far have reached. */
  bound(lowerBound: bigint): void {
    this.log.certify(lowerBound, () => this.reformulation());
  }

  /** The solver has found an empty core. */
  infeasible(): void {
    const contradiction = this.log.addClause([]);
    this.log.certify('infeasible', () => [[contradiction, 1n]]);
  }

  private reformulation(): Multiple[] {
    if (this.settled.length > 1) {
      const sum = this.log.combine(this.settled);
      if (this.settledSum !== undefined) this.log.delete([this.settledSum]);
      this.settledSum = sum;
      this.settled = [[sum, 1n]];
    }
    const parts = [...this.settled];
    for (const { constraint, weight } of this.relaxed.values()) parts.push([constraint, weight]);
    return parts;
  }
}
