import { type Decimal, PincerError } from '@pincer/core';
import { add, decimalOf, MINUS_ONE, ONE, ZERO } from './numbers.js';

export type Expression = Condition | Quantity;

/** Anything that is true or false. */
export type Truth = Condition | boolean;

/** Anything that has a numeric value. A condition counts as 1 when true, and 0 when false. */
export type Amount = Quantity | Condition | number | bigint;

/** An amount, or a weight with the amount that it multiplies. */
export type Addend = Amount | readonly [weight: number | bigint, amount: Amount];

/** `notPositive` has one quantity as its operand. An `and` of nothing is true. */
export type Connective = 'variable' | 'not' | 'and' | 'or' | 'xor' | 'notPositive';

/** The model that all these expressions belong to, if any has a variable. */
export function ownerOf(operands: readonly Expression[], known?: object): object | undefined {
  let owner = known;
  for (const operand of operands) {
    owner ??= operand.owner;
    if (operand.owner === undefined || operand.owner === owner) continue;
    throw new PincerError('usage', 'A variable of another model was used. Each model has its own.');
  }
  return owner;
}

function refuseOperator(): never {
  throw new PincerError(
    'usage',
    'Operators such as < and + do not work on variables. Use lessThan, plus or sum.',
  );
}

/** A Boolean variable, or a statement about variables. */
export class Condition {
  /** @internal */
  constructor(
    /** @internal */ readonly connective: Connective,
    /** @internal */ readonly operands: readonly Expression[],
    /** @internal */ readonly owner: object | undefined = ownerOf(operands),
    /** @internal A variable's place among the model's bits. */ readonly bit = -1,
    /** Set for a variable, and for an option of a choice. */ readonly name?: string,
  ) {}

  /** @internal JavaScript calls this for an operator. */
  valueOf(): never {
    return refuseOperator();
  }

  /** This condition as an amount: `weight` when true, and 0 when false. */
  times(weight: number | bigint): Quantity {
    return sum([[weight, this]]);
  }
}

/** An integer variable, or a weighted sum. */
export class Quantity {
  /** @internal */
  readonly owner: object | undefined;

  /** @internal */
  constructor(
    /** @internal */ readonly operands: readonly Expression[],
    /** @internal */ readonly factors: readonly Decimal[],
    /** @internal */ readonly constant: Decimal,
  ) {
    this.owner = ownerOf(operands);
  }

  /** @internal JavaScript calls this for an operator. */
  valueOf(): never {
    return refuseOperator();
  }

  plus(other: Amount): Quantity {
    return sum([this, other]);
  }

  minus(other: Amount): Quantity {
    return new Quantity([this, sum([other])], [ONE, MINUS_ONE], ZERO);
  }

  times(weight: number | bigint): Quantity {
    return sum([[weight, this]]);
  }

  atMost(other: Amount): Condition {
    return new Condition('notPositive', [this.minus(other)]);
  }

  atLeast(other: Amount): Condition {
    return sum([other]).atMost(this);
  }

  lessThan(other: Amount): Condition {
    return new Condition('not', [this.atLeast(other)]);
  }

  greaterThan(other: Amount): Condition {
    return new Condition('not', [this.atMost(other)]);
  }

  equals(other: Amount): Condition {
    return new Condition('and', [this.atMost(other), this.atLeast(other)]);
  }

  differsFrom(other: Amount): Condition {
    return new Condition('not', [this.equals(other)]);
  }
}

export function conditionOf(truth: Truth): Condition {
  if (truth instanceof Condition) return truth;
  if (typeof truth === 'boolean') return new Condition(truth ? 'and' : 'or', []);
  throw new PincerError(
    'usage',
    `Expected a condition, but got ${describe(truth)}. ` +
      'Make one from a number with atMost or equals, and from a choice with is.',
  );
}

export function listOf<Item>(items: Iterable<Item>, role: string): Item[] {
  if (typeof items?.[Symbol.iterator] === 'function' && typeof items !== 'string')
    return [...items];
  throw new PincerError('usage', `${role} takes a list, but got ${describe(items)}.`);
}

function describe(value: unknown): string {
  if (typeof value === 'object' && value !== null)
    return `a ${value.constructor?.name ?? 'record'}`;
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** Adds up amounts, and pairs of a weight and an amount. */
export function sum(addends: Iterable<Addend>): Quantity {
  const operands: Expression[] = [];
  const factors: Decimal[] = [];
  let constant = ZERO;
  for (const addend of listOf(addends, 'sum')) {
    const isPair = Array.isArray(addend) && addend.length === 2;
    const amount: unknown = isPair ? addend[1] : addend;
    const isNumber = typeof amount === 'number' || typeof amount === 'bigint';
    if (isNumber && !isPair) {
      constant = add(constant, decimalOf(amount, 'An amount'));
    } else if (isNumber || amount instanceof Quantity || amount instanceof Condition) {
      factors.push(isPair ? decimalOf(addend[0], 'A weight') : ONE);
      operands.push(isNumber ? sum([amount]) : amount);
    } else {
      throw new PincerError(
        'usage',
        `Expected a number, a quantity or a condition, but got ${describe(amount)}.`,
      );
    }
  }
  return new Quantity(operands, factors, constant);
}
