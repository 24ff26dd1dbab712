import { type Assignment, type Decimal, PincerError } from '@pincer/core';
import { Condition, type Expression, Quantity } from './expressions.js';
import { add, multiply, ONE, unitsAt, ZERO } from './numbers.js';

/** Visits each expression that `isDone` does not yet know, after its operands, with no recursion. */
function visitUpwards(
  root: Expression,
  isDone: (expression: Expression) => boolean,
  visit: (expression: Expression) => void,
): void {
  const stack = [root];
  while (stack.length > 0) {
    const depth = stack.length;
    const top = stack[depth - 1];
    if (!isDone(top)) {
      for (const operand of top.operands) if (!isDone(operand)) stack.push(operand);
      if (stack.length > depth) continue;
      visit(top);
    }
    stack.pop();
  }
}

/** The values of expressions under one assignment of a model's bits. */
export class Evaluator {
  private readonly known = new Map<Expression, Decimal>();

  constructor(readonly bits: Assignment) {}

  amountOf(root: Expression): Decimal {
    const { known } = this;
    visitUpwards(
      root,
      (expression) => known.has(expression),
      (expression) => known.set(expression, this.combine(expression)),
    );
    return known.get(root) as Decimal;
  }

  holds(condition: Condition): boolean {
    return this.amountOf(condition) === ONE;
  }

  private combine(expression: Expression): Decimal {
    const values = expression.operands.map((operand) => this.known.get(operand) as Decimal);
    if (expression instanceof Condition) return this.decide(expression, values) ? ONE : ZERO;
    const { factors, constant } = expression;
    return values.reduce(
      (total, value, i) => (value === ZERO ? total : add(total, multiply(value, factors[i]))),
      constant,
    );
  }

  private decide({ connective, bit, name }: Condition, values: readonly Decimal[]): boolean {
    switch (connective) {
      case 'variable':
        if (bit < this.bits.length) return this.bits[bit] === 1;
        throw new PincerError('usage', `${name} was added after this answer. Solve again.`);
      case 'not':
        return values[0] === ZERO;
      case 'and':
        return !values.includes(ZERO);
      case 'or':
        return values.includes(ONE);
      case 'xor':
        return values[0] !== values[1];
      case 'notPositive':
        return values[0].units <= 0n;
    }
  }
}

/** (constant + Σ weight·condition) ÷ 10^decimals, with no weight 0. */
export interface LinearForm {
  readonly terms: readonly { readonly condition: Condition; readonly weight: bigint }[];
  readonly constant: bigint;
  readonly decimals: number;
}

/** Multiplies out nested sums, in time linear in their size even when they share parts. */
export function linearFormOf(root: Quantity): LinearForm {
  const quantities = new Set<Expression>();
  visitUpwards(
    root,
    (expression) => !(expression instanceof Quantity) || quantities.has(expression),
    (expression) => quantities.add(expression),
  );
  const factorOf = new Map<Expression, Decimal>([[root, ONE]]);
  let constant = ZERO;
  for (const quantity of [...quantities].reverse() as Quantity[]) {
    const factor = factorOf.get(quantity) as Decimal;
    factorOf.delete(quantity);
    constant = add(constant, multiply(factor, quantity.constant));
    for (const [i, operand] of quantity.operands.entries()) {
      const share = multiply(factor, quantity.factors[i]);
      factorOf.set(operand, add(factorOf.get(operand) ?? ZERO, share));
    }
  }
  let { decimals } = constant;
  for (const factor of factorOf.values()) decimals = Math.max(decimals, factor.decimals);
  const terms = [...factorOf]
    .map(([condition, factor]) => ({
      condition: condition as Condition,
      weight: unitsAt(factor, decimals),
    }))
    .filter(({ weight }) => weight !== 0n);
  return { terms, constant: unitsAt(constant, decimals), decimals };
}

/** The least value that the form could take if its conditions were independent. */
export function leastValueOf({ terms, constant, decimals }: LinearForm): Decimal {
  const units = terms.reduce(
    (least, { weight }) => (weight < 0n ? least + weight : least),
    constant,
  );
  return { units, decimals };
}
