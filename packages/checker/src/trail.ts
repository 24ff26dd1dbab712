import type { Constraint } from './constraint.js';
import { negate, variableOf } from './variables.js';

/** Stands for the negated goal of a step, wherever a constraint's id could. */
export const NEGATED_GOAL = 0;
export const NO_CONFLICT = -1;

export function enlarged<Items extends Int8Array | Int32Array>(items: Items, size: number): Items {
  if (size <= items.length) return items;
  const larger = new (items.constructor as new (size: number) => Items)(2 * size);
  larger.set(items);
  return larger;
}

/** A partial assignment, in the order in which it was made. */
export class Trail {
  /** By literal: 1 if true, −1 if false, and 0 if open. */
  values: Int8Array = new Int8Array(0);
  /** By variable: the id of the constraint that forced it. */
  reasons: Int32Array = new Int32Array(0);
  literals: Int32Array = new Int32Array(0);
  size = 0;

  reserve(variableCount: number): void {
    this.values = enlarged(this.values, 2 * variableCount);
    this.reasons = enlarged(this.reasons, variableCount);
    this.literals = enlarged(this.literals, variableCount);
  }

  /** The literal must be open. */
  assign(literal: number, reason: number): void {
    this.values[literal] = 1;
    this.values[negate(literal)] = -1;
    this.reasons[variableOf(literal)] = reason;
    this.literals[this.size++] = literal;
  }

  backtrack(size: number): void {
    while (this.size > size) {
      const literal = this.literals[--this.size];
      this.values[literal] = 0;
      this.values[negate(literal)] = 0;
    }
  }

  /**
   * The slack is by how much the literals that are not false exceed the degree. Below 0 that is a
   * conflict, and the result is false. Otherwise each coefficient above it forces its literal.
   */
  propagate({ literals, coefficients, degree }: Constraint, id: number): boolean {
    const { values } = this;
    let slack = -degree;
    for (let i = 0; i < literals.length; i++) {
      if (values[literals[i]] >= 0) slack += coefficients[i];
    }
    if (slack < 0n) return false;
    for (let i = 0; i < literals.length; i++) {
      if (values[literals[i]] === 0 && coefficients[i] > slack) this.assign(literals[i], id);
    }
    return true;
  }
}
