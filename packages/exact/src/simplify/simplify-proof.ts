import {
  type Assignment,
  clauseAt,
  eachClause,
  exactWeight,
  type Formula,
  literalOf,
  type Multiple,
  negate,
  type ProofLog,
  type Simplified,
  type Task,
  variableOf,
} from '@pincer/core';

/**
 * Logs simplification. A lower bound needs only that each new formula is a relaxation, so a clause
 * that is dropped, or a variable that is eliminated, needs nothing logged.
 *
 * Invariant: the proof's clauses propagate all that the current formula's do, each soft clause has
 * a selector that implies it, and the reformulation adds up to "the first cost ≥ the current one".
 */
export class SimplifyProof {
  private selectors: number[] = [];
  private readonly reformulation: Multiple[] = [];
  /** While a formula is rewritten: the clause behind each new soft one, and those left empty. */
  private sources: number[] = [];
  private emptied: number[] = [];
  /** Equal soft clauses, by the first of them. */
  private readonly twins = new Map<number, number[]>();
  private variableCount: number;

  constructor(
    private readonly log: ProofLog,
    private formula: Formula,
  ) {
    const { starts, literals, hardCount, clauseCount } = formula;
    this.variableCount = formula.variableCount;
    for (let clause = hardCount; clause < clauseCount; clause++) {
      const isUnit = starts[clause + 1] - starts[clause] === 1;
      const selector = isUnit ? literals[starts[clause]] : literalOf(this.variableCount++);
      if (!isUnit) log.select(clause, selector);
      this.selectors.push(selector);
    }
  }

  /** A hard clause that follows by unit propagation. */
  readonly derive = (literals: ArrayLike<number>, size: number = literals.length): void => {
    this.log.addClause(literals, size);
  };

  /** Each soft clause that passes the test holds in every solution that costs less than `best`. */
  harden(isHeavy: (clause: number) => boolean, best: Assignment): void {
    const literals = this.selectors.filter((_, i) => isHeavy(this.formula.hardCount + i));
    if (literals.length === 0) return;
    const slack = this.log.cutOff(best, this.reformulation);
    this.log.addInequality({ literals, degree: literals.length }, [slack]);
    this.log.delete([slack]);
  }

  noteTwin(clause: number, first: number): void {
    const group = this.twins.get(first);
    if (group) group.push(clause);
    else this.twins.set(first, [first, clause]);
  }

  /** The first of some equal soft clauses takes the weight of all. Units share a selector already. */
  mergeTwins(): void {
    for (const group of this.twins.values()) {
      const literals = clauseAt(this.formula, group[0]);
      if (literals.length > 1) this.shareSelector(group, literals);
    }
    this.twins.clear();
  }

  /** A builder was given what is left of a soft clause, and now has `softCount` of them. */
  noteSoft(clause: number, length: number, softCount: number): void {
    if (length === 0) this.emptied.push(clause);
    else if (softCount > this.sources.length) this.sources.push(clause);
  }

  /** Moves on to the formula that was built from the clauses noted. */
  *follow(next: Formula): Task {
    const { log, formula, sources, reformulation } = this;
    for (const clause of this.emptied) {
      const violation = log.addClause([negate(this.selectorOf(clause))]);
      reformulation.push([violation, exactWeight(formula, clause)]);
    }
    const selectors: number[] = [];
    yield* eachClause(next, (clause) => {
      if (clause < next.hardCount) return;
      const source = sources[clause - next.hardCount];
      const literals = clauseAt(next, clause);
      const before = clauseAt(formula, source);
      const selector = this.selectorOf(source);
      selectors.push(literals.length === 1 ? literals[0] : selector);
      if (before.length === literals.length && before.every((one, i) => one === literals[i]))
        return;
      const link = log.addClause([...literals, negate(selector)]);
      if (literals.length === 1) reformulation.push([link, exactWeight(formula, source)]);
    });
    this.formula = next;
    this.selectors = selectors;
    this.sources = [];
    this.emptied = [];
  }

  /** After equivalent literals were merged, a clause with a representative may propagate more. */
  *restateClauses(representatives: Int32Array): Task {
    const { formula } = this;
    const hasOthers = new Uint8Array(formula.variableCount);
    representatives.forEach((representative, literal) => {
      if (representative !== literal) hasOthers[variableOf(representative)] = 1;
    });
    yield* eachClause(formula, (clause) => {
      if (clause >= formula.hardCount) return;
      const literals = clauseAt(formula, clause);
      if (literals.some((literal) => hasOthers[variableOf(literal)])) this.derive(literals);
    });
  }

  /** `variables` has the original of each variable of the simplified formula. */
  handOver(simplified: Simplified, variables: Int32Array): void {
    const { selectors, reformulation } = this;
    this.log.handOver(simplified, { variables, selectors, reformulation });
  }

  private shareSelector(twins: readonly number[], literals: Int32Array): void {
    const { log, formula } = this;
    const common = literalOf(this.variableCount++);
    const selectors = twins.map((clause) => this.selectorOf(clause));
    const { impliedBy } = log.define(common, selectors, 1);
    twins.forEach((clause, i) => {
      const link = { literals: [negate(selectors[i]), common], degree: 1 };
      this.reformulation.push([log.addInequality(link, [impliedBy]), exactWeight(formula, clause)]);
    });
    log.addClause([...literals, negate(common)]);
    this.selectors[twins[0] - formula.hardCount] = common;
  }

  private selectorOf(clause: number): number {
    return this.selectors[clause - this.formula.hardCount];
  }
}
