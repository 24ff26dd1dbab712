import type { GlobalConstraint, Operand } from '@pincer/core';
import { describe, listOf, misuse, type Owner, ownerOf, refuseOperator } from './arguments.js';
import { type Bounds, boundsOfSum, rangeOf } from './bounds.js';
import { add, type Exact, exactOf, greater, lesser, multiply, tenTo } from './numbers.js';
import type { Recipe } from './recipe.js';
import { warnOfRounding } from './rounding.js';

export type Expression = Condition | Quantity;

/** Anything that is true or false. */
export type Truth = Condition | boolean;

/** Anything that has a numeric value. A condition counts as 1 when true, and 0 when false. */
export type Amount = Quantity | Condition | NumericChoice | number | bigint;

/**
 * An amount, or a pair of a weight and the amount that it multiplies. TypeScript takes a pair made
 * by `map` for an array of any length, so that is allowed here, and checked at the call.
 */
export type Addend = Amount | readonly Amount[];

/** A choice whose options are all numbers. */
export interface NumericChoice {
  readonly options: readonly (number | bigint)[];
  /** @internal */
  toQuantity(): Quantity;
}

/**
 * `notPositive` and `zero` compare one quantity with 0, and `isSet` reads a column of range 1.
 * An `and` of nothing is true.
 */
export type Connective =
  'variable' | 'not' | 'and' | 'or' | 'xor' | 'notPositive' | 'zero' | 'isSet' | 'global';

/** The values of expressions in one solution. */
export interface Reader {
  amountOf(expression: Expression): Exact;
  holds(condition: Condition): boolean;
}

/** A whole number from 0 up, which has a column in the formula. */
export type Column =
  /** The user's own, whose binary digits start at this bit. */
  | { readonly kind: 'variable'; readonly bit: number; readonly name: string }
  /** The search may give it any value. `compute` gives one that serves in a known solution. */
  | { readonly kind: 'free'; compute(reader: Reader): number }
  /** Its one operand, a free column, under a rule that keeps it at or over (or under) its value. */
  | { readonly kind: 'defined'; rule(isOver: boolean): Condition };

export interface Global {
  holds(reader: Reader): boolean;
  /** `operandFor` takes a constant, or one column plus its least value. */
  toConstraint(
    guard: number,
    operandFor: (quantity: Quantity) => Operand,
    literalFor: (condition: Condition) => number,
  ): GlobalConstraint;
  /** A condition on free columns, which can be made to hold just when the constraint fails. */
  violation(): Condition;
}

/** A sum of up to this many terms is copied into the sums that use it, which keeps most flat. */
const COPIED_TERMS = 4;

export const NO_OPERANDS: readonly never[] = [];

let expressionCount = 0;

function treeSizeOf(operands: readonly Expression[]): number {
  let size = 1;
  for (const operand of operands) size += operand.treeSize;
  return Math.min(size, 2 ** 29);
}

/** A Boolean variable, or a statement about variables. */
export class Condition {
  /** @internal Its nodes, with a shared one counted at each use. */
  readonly treeSize: number;
  /** @internal No other expression has it. */
  readonly serial: number = expressionCount++;

  /** @internal */
  constructor(
    /** @internal */ readonly connective: Connective,
    /** @internal */ readonly operands: readonly Expression[],
    /** @internal */ readonly owner: Owner | undefined = ownerOf(operands),
    /** @internal A variable's place among the model's bits. */ readonly bit = -1,
    /** Set for a variable, and for an option of a choice. */ readonly name?: string,
    /** @internal */ readonly global?: Global,
    /** @internal Set for an option of a choice, and for a global constraint. */
    readonly recipe?: Recipe,
  ) {
    this.treeSize = treeSizeOf(operands);
  }

  /** @internal JavaScript calls this for an operator. */
  valueOf(): never {
    return refuseOperator();
  }

  /** `amount` when this condition is true, and 0 when it is false. */
  times(amount: Amount): Quantity {
    if (isNumber(amount)) return weigh([this], [exactOf(amount, 'A weight')]);
    return product(this, quantityOf(amount));
  }
}

/** An integer variable, a weighted sum, or a function of those such as `max`. */
export class Quantity {
  /** @internal */ readonly treeSize: number;
  /** @internal */ readonly least: Exact;
  /** @internal */ readonly greatest: Exact;
  /** @internal Every weight in it, multiplied out, has at most this many. */
  readonly decimals: number;
  /** @internal No other expression has it. */
  readonly serial: number = expressionCount++;
  /** @internal Set where the operands alone would not make the same quantity, with its bounds. */
  recipe: Recipe | undefined = undefined;

  /** @internal */
  constructor(
    /** @internal */ readonly operands: readonly Expression[],
    /** @internal */ readonly factors: readonly Exact[],
    /** @internal */ readonly constant: Exact,
    bounds: Bounds,
    /** @internal Unset for a sum. */ readonly column?: Column,
    /** @internal */ readonly owner: Owner | undefined = ownerOf(operands),
  ) {
    this.treeSize = treeSizeOf(operands);
    this.least = bounds.least;
    this.greatest = bounds.greatest;
    this.decimals = bounds.decimals;
  }

  /** @internal JavaScript calls this for an operator. */
  valueOf(): never {
    return refuseOperator();
  }

  plus(other: Amount): Quantity {
    return combine(this, 1, other, 1);
  }

  minus(other: Amount): Quantity {
    return combine(this, 1, other, -1);
  }

  /** Two quantities cannot be multiplied, but a quantity and a condition can. */
  times(factor: number | bigint | Condition): Quantity {
    if (factor instanceof Condition) return product(factor, this);
    if (isNumber(factor)) return weigh([this], [exactOf(factor, 'A weight')]);
    return misuse(`A quantity is multiplied by a number or a condition, not ${describe(factor)}.`);
  }

  atMost(other: Amount): Condition {
    return compare('notPositive', this.minus(other));
  }

  atLeast(other: Amount): Condition {
    return compare('notPositive', combine(this, -1, other, 1));
  }

  lessThan(other: Amount): Condition {
    return new Condition('not', [this.atLeast(other)]);
  }

  greaterThan(other: Amount): Condition {
    return new Condition('not', [this.atMost(other)]);
  }

  equals(other: Amount): Condition {
    return compare('zero', this.minus(other));
  }

  differsFrom(other: Amount): Condition {
    return new Condition('not', [this.equals(other)]);
  }
}

function compare(connective: 'notPositive' | 'zero', difference: Quantity): Condition {
  warnOfRounding(difference);
  return new Condition(connective, [difference]);
}

function isNumber(value: unknown): value is number | bigint {
  return typeof value === 'number' || typeof value === 'bigint';
}

export function isSum(expression: Expression): expression is Quantity & { column: undefined } {
  return expression instanceof Quantity && expression.column === undefined;
}

export function conditionOf(truth: Truth): Condition {
  if (truth instanceof Condition) return truth;
  if (typeof truth === 'boolean') return new Condition(truth ? 'and' : 'or', NO_OPERANDS);
  return misuse(
    `Expected a condition, but got ${describe(truth)}. ` +
      'Make one from a number with atMost or equals, and from a choice with is.',
  );
}

function expressionOf(amount: unknown): Expression {
  if (amount instanceof Quantity || amount instanceof Condition) return amount;
  if (isNumber(amount)) return weigh(NO_OPERANDS, NO_OPERANDS, exactOf(amount, 'An amount'));
  return (
    (amount as NumericChoice | undefined)?.toQuantity?.() ??
    misuse(`Expected a number, a quantity or a condition, but got ${describe(amount)}.`)
  );
}

export function quantityOf(amount: Amount): Quantity {
  const expression = expressionOf(amount);
  return expression instanceof Quantity ? expression : weigh([expression], [1]);
}

const isCopied = (operand: Expression): operand is Quantity =>
  isSum(operand) && operand.operands.length <= COPIED_TERMS;

/** offset + Σ weights[i]·terms[i]. It may keep the two arrays. */
export function weigh(
  terms: readonly Expression[],
  weights: readonly Exact[],
  offset: Exact = 0,
): Quantity {
  const bounds = boundsOfSum(terms, weights, offset);
  if (!terms.some(isCopied)) return new Quantity(terms, weights, offset, bounds);
  let length = 0;
  for (const term of terms) length += isCopied(term) ? term.operands.length : 1;
  const operands = new Array<Expression>(length);
  const factors = new Array<Exact>(length);
  let constant = offset;
  let hidesRecipe = false;
  for (let i = 0, end = 0; i < terms.length; i++) {
    const term = terms[i];
    if (isCopied(term)) {
      hidesRecipe ||= term.recipe !== undefined;
      constant = add(constant, multiply(weights[i], term.constant));
      for (let k = 0; k < term.operands.length; k++) {
        operands[end] = term.operands[k];
        factors[end++] = multiply(weights[i], term.factors[k]);
      }
    } else {
      operands[end] = term;
      factors[end++] = weights[i];
    }
  }
  const flat = new Quantity(operands, factors, constant, bounds, undefined, ownerOf(terms));
  if (hidesRecipe) flat.recipe = { op: 'sum', of: terms, weights, constant: offset };
  return flat;
}

function combine(first: Quantity, firstSign: number, second: Amount, secondSign: number): Quantity {
  if (!isNumber(second)) return weigh([first, expressionOf(second)], [firstSign, secondSign]);
  return weigh([first], [firstSign], multiply(exactOf(second, 'An amount'), secondSign));
}

/** Adds up amounts, and pairs of a weight and an amount. */
export function sum(addends: Iterable<Addend>): Quantity {
  const terms: unknown[] = listOf(addends, 'sum');
  const weights = terms.map((addend, i) => {
    const isPair = Array.isArray(addend);
    if (isPair && addend.length !== 2) {
      misuse(`Item ${i} of sum is ${describe(addend)}, not a pair. Flatten a list of lists first.`);
    }
    terms[i] = expressionOf(isPair ? addend[1] : addend);
    if (!isPair) return 1;
    if (isNumber(addend[0])) return exactOf(addend[0], 'A weight');
    return misuse(
      `A weight must be a number, not ${describe(addend[0])}. A condition and a quantity are multiplied with times.`,
    );
  });
  return weigh(terms as Expression[], weights);
}

/** What a function of some operands is, and the rules that tie a result to it. */
export interface Definition extends Bounds {
  /** For messages. */
  readonly role: string;
  readonly operands: readonly Expression[];
  /** Set for a function that users call. */
  readonly recipe?: Recipe;
  compute(reader: Reader): Exact;
  /** Keeps `result` at or over the function's value, or else at or under it. */
  rule?(result: Quantity, isOver: boolean): Condition;
}

/** A quantity with a column of its own. With no rule, the search may give it any value. */
export function define(definition: Definition): Quantity {
  const quantity = withColumn(definition);
  quantity.recipe = definition.recipe;
  return quantity;
}

function withColumn(definition: Definition): Quantity {
  const { operands, least, decimals, rule } = definition;
  const range = rangeOf(definition, definition.role);
  const owner = ownerOf(operands);
  if (range === 0) return new Quantity([], [], least, definition, undefined, owner);
  const bounds = { least: 0, greatest: range, decimals: 0 };
  const compute = (reader: Reader): number =>
    multiply(add(definition.compute(reader), multiply(least, -1)), tenTo(decimals)) as number;
  const free = new Quantity(operands, NO_OPERANDS, 0, bounds, { kind: 'free', compute }, owner);
  const result = weigh([free], [tenTo(-decimals)], least);
  if (!rule) return result;
  const column: Column = { kind: 'defined', rule: (isOver) => rule(result, isOver) };
  return weigh([new Quantity([free], NO_OPERANDS, 0, bounds, column)], result.factors, least);
}

function product(condition: Condition, quantity: Quantity): Quantity {
  if (isSum(quantity) && quantity.operands.length === 0) {
    return weigh([condition], [quantity.constant]);
  }
  return define({
    role: 'A product',
    operands: [condition, quantity],
    recipe: { op: 'times', of: [condition, quantity] },
    least: lesser(quantity.least, 0),
    greatest: greater(quantity.greatest, 0),
    decimals: quantity.decimals,
    compute: (reader) => (reader.holds(condition) ? reader.amountOf(quantity) : 0),
    rule(result, isOver) {
      const side = isOver ? 'atLeast' : 'atMost';
      return new Condition('and', [
        new Condition('or', [new Condition('not', [condition]), result[side](quantity)]),
        new Condition('or', [condition, result[side](0)]),
      ]);
    },
  });
}
