import { negate } from '@pincer/core';
import { IntStack, type SatSolver } from '@pincer/sat';
import type { AtMostOnePropagator } from '../at-most-one/propagator.js';
import type { Domains } from '../engine/domains.js';
import { type Integer, minus } from '../engine/propagator.js';
import { listCovers } from './covers.js';
import type { LinearPropagator } from './propagator.js';
import { Terms } from './terms.js';

/** A row is faster as clauses when they take no more literals than this. */
const CLAUSE_LITERALS_PER_TERM = 4;

/**
 * Collects the terms of one row, and states it in the cheapest form that propagates it fully: as
 * clauses, an at-most-one or a linear row. Use it between searches. Weights are whole and of either
 * sign, no variable comes twice, and Σ |weight|·|value| stays within 2^53.
 */
export class RowBuilder {
  private readonly literals = new Terms();
  private readonly integers = new Terms();
  /** The part of the sum that the terms do not hold, and the least of the integer terms. */
  private constant = 0;
  private least = 0;
  private readonly covers = new IntStack();
  private readonly clause = new IntStack();

  constructor(
    private readonly solver: SatSolver,
    private readonly domains: Domains,
    private readonly linear: LinearPropagator,
    private readonly atMostOnes: AtMostOnePropagator,
  ) {}

  addLiteral(literal: number, weight: number): this {
    const { trail } = this.domains;
    if (trail.level > 0) trail.backtrack(0);
    const value = trail.values[literal];
    // w·x = w + (−w)·¬x
    if (value > 0 || (value === 0 && weight < 0)) this.constant += weight;
    if (value === 0 && weight > 0) this.literals.add(literal, weight, weight);
    if (value === 0 && weight < 0) this.literals.add(negate(literal), -weight, -weight);
    this.solver.meter.add(1);
    return this;
  }

  addInteger(integer: Integer, weight: number): this {
    if (weight < 0) return this.addInteger(minus(integer), -weight);
    const { domains } = this;
    domains.trail.backtrack(0);
    const lower = domains.lower(integer);
    const span = weight * (domains.upper(integer) - lower);
    if (span > 0) this.integers.add(integer, weight, span);
    if (span > 0) this.least += weight * lower;
    else this.constant += weight * lower;
    this.solver.meter.add(2);
    return this;
  }

  /** States that the sum is at most `bound` wherever the guard is true, and begins a new row. */
  atMost(bound: number, guard: number = this.domains.literals.truth): void {
    const { literals, integers, domains } = this;
    domains.trail.backtrack(0);
    const slack = bound - this.constant - this.least;
    if (slack < 0) this.solver.addClause([negate(guard)]);
    else if (slack < literals.totalSpan + integers.totalSpan && !domains.isFalse(guard)) {
      literals.sort();
      integers.sort();
      this.solver.meter.add(20 + 12 * (literals.size + integers.size));
      const isStated =
        integers.size === 0 ? this.addBoolean(slack, guard) : this.addBounds(slack, guard);
      if (!isStated) this.linear.add(literals, integers, slack + this.least, slack, guard);
    }
    literals.clear();
    integers.clear();
    this.constant = this.least = 0;
  }

  private addBoolean(slack: number, guard: number): boolean {
    const { covers, clause } = this;
    const { keys, weights, size } = this.literals;
    if (listCovers(this.literals, slack, CLAUSE_LITERALS_PER_TERM * size, covers)) {
      for (let start = 0; start < covers.size; start += covers.items[start] + 1) {
        clause.size = 0;
        clause.push(negate(guard));
        for (let i = covers.items[start]; i > 0; i--) clause.push(negate(covers.items[start + i]));
        this.solver.addClause(clause.items, 0, clause.size);
      }
      return true;
    }
    const isAtMostOne = weights[0] <= slack && weights[size - 1] + weights[size - 2] > slack;
    if (!isAtMostOne || !this.domains.isTrue(guard)) return false;
    this.atMostOnes.add(keys, size);
    return true;
  }

  /** One integer with at most one literal beside it has a bound for each value of that literal. */
  private addBounds(slack: number, guard: number): boolean {
    const { literals, integers, domains, solver } = this;
    if (integers.size > 1 || literals.size > 1) return false;
    const integer = integers.keys[0];
    const lower = domains.lower(integer);
    const within = (room: number): number =>
      domains.literals.atMost(integer, lower + Math.floor(room / integers.weights[0]));
    solver.addClause([negate(guard), within(slack)]);
    if (literals.size === 0) return true;
    solver.addClause([
      negate(guard),
      negate(literals.keys[0]),
      within(slack - literals.weights[0]),
    ]);
    return true;
  }
}
