import {
  type Assignment,
  isTrue,
  literalOf,
  type Meter,
  negate,
  resized,
  signOf,
  type Task,
  variableOf,
} from '@pincer/core';
import { SatSolver } from '@pincer/sat';

export interface SoftClause {
  readonly literals: readonly number[];
  /** It implies the clause. A unit clause is its own selector. */
  readonly selector: number;
  weight: bigint;
}

/** Values for the solver's first variables, which keep the first `checked` hard clauses. */
export interface Model {
  values: Assignment;
  checked: number;
}

/**
 * The user's clauses, in one SAT solver that lasts. The user may bring up a new variable at any
 * time, among the solver's own, so each gets a number of the solver's when it is first seen.
 */
export class ClauseBase {
  readonly solver = new SatSolver();
  readonly meter: Meter = this.solver.meter;
  readonly softs: SoftClause[] = [];
  private readonly hard: (readonly number[])[] = [];
  private readonly variables = new Map<number, number>();
  private readonly names = new Map<number, number>();
  private variableCount = 0;
  private loadedHard = 0;
  private loadedSofts = 0;

  /** Makes a model list the variables up to this one, even if no clause names them. */
  declare(variable: number): void {
    this.variableCount = Math.max(this.variableCount, variable);
  }

  /** The solver's literal for a DIMACS one. */
  literalOf(signed: number): number {
    const name = Math.abs(signed);
    let variable = this.variables.get(name);
    if (variable === undefined) {
      variable = this.solver.addVariable();
      this.variables.set(name, variable);
      this.names.set(variable, name);
      this.declare(name);
    }
    return literalOf(variable, signed < 0);
  }

  signedOf(literal: number): number {
    return signOf(literal) * (this.names.get(variableOf(literal)) as number);
  }

  newLiteral(): number {
    return literalOf(this.solver.addVariable());
  }

  addHard(literals: readonly number[]): void {
    this.hard.push(literals);
  }

  addSoft(literals: readonly number[], weight: bigint): number {
    const selector = literals.length === 1 ? literals[0] : negate(this.newLiteral());
    this.solver.freeze(selector);
    return this.softs.push({ literals, selector, weight }) - 1;
  }

  /** Hands the solver the clauses that were added since the last call. */
  *load(): Task {
    const { solver, meter, hard, softs } = this;
    while (this.loadedHard < hard.length) {
      solver.addClause(hard[this.loadedHard++]);
      if (meter.add(1)) yield meter.take();
    }
    while (this.loadedSofts < softs.length) {
      const { literals, selector } = softs[this.loadedSofts++];
      if (literals.length !== 1) solver.addClause([...literals, negate(selector)]);
      if (meter.add(30)) yield meter.take();
    }
  }

  /** Runs a task with a new literal to assume, and then voids the clauses that were put under it. */
  *withActivation(task: (active: number) => Task): Task {
    const active = this.newLiteral();
    try {
      yield* task(active);
    } finally {
      this.addHard([negate(active)]);
    }
  }

  /** The model of the solver's last call. */
  readModel(): Model {
    const values = this.solver.readModel(new Uint8Array(this.solver.variableCount));
    return { values, checked: this.hard.length };
  }

  /** Extends an earlier model to the new variables, and says if it keeps the new hard clauses. */
  update(model: Model): boolean {
    model.values = resized(model.values, this.solver.variableCount);
    this.meter.add(model.values.length >> 5);
    for (; model.checked < this.hard.length; model.checked++) {
      if (!this.holds(this.hard[model.checked], model)) return false;
    }
    return true;
  }

  holds(clause: readonly number[], { values }: Model): boolean {
    let i = 0;
    while (i < clause.length && !isTrue(values, clause[i])) i++;
    this.meter.add(i + 1);
    return i < clause.length;
  }

  /** The numbers of the soft clauses that count. One of weight 0 does not. */
  weighted(): number[] {
    this.meter.add(this.softs.length);
    return [...this.softs.keys()].filter((id) => this.softs[id].weight > 0n);
  }

  brokenBy(model: Model): number[] {
    return this.weighted().filter((id) => !this.holds(this.softs[id].literals, model));
  }

  costOf(model: Model): bigint {
    let cost = 0n;
    for (const { literals, weight } of this.softs) if (!this.holds(literals, model)) cost += weight;
    return cost;
  }

  variableNames(): number[] {
    return Array.from({ length: this.variableCount }, (_, i) => i + 1);
  }

  /** One DIMACS literal for each of the user's variables. Those never named are false. */
  toDimacs({ values }: Model): number[] {
    const signed = this.variableNames().map((name) => -name);
    this.meter.add(signed.length);
    for (const [name, variable] of this.variables) if (values[variable]) signed[name - 1] = name;
    return signed;
  }
}
