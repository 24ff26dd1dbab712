import {
  ALWAYS,
  type Assignment,
  literalOf,
  type Meter,
  type Operand,
  writeColumns,
} from '@pincer/core';
import { SatSolver, type SolverOptions } from '@pincer/sat';
import { Choices } from '../at-most-one/choices.js';
import { AtMostOnePropagator } from '../at-most-one/propagator.js';
import { LinearPropagator } from '../linear/propagator.js';
import { RowBuilder } from '../linear/row-builder.js';
import { Branching } from './branching.js';
import { type Audit, Domains } from './domains.js';
import { EagerLiterals } from './eager-literals.js';
import { NONE } from './integer-trail.js';
import type { Literals } from './literals.js';
import { type Integer, minus, type Propagator } from './propagator.js';
import { Scheduler } from './scheduler.js';

export interface EngineOptions extends SolverOptions {
  /** An integer has a literal for each bound once its range is this small. */
  readonly eagerRange?: number;
  /** Sees every inference with its reason. It is for tests. */
  readonly audit?: Audit;
}

/** The value of an integer plus `offset`. */
export interface Shifted {
  readonly integer: Integer;
  readonly offset: number;
}

/** Registers the changes that wake one propagator. The tag is for its `notify`. */
export interface Watcher {
  /** Wakes it when the literal becomes true. */
  onTrue(literal: number, tag?: number): void;
  onLower(integer: Integer, tag?: number): void;
  onUpper(integer: Integer, tag?: number): void;
}

const EAGER_RANGE = 48;

/**
 * A SAT solver with integers and propagators (Ohrimenko, Stuckey and Codish, "Propagation via Lazy
 * Clause Generation"). A Boolean column is the solver's variable of the same number.
 */
export class Engine {
  readonly solver: SatSolver;
  readonly meter: Meter;
  readonly domains: Domains;
  readonly literals: Literals;
  readonly branching: Branching;
  /** States linear constraints: `engine.row.addInteger(x, 2).addLiteral(a, 3).atMost(7)`. */
  readonly row: RowBuilder;
  readonly choices: Choices;
  readonly eager: EagerLiterals;
  private readonly scheduler: Scheduler;
  /** The integer of each column, or `NONE`. */
  private columns: Int32Array;
  private readonly zero: Integer;

  /** It starts with no constraints. `loadEngine` adds those of a formula. */
  constructor(
    public ranges: Float64Array,
    { audit, eagerRange = EAGER_RANGE, ...options }: EngineOptions = {},
  ) {
    this.solver = new SatSolver(ranges.length, 'alternating', options);
    this.meter = this.solver.meter;
    this.columns = new Int32Array(ranges.length).fill(NONE);
    const trail = this.solver.connect({
      propagate: (conflict) => this.scheduler.propagate(conflict),
      explain: (literal, clause) => this.domains.explain(literal, clause),
      backtrack: (trailSize) => {
        this.scheduler.backtrack(trailSize);
        this.branching.backtrack();
      },
      check: () => this.branching.check(),
      decide: (proposal) => this.branching.decide(proposal),
    });
    const propagators: Propagator[] = [];
    this.domains = new Domains(this.solver, trail, propagators, audit);
    this.literals = this.domains.literals;
    this.scheduler = new Scheduler(this.domains, propagators, this.meter);
    this.branching = new Branching(this.domains, this.solver);
    const atMostOnes = new AtMostOnePropagator(this.domains, this.meter);
    const linear = new LinearPropagator(this.domains, this.meter);
    this.scheduler.addReader(atMostOnes);
    this.scheduler.addReader(linear);
    this.row = new RowBuilder(this.solver, this.domains, linear, atMostOnes);
    this.choices = new Choices(this.solver, this.domains, ranges);
    this.eager = new EagerLiterals(this.solver, this.domains, eagerRange);
    this.zero = this.addInteger(0, 0);
  }

  /** Makes a variable for each further column. The solver's own, before them, get the range 0. */
  appendColumns(added: Float64Array): void {
    const { solver, ranges, columns } = this;
    const first = solver.variableCount;
    for (let i = 0; i < added.length; i++) solver.addVariable();
    this.ranges = new Float64Array(solver.variableCount);
    this.ranges.set(ranges);
    this.ranges.set(added, first);
    this.columns = new Int32Array(solver.variableCount).fill(NONE);
    this.columns.set(columns);
    this.choices.widen(this.ranges);
    this.meter.add(solver.variableCount >> 2);
  }

  /** Search fixes it, as low as it can be. */
  addInteger(lower: number, upper: number): Integer {
    const integer = this.domains.integers.addInteger(lower, upper);
    if (lower === upper) return integer;
    this.branching.order.push(integer);
    this.eager.request(integer);
    return integer;
  }

  /** Even a Boolean column becomes an integer, when it is first asked for. */
  integerOf(column: number): Integer {
    if (this.columns[column] !== NONE) return this.columns[column];
    if (this.ranges[column] > 1) {
      this.columns[column] = this.addInteger(0, this.ranges[column]);
      return this.columns[column];
    }
    const { integers, trail } = this.domains;
    trail.backtrack(0);
    const literal = literalOf(column);
    const value = trail.values[literal];
    this.columns[column] = integers.addInteger(value > 0 ? 1 : 0, value < 0 ? 0 : 1);
    if (value === 0) this.literals.link(this.columns[column], 1, literal);
    return this.columns[column];
  }

  operand({ column, offset }: Operand): Shifted {
    return { integer: column < 0 ? this.zero : this.integerOf(column), offset };
  }

  /** A formula's guard or presence as a literal, since it may be `ALWAYS`. */
  condition(literal: number): number {
    return literal === ALWAYS ? this.literals.truth : literal;
  }

  /** Call it between searches, not during one. */
  addPropagator(propagator: Propagator): Watcher {
    const { literalWatches, boundWatches } = this.scheduler;
    this.domains.trail.backtrack(0);
    const index = this.scheduler.add(propagator);
    return {
      onTrue: (literal, tag = 0) => literalWatches.add(literal, index, tag),
      onLower: (integer, tag = 0) => boundWatches.add(integer, index, tag),
      onUpper: (integer, tag = 0) => boundWatches.add(minus(integer), index, tag),
    };
  }

  /** After `satisfiable`: the value of each column. */
  readValues(values: Float64Array = new Float64Array(this.ranges.length)): Float64Array {
    const { ranges, columns, domains } = this;
    for (let column = 0; column < ranges.length; column++) {
      if (ranges[column] > 1) values[column] = domains.lower(columns[column]);
      else values[column] = domains.isTrue(literalOf(column)) ? 1 : 0;
    }
    this.meter.add(ranges.length);
    return values;
  }

  /** After `satisfiable`: the solution, with its integers in digits. */
  readModel(assignment: Assignment = new Uint8Array(this.ranges.length)): Assignment {
    return writeColumns(this.ranges, this.readValues(), assignment);
  }

  /** Has decisions agree with these values of the columns, in place of any earlier preferences. */
  preferValues(values: Float64Array): void {
    const { ranges, columns } = this;
    this.solver.clearPreferences();
    for (let column = 0; column < ranges.length; column++) {
      if (ranges[column] > 1) this.branching.setTarget(columns[column], values[column]);
      else this.solver.prefer(literalOf(column, values[column] === 0));
    }
    this.branching.guideOrders(values);
    this.meter.add(2 * ranges.length);
  }
}
