import {
  clauseAt,
  eachClause,
  literalOf,
  Meter,
  negate,
  satisfyingValue,
  type Task,
  variableOf,
} from '@pincer/core';
import { eachIndex } from '../each-index.js';
import { type Expectation, VISIT_WORK } from './expectation.js';
import type { Fixer } from './fixing.js';
import { GainHeap } from './gain-heap.js';

/**
 * Telling all k variables of a clause about each fixed one would take k² steps. So a clause with
 * more free literals than this tells them only when one in `LONG` of them has been fixed, or when
 * its cost appears or vanishes. Only the order of fixing can lag: each value is chosen afresh.
 */
const LONG = 128;
const HEAP_WORK = 6;
const BATCH = 64;

/** A variable's record: its fields lie side by side, since they are read together at random. */
const RECORD = 4;
/** How much less the expected cost is with the variable true than with it false. */
const ADVANTAGE = 0;
/** Its gain in the heap. A gain that falls is put right only once it comes to the top. */
const LISTED_GAIN = 1;
const FIXED = -1;
/** The chances that its positive and its negative literal are false. */
const POSITIVE_CHANCE = 2;
const NEGATIVE_CHANCE = 3;

interface LongClause {
  /** The literals that were free when it last told them, and the costs that it told. */
  literals: Int32Array;
  cost: number;
  exposedCost: number;
  fixedSince: number;
}

/** Always fixes the variable that lowers the expected cost the most. */
export class GreedyFixer implements Fixer {
  readonly meter = new Meter();
  private readonly records: Float64Array;
  private readonly heap: GainHeap;
  private readonly queued = new Int32Array(BATCH);
  private readonly ahead = new Float64Array(BATCH);
  private readonly longClauses = new Map<number, LongClause>();

  private constructor(private readonly expectation: Expectation) {
    const { formula, falseChances } = expectation;
    this.heap = new GainHeap(formula.variableCount);
    this.records = new Float64Array(RECORD * formula.variableCount);
    for (let i = 0; i < formula.variableCount; i++) {
      this.records[RECORD * i + POSITIVE_CHANCE] = falseChances[literalOf(i)];
      this.records[RECORD * i + NEGATIVE_CHANCE] = falseChances[literalOf(i, true)];
    }
  }

  static *of(expectation: Expectation): Task<GreedyFixer> {
    const fixer = new GreedyFixer(expectation);
    const { variableCount } = expectation.formula;
    yield* eachClause(expectation.formula, (clause) => fixer.enter(clause));
    yield* eachIndex(variableCount, HEAP_WORK, (i) => fixer.heap.insert(i, fixer.relist(i)));
    return fixer;
  }

  fixNext(): number {
    const { heap, records } = this;
    while (this.gainOf(heap.top) < records[RECORD * heap.top + LISTED_GAIN]) {
      heap.lowerTop(this.relist(heap.top));
      this.meter.add(4 * HEAP_WORK);
    }
    const variable = heap.top;
    heap.removeTop();
    records[RECORD * variable + LISTED_GAIN] = FIXED;
    this.meter.add(4 * HEAP_WORK);
    const chosen = this.expectation.betterLiteral(variable);
    this.settle(chosen, true);
    this.settle(negate(chosen), false);
    return chosen;
  }

  private gainOf(variable: number): number {
    const { records } = this;
    const at = RECORD * variable;
    const advantage = records[at + ADVANTAGE];
    return Math.abs(advantage) * records[at + POSITIVE_CHANCE + Number(advantage < 0)];
  }

  private relist(variable: number): number {
    const gain = this.gainOf(variable);
    this.records[RECORD * variable + LISTED_GAIN] = gain;
    return gain;
  }

  private isFree(variable: number): boolean {
    return this.records[RECORD * variable + LISTED_GAIN] !== FIXED;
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
    const at = RECORD * variableOf(literal);
    // The sign is computed, not branched on: it is as good as random.
    const negated = 1 - satisfyingValue(literal);
    const chance = this.records[at + POSITIVE_CHANCE + negated];
    const part = chance === 0 ? exposedCost : cost / chance;
    this.records[at + ADVANTAGE] += (1 - 2 * negated) * part;
  }

  /**
   * Updates the clauses of a literal that was just fixed. Most of the time would go in waiting for
   * memory, so short loops first read what the updates need: there the waits overlap.
   */
  private settle(literal: number, isTrue: boolean): void {
    const { expectation, queued, ahead, records } = this;
    const { starts, literals } = expectation.formula;
    const { starts: firsts, clauses } = expectation.occurrences;
    const end = firsts[literal + 1];
    for (let first = firsts[literal]; first < end; first += BATCH) {
      let count = 0;
      for (let i = first; i < end && i < first + BATCH; i++) {
        queued[count] = clauses[i];
        count += Number(!expectation.isSatisfied(clauses[i]));
      }
      for (let i = 0; i < count; i++) ahead[i] = literals[starts[queued[i]]];
      for (let i = 0; i < count; i++) {
        const stop = Math.min(starts[queued[i] + 1], starts[queued[i]] + LONG);
        for (let j = starts[queued[i]]; j < stop; j++) {
          ahead[i] = records[RECORD * variableOf(literals[j])];
        }
      }
      for (let i = 0; i < count; i++) this.update(queued[i], literal, isTrue);
    }
    this.meter.add(VISIT_WORK * (end - firsts[literal]));
  }

  private update(clause: number, literal: number, isTrue: boolean): void {
    const { expectation } = this;
    const { starts, literals } = expectation.formula;
    const costBefore = expectation.cost(clause);
    const exposedBefore = expectation.exposedCost(clause);
    if (isTrue) expectation.satisfy(clause);
    else expectation.falsify(clause, literal);
    const costChange = expectation.cost(clause) - costBefore;
    const exposedChange = expectation.exposedCost(clause) - exposedBefore;
    if (starts[clause + 1] - starts[clause] > LONG) this.tellWhenDue(clause);
    else this.tell(literals, starts[clause], starts[clause + 1], costChange, exposedChange);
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
      if (!this.isFree(variable)) continue;
      this.credit(literals[i], costChange, exposedChange);
      if (this.gainOf(variable) <= this.records[RECORD * variable + LISTED_GAIN]) continue;
      this.heap.raise(variable, this.relist(variable));
    }
    this.meter.add(HEAP_WORK * (end - start));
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
    this.meter.add(told.literals.length);
    const literals = told.literals.filter((literal) => this.isFree(variableOf(literal)));
    this.tell(literals, 0, literals.length, cost - told.cost, exposedCost - told.exposedCost);
    Object.assign(told, { literals, cost, exposedCost, fixedSince: 0 });
  }
}
