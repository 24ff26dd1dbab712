import { negate, satisfyingValue, variableOf } from '@pincer/core';
import type { SatSolver } from '@pincer/sat';
import type { Domains } from './domains.js';
import type { Shifted } from './engine.js';
import { NONE } from './integer-trail.js';
import { type Brancher, type Integer, minus } from './propagator.js';

/** A literal to decide true where the solution to follow has both active, and starts `first` first. */
interface Order {
  readonly literal: number;
  readonly first: { readonly start: Shifted; readonly active: number };
  readonly second: Order['first'];
}

/** A domain up to this wide is tried value by value. */
const NARROW = 8;

/** Decisions beyond the solver's own: those of a brancher, and splits of the integers left open. */
export class Branching {
  brancher: Brancher | undefined;
  /** The integers to fix once every literal has a value, each as low as it can be. */
  order: Integer[] = [];
  /** By integer: the value of a solution, with which its literals are decided to agree. */
  readonly targets: (number | undefined)[] = [];
  /** Whether it has been given a solution to follow. */
  isGuided = false;
  readonly orders: Order[] = [];
  /** The integers of `order` before this index are fixed. */
  private cursor = 0;
  private planned = NONE;

  constructor(
    private readonly domains: Domains,
    private readonly solver: SatSolver,
  ) {}

  backtrack(): void {
    this.cursor = 0;
    this.planned = NONE;
  }

  /** Whether every integer is fixed. If not, it makes the literal of the next decision. */
  check(): boolean {
    const { domains, order } = this;
    const start = this.cursor;
    const isFixed = (integer: Integer): boolean =>
      domains.lower(integer) === domains.upper(integer);
    while (this.cursor < order.length && isFixed(order[this.cursor])) this.cursor++;
    this.solver.meter.add(this.cursor - start);
    if (this.cursor === order.length) return true;
    this.planned = this.brancher?.decide(undefined) ?? this.split(order[this.cursor]);
    return false;
  }

  decide(proposal: number): number {
    const { planned, domains } = this;
    this.planned = NONE;
    if (planned !== NONE && domains.trail.values[planned] === 0) return planned;
    const guided = this.follow(proposal);
    return this.brancher?.decide(guided) ?? guided;
  }

  /** Moves these integers to the end of the order. A negated one is then fixed as high as it can be. */
  fixLast(integers: readonly Integer[]): void {
    const moved = new Set(integers.map((integer) => integer >> 1));
    this.order = this.order.filter((integer) => !moved.has(integer >> 1)).concat(integers);
    this.cursor = 0;
  }

  setTarget(integer: Integer, value: number | undefined): void {
    while (this.targets.length <= (integer | 1)) this.targets.push(undefined);
    this.targets[integer] = value;
    this.targets[minus(integer)] = value === undefined ? undefined : -value;
  }

  /** Call it once the targets are those of a solution, with the values of its columns. */
  guideOrders(values: Float64Array): void {
    const { domains, solver, targets } = this;
    const targetOf = ({ integer, offset }: Shifted): number =>
      (targets[integer] ?? domains.lower(integer)) + offset;
    const mayHold = (literal: number): boolean =>
      values[variableOf(literal)] !== satisfyingValue(negate(literal));
    for (const { literal, first, second } of this.orders) {
      const isOrdered = targetOf(first.start) < targetOf(second.start);
      const holds = isOrdered && mayHold(first.active) && mayHold(second.active);
      solver.prefer(holds ? literal : negate(literal));
    }
    solver.meter.add(4 * this.orders.length);
    this.isGuided = true;
  }

  private follow(literal: number): number {
    const { literals } = this.domains;
    const integer = literals.integerOf(literal);
    const target = integer === NONE ? undefined : this.targets[integer];
    return target === undefined || target >= literals.boundOf(literal) ? literal : negate(literal);
  }

  /** A literal at the lower bound shows that the value below it failed. Halving then ends a crawl. */
  split(integer: Integer, isGreedy = false): number {
    const { domains } = this;
    const { literals } = domains;
    const lower = domains.lower(integer);
    const width = domains.upper(integer) - lower;
    const below = literals.strongestUpTo(integer, lower);
    const isCrawling =
      !isGreedy && width > NARROW && below !== NONE && literals.boundOf(below) === lower;
    return literals.atMost(integer, isCrawling ? lower + Math.floor(width / 2) : lower);
  }
}
