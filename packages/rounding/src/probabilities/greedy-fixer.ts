import { clauseAt, isNegated, literalOf, negate, SLICE, type Task, variableOf } from '@pincer/core';
import { type Expectation, inSlices, VISIT_WORK } from './expectation.js';
import type { Fixer } from './fixing.js';
import { GainHeap } from './gain-heap.js';

/**
 * Telling all k variables of a clause about each fixed one would take k² steps. So a clause with
 * more free literals than this tells them only when one in `LONG` of them has been fixed, or when
 * its cost appears or vanishes. Only the order of fixing can lag: each value is chosen afresh.
 */
const LONG = 128;
const HEAP_WORK = 6;

interface LongClause {
  /** The literals that were free when it last told them, and the costs that it told. */
  literals: Int32Array;
  cost: number;
  exposedCost: number;
  fixedSince: number;
}

/** Always fixes the variable that lowers the expected cost the most. */
export class GreedyFixer implements Fixer {
  work = 0;
  /** How much less is the expected cost with each variable true than with it false. */
  private readonly advantages: Float64Array;
  private readonly heap: GainHeap;
  private readonly longClauses = new Map<number, LongClause>();

  private constructor(private readonly expectation: Expectation) {
    this.advantages = new Float64Array(expectation.formula.variableCount);
    this.heap = new GainHeap(expectation.formula.variableCount);
  }

  static *of(expectation: Expectation): Task<GreedyFixer> {
    const fixer = new GreedyFixer(expectation);
    const { variableCount } = expectation.formula;
    yield* inSlices(expectation.formula, (clause) => fixer.enter(clause));
    const batch = Math.ceil(SLICE / HEAP_WORK);
    for (let first = 0; first < variableCount; first += batch) {
      const end = Math.min(first + batch, variableCount);
      for (let i = first; i < end; i++) fixer.heap.insert(i, fixer.gainOf(i));
      yield HEAP_WORK * (end - first);
    }
    return fixer;
  }

  fixNext(): number {
    const chosen = this.expectation.betterLiteral(this.heap.pop());
    this.work += 4 * HEAP_WORK;
    this.settle(chosen, true);
    this.settle(negate(chosen), false);
    return chosen;
  }

  private gainOf(variable: number): number {
    const advantage = this.advantages[variable];
    const better = literalOf(variable, advantage < 0);
    return Math.abs(advantage) * this.expectation.falseChances[better];
  }

  private enter(clause: number): void {
    const { formula } = this.expectation;
    const cost = this.expectation.cost(clause);
    const exposedCost = this.expectation.exposedCost(clause);
    const start = formula.starts[clause];
    const end = formula.starts[clause + 1];
    for (let i = start; i < end; i++) this.credit(formula.literals[i], cost, exposedCost);
    if (end - start <= LONG) return;
    const literals = clauseAt(formula, clause);
    this.longClauses.set(clause, { literals, cost, exposedCost, fixedSince: 0 });
  }

  /** Adds a clause's part in the advantage of one of its literals, or a change in that part. */
  private credit(literal: number, cost: number, exposedCost: number): void {
    const chance = this.expectation.falseChances[literal];
    const part = chance === 0 ? exposedCost : cost / chance;
    this.advantages[variableOf(literal)] += isNegated(literal) ? -part : part;
  }

  private settle(literal: number, isTrue: boolean): void {
    const { expectation } = this;
    const { starts, literals } = expectation.formula;
    const { starts: firsts, clauses } = expectation.occurrences;
    const end = firsts[literal + 1];
    for (let i = firsts[literal]; i < end; i++) {
      const clause = clauses[i];
      if (expectation.isSatisfied(clause)) continue;
      const costBefore = expectation.cost(clause);
      const exposedBefore = expectation.exposedCost(clause);
      if (isTrue) expectation.satisfy(clause);
      else expectation.falsify(clause, literal);
      const costChange = expectation.cost(clause) - costBefore;
      const exposedChange = expectation.exposedCost(clause) - exposedBefore;
      if (starts[clause + 1] - starts[clause] > LONG) this.tellWhenDue(clause);
      else this.tell(literals, starts[clause], starts[clause + 1], costChange, exposedChange);
    }
    this.work += VISIT_WORK * (end - firsts[literal]);
  }

  private tell(
    literals: Int32Array,
    start: number,
    end: number,
    costChange: number,
    exposedChange: number,
  ): void {
    if (costChange === 0 && exposedChange === 0) return;
    for (let i = start; i < end; i++) {
      const variable = variableOf(literals[i]);
      if (!this.heap.has(variable)) continue;
      this.credit(literals[i], costChange, exposedChange);
      this.heap.update(variable, this.gainOf(variable));
    }
    this.work += HEAP_WORK * (end - start);
  }

  private tellWhenDue(clause: number): void {
    const told = this.longClauses.get(clause) as LongClause;
    const cost = this.expectation.cost(clause);
    const exposedCost = this.expectation.exposedCost(clause);
    const isSameKind = cost > 0 === told.cost > 0 && exposedCost > 0 === told.exposedCost > 0;
    told.fixedSince++;
    if (isSameKind && (cost + exposedCost === 0 || told.fixedSince * LONG < told.literals.length)) {
      return;
    }
    this.work += told.literals.length;
    const literals = told.literals.filter((literal) => this.heap.has(variableOf(literal)));
    this.tell(literals, 0, literals.length, cost - told.cost, exposedCost - told.exposedCost);
    Object.assign(told, { literals, cost, exposedCost, fixedSince: 0 });
  }
}
