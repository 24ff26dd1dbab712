import { isNegated, literalOf, variableOf } from '@pincer/core';
import type { Engine, Shifted } from '../engine/engine.js';

/** A row whose terms may name one variable twice, as the operands of a global constraint can. */
export class Sum {
  private readonly variables = new Map<number, number>();
  private readonly integers = new Map<number, number>();
  private constant = 0;

  constructor(private readonly engine: Engine) {}

  addLiteral(literal: number, weight: number): this {
    const variable = variableOf(literal);
    if (isNegated(literal)) this.constant += weight;
    const signed = isNegated(literal) ? -weight : weight;
    this.variables.set(variable, (this.variables.get(variable) ?? 0) + signed);
    return this;
  }

  add({ integer, offset }: Shifted, weight: number): this {
    this.constant += weight * offset;
    this.integers.set(integer, (this.integers.get(integer) ?? 0) + weight);
    return this;
  }

  atMost(bound: number, guard?: number): this {
    return this.post(1, bound, guard);
  }

  atLeast(bound: number, guard?: number): this {
    return this.post(-1, bound, guard);
  }

  private post(sign: 1 | -1, bound: number, guard: number | undefined): this {
    const { row, meter } = this.engine;
    for (const [variable, weight] of this.variables)
      row.addLiteral(literalOf(variable), sign * weight);
    for (const [integer, weight] of this.integers) row.addInteger(integer, sign * weight);
    meter.add(10 + 5 * this.variables.size);
    row.atMost(sign * (bound - this.constant), guard);
    return this;
  }
}
