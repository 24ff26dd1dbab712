import { addWideRow, type Completion } from '@pincer/constraints';
import { type FormulaBuilder, gcd, isNegated, variableOf, withRoom } from '@pincer/core';
import { add, type Exact, multiply, unitsOf } from '../expressions/numbers.js';

export type Relation = 'notPositive' | 'positive' | 'zero';

const isPlain = (value: Exact): value is number => typeof value === 'number';

/** The greatest common divisor of whole numbers, or 1 if there is none. */
export function commonDivisorOf(weights: readonly Exact[]): bigint {
  let small = 0;
  let large = 0n;
  for (const weight of weights) {
    if (typeof weight !== 'number') {
      large = gcd(large, weight.units < 0n ? -weight.units : weight.units);
      continue;
    }
    for (let rest = Math.abs(weight); rest > 0; ) {
      const next = small % rest;
      small = rest;
      rest = next;
    }
    if (small === 1) return 1n;
  }
  return gcd(large, BigInt(small)) || 1n;
}

/** constant + Σ weights[i]·columns[i] in whole numbers, with each column once. It is reused. */
export class LinearSum {
  columns: number[] = [];
  weights: Exact[] = [];
  constant: Exact = 0;
  /** Where each column last stood. It counts only if the column stands there now. */
  private places: Int32Array = new Int32Array(0);

  clear(): void {
    this.columns = [];
    this.weights = [];
    this.constant = 0;
  }

  addColumn(column: number, weight: Exact): void {
    const { columns, weights } = this;
    if (column >= this.places.length) this.places = withRoom(this.places, column + 1);
    const place = this.places[column];
    if (place < columns.length && columns[place] === column) {
      weights[place] = add(weights[place], weight);
    } else {
      this.places[column] = columns.length;
      columns.push(column);
      weights.push(weight);
    }
  }

  addLiteral(literal: number, weight: Exact): void {
    if (isNegated(literal)) this.constant = add(this.constant, weight);
    this.addColumn(variableOf(literal), isNegated(literal) ? multiply(weight, -1) : weight);
  }

  /** Adds the last term, and drops those that cancelled. */
  close(constant: Exact): void {
    const { columns, weights } = this;
    this.constant = add(this.constant, constant);
    if (!weights.includes(0)) return;
    this.columns = columns.filter((_, i) => weights[i] !== 0);
    this.weights = weights.filter((weight) => weight !== 0);
  }

  /** Writes its comparison with 0 as a row, divided by the weights' common divisor. */
  writeRow(builder: FormulaBuilder, relation: Relation, guard: number): Completion | undefined {
    const { columns, weights, constant } = this;
    const divisor = commonDivisorOf(weights);
    if (divisor === 1n && isPlain(constant) && weights.every(isPlain)) {
      const upper = relation === 'positive' ? Infinity : 0 - constant;
      const lower =
        relation === 'notPositive' ? -Infinity : Number(relation === 'positive') - constant;
      return addWideRow(builder, { columns, values: weights, lower, upper, guard });
    }
    const values = weights.map((weight) => unitsOf(weight) / divisor);
    const side = -unitsOf(constant);
    const rest = side % divisor;
    const floor = side / divisor - (rest < 0n ? 1n : 0n);
    const upper = relation === 'positive' ? undefined : floor;
    const next = relation === 'zero' && rest === 0n ? floor : floor + 1n;
    const lower = relation === 'notPositive' ? undefined : next;
    return addWideRow(builder, { columns, values, lower, upper, guard });
  }
}
