import { literalOf, negate, type Task } from '@pincer/core';
import { type ClauseSink, Totalizer } from '@pincer/sat';
import { addWeight, type Softs } from '../sat-based/oracle.js';
import type { ClauseBase } from './clause-base.js';

/** Where all its conditions hold, one of a core's literals is false. */
export interface Core {
  readonly literals: readonly number[];
  /** The assumptions that its refutation used. */
  readonly conditions: readonly number[];
  /** It is paid once for each false literal: once in the bound, and then once for each output. */
  price: bigint;
  /** Output i is a soft literal that allows i + 1 false literals. They are made as needed. */
  readonly outputs: number[];
  totalizer?: Totalizer;
  /** Every literal that the totalizer has made. */
  readonly digits: number[];
}

/**
 * The cores of the OLL algorithm, kept from call to call. That a core exists does not depend on
 * any weight, and stays true as hard clauses are added. Only its price does.
 *
 * A core takes its price from each of its literals, and gives it to `bound` and to each of its
 * outputs, which later cores may hold. Take any prices that leave no weight negative, with 0 for a
 * core whose conditions are not assumed. Then every solution extends to a model in which `bound`
 * plus the weight of the false `softs` is at most its cost.
 */
export class PricedCores {
  bound = 0n;
  /** The weight that each soft literal has left. */
  readonly softs: Softs = new Map();
  /** In the order found, so a core comes after those whose outputs it holds. */
  private cores: Core[] = [];

  constructor(private readonly base: ClauseBase) {}

  /** Prices every core for the present weights and assumptions, and drops those left with none. */
  *reprice(assumed: ReadonlySet<number>): Task {
    const { softs } = this;
    const { meter } = this.base;
    softs.clear();
    this.bound = 0n;
    for (const { selector, weight } of this.base.softs) {
      if (weight > 0n) addWeight(softs, selector, weight);
      if (meter.add(4)) yield meter.take();
    }
    // Old prices come first, so that a small change of weights changes few of them.
    const valid: Core[] = [];
    for (const core of this.cores) {
      const { price, conditions } = core;
      core.price = 0n;
      if (conditions.every((literal) => assumed.has(literal))) {
        valid.push(core);
        if (price > 0n) this.raisePrice(core, price);
      }
      if (meter.add(2 + conditions.length)) yield meter.take();
    }
    for (const core of valid) {
      this.raisePrice(core);
      if (meter.add(1)) yield meter.take();
    }
    // The outputs of a core with no price weigh nothing, so any core that holds one goes too.
    this.drop(({ price }) => price === 0n);
  }

  /** Drops every core. `reprice` must follow. */
  clear(): void {
    this.drop(() => true);
  }

  /** Stores a core, and gives it the highest price that its literals can pay. */
  add(literals: readonly number[], conditions: readonly number[]): Core {
    const core: Core = {
      literals,
      conditions,
      price: 0n,
      outputs: [],
      digits: [],
    };
    this.base.solver.addClause([...conditions, ...literals].map(negate));
    this.base.meter.add(200 + 50 * literals.length);
    this.cores.push(core);
    this.raisePrice(core);
    return core;
  }

  /**
   * Pays for a group of which at most one literal is true, by a chain of cores of two literals, so
   * that it is repriced like any others. Returns a soft literal that implies one of the group.
   */
  addAtMostOne(group: readonly number[]): number {
    return group.reduce((any, literal) => this.relax(this.add([any, literal], [])) as number);
  }

  /** The cores that could have more false literals than their outputs now charge for in full. */
  unrelaxed(): Core[] {
    this.base.meter.add(this.cores.length);
    return this.cores.filter(({ literals, price, outputs }) => {
      if (outputs.length === literals.length - 1) return false;
      return outputs.length === 0 || this.softs.get(outputs[outputs.length - 1]) !== price;
    });
  }

  /** Makes the core's next output soft, and returns it, unless it has them all. */
  relax(core: Core): number | undefined {
    core.totalizer ??= new Totalizer(this.sinkFor(core), core.literals.map(negate));
    const exceeded = core.totalizer.exceeds(core.outputs.length + 1);
    if (exceeded === undefined) return undefined;
    core.outputs.push(negate(exceeded));
    addWeight(this.softs, negate(exceeded), core.price);
    return negate(exceeded);
  }

  /**
   * Setting a totalizer's digits true satisfies all its clauses and loses no solution. Left free,
   * they would have to be assigned in every later model, which soon doubles the work.
   */
  private drop(isDropped: (core: Core) => boolean): void {
    const { solver, meter } = this.base;
    for (const { digits } of this.cores.filter(isDropped)) {
      for (const digit of digits) solver.addClause([digit]);
    }
    meter.add(this.cores.length);
    this.cores = this.cores.filter((core) => !isDropped(core));
  }

  private sinkFor({ digits }: Core): ClauseSink {
    const { solver } = this.base;
    return {
      addClause: (clause) => solver.addClause(clause),
      addVariable() {
        const variable = solver.addVariable();
        digits.push(literalOf(variable));
        return variable;
      },
    };
  }

  /** Weight splitting: takes the least weight that the core's literals have left, up to `most`. */
  private raisePrice(core: Core, most?: bigint): void {
    const { softs } = this;
    const { meter } = this.base;
    let step = most ?? softs.get(core.literals[0]) ?? 0n;
    for (const literal of core.literals) {
      const weight = softs.get(literal);
      meter.add(2);
      if (weight === undefined) return;
      if (weight < step) step = weight;
    }
    for (const literal of core.literals) addWeight(softs, literal, -step);
    for (const output of core.outputs) addWeight(softs, output, step);
    meter.add(4 * (core.literals.length + core.outputs.length));
    core.price += step;
    this.bound += step;
  }
}
