import { addWideRow, type Completion } from '@pincer/constraints';
import { ALWAYS, FormulaBuilder, isNegated, literalOf, negate, variableOf } from '@pincer/core';
import {
  add,
  decimalsOf,
  isNegative,
  magnitude,
  opposite,
  unitsOf,
  type Weight,
} from '../weight.js';
import type { Polynomial, Relation } from './statements.js';

/** constant + Σ weights[i]·columns[i], with no column twice. */
export interface LinearSum {
  readonly columns: number[];
  readonly weights: Weight[];
  readonly constant: Weight;
}

/** Writes polynomials over literals as rows over columns, with a column for each product. */
export class Linearizer {
  readonly builder: FormulaBuilder;
  /** In order, they give each added column its cheapest value from those before it. */
  readonly completions: Completion[] = [];
  private readonly productLiterals: number[];

  /** `columnOf` gives the column of each of the file's variables. */
  constructor(
    size: number,
    private readonly columnOf: readonly number[],
    products: readonly (readonly number[])[],
  ) {
    this.builder = new FormulaBuilder(size);
    this.productLiterals = products.map((product) => this.addProduct(product));
  }

  sumOf({ factors, coefficients }: Polynomial): LinearSum {
    const weights = new Map<number, Weight>();
    let constant: Weight = 0;
    for (let i = 0; i < factors.length; i++) {
      const literal = factors[i] < 0 ? this.productLiterals[~factors[i]] : this.rename(factors[i]);
      // w·¬x = w − w·x
      if (isNegated(literal)) constant = add(constant, coefficients[i]);
      const weight = isNegated(literal) ? opposite(coefficients[i]) : coefficients[i];
      weights.set(variableOf(literal), add(weights.get(variableOf(literal)) ?? 0, weight));
    }
    for (const [column, weight] of weights) if (weight === 0) weights.delete(column);
    return { columns: [...weights.keys()], weights: [...weights.values()], constant };
  }

  /** Requires `sum` `relation` 0, wherever the guard is true. */
  addRow({ columns, weights, constant }: LinearSum, relation: Relation, guard = ALWAYS): void {
    const decimals = weights.reduce<number>(
      (most, w) => Math.max(most, decimalsOf(w)),
      decimalsOf(constant),
    );
    const whole = (weight: Weight): number | bigint =>
      decimals === 0 && typeof weight === 'number' ? weight : unitsOf(weight, decimals);
    const side = whole(opposite(constant));
    const [lower, upper] = [
      relation === '<=' ? undefined : side,
      relation === '>=' ? undefined : side,
    ];
    const row = { columns, values: weights.map(whole), lower, upper, guard };
    const completion = addWideRow(this.builder, row);
    if (completion) this.completions.push(completion);
  }

  /** A literal that must be true where the row is broken. */
  addViolation(sum: LinearSum, relation: Relation): number {
    const column = this.builder.addVariable();
    this.completions.push((values) => {
      values[column] = holds(evaluate(sum, values), relation) ? 0 : 1;
    });
    this.addRow(sum, relation, literalOf(column, true));
    return literalOf(column);
  }

  private rename(literal: number): number {
    return literalOf(this.columnOf[variableOf(literal)], isNegated(literal));
  }

  private addProduct(product: readonly number[]): number {
    const literals = product.map((literal) => this.rename(literal));
    const column = this.builder.addVariable();
    for (const literal of literals) this.builder.addHard([literalOf(column, true), literal]);
    this.builder.addHard([literalOf(column), ...literals.map(negate)]);
    this.completions.push((values) => {
      const isTrue = (literal: number): boolean =>
        values[variableOf(literal)] === (isNegated(literal) ? 0 : 1);
      values[column] = literals.every(isTrue) ? 1 : 0;
    });
    return literalOf(column);
  }
}

/** Whether `value` `relation` 0. */
export function holds(value: Weight, relation: Relation): boolean {
  return value === 0 || relation === (isNegative(value) ? '<=' : '>=');
}

export function evaluate(
  { columns, weights, constant }: LinearSum,
  values: ArrayLike<number>,
): Weight {
  return weights.reduce(
    (sum, weight, i) => (values[columns[i]] ? add(sum, weight) : sum),
    constant,
  );
}

/** The clause that says `sum` `relation` 0, where all its weights are of one size and it is one. */
export function clauseOf(
  { columns, weights, constant }: LinearSum,
  relation: Relation,
): number[] | undefined {
  if (relation === '=' || weights.length === 0) return undefined;
  const helps = (weight: Weight): boolean => isNegative(weight) === (relation === '<=');
  const size = magnitude(weights[0]);
  if (!weights.every((weight) => magnitude(weight) === size)) return undefined;
  const worst = weights.reduce((sum, weight) => (helps(weight) ? sum : add(sum, weight)), constant);
  if (worst !== (relation === '>=' ? opposite(size) : size)) return undefined;
  return columns.map((column, i) => literalOf(column, !helps(weights[i])));
}
