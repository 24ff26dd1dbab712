import { misuse } from '../expressions/arguments.js';
import { MAX_RANGE } from '../expressions/bounds.js';
import {
  Condition,
  define,
  type Expression,
  type Global,
  Quantity,
  type Reader,
  weigh,
} from '../expressions/expressions.js';
import { mostDecimalsOf } from '../expressions/functions.js';
import { type Exact, tenTo } from '../expressions/numbers.js';
import type { Recipe } from '../expressions/recipe.js';

const isWithinLimit = (value: Exact): boolean =>
  typeof value === 'number' && Math.abs(value) <= MAX_RANGE;

/** A constant, or one column plus its least value. */
function isOperand({ column, operands, factors, constant, least }: Quantity): boolean {
  if (column || operands.length === 0) return true;
  const [term] = operands;
  const isColumn = term instanceof Quantity ? term.column : term.connective === 'variable';
  return operands.length === 1 && Boolean(isColumn) && factors[0] === 1 && constant === least;
}

function operandOf(quantity: Quantity, role: string): Quantity {
  const { least, greatest } = quantity;
  const span = (greatest as number) - (least as number) + Math.abs(least as number);
  if (![least, greatest, span].every(isWithinLimit)) {
    misuse(`An amount in ${role} may pass 2^50 steps. Narrow its variables, or round its weights.`);
  }
  if (isOperand(quantity)) return quantity;
  const rule = (result: Quantity): Condition => {
    equation ??= result.equals(quantity);
    return equation;
  };
  let equation: Condition | undefined;
  const compute = (reader: Reader): Exact => reader.amountOf(quantity);
  return define({ role, operands: [quantity], least, greatest, decimals: 0, compute, rule });
}

/** Amounts as a global constraint takes them, all in the one unit that makes them whole. */
export function operandsOf(quantities: readonly Quantity[], role: string): Quantity[] {
  const unit = tenTo(mostDecimalsOf(quantities));
  return quantities.map((quantity) =>
    operandOf(unit === 1 ? quantity : weigh([quantity], [unit]), role),
  );
}

export function globalCondition(
  operands: readonly Expression[],
  recipe: Recipe,
  global: Global,
): Condition {
  return new Condition('global', operands, undefined, -1, undefined, global, recipe);
}

/** A whole number that shows where a constraint fails. Nothing ties it, so it is for `violation`. */
export function witness(
  broken: Condition,
  [least, greatest]: readonly [number, number],
  compute: (reader: Reader) => number,
): Quantity {
  const part = (range: number, pick: (steps: number) => number): Quantity =>
    define({
      role: 'A witness',
      operands: [broken],
      least: 0,
      greatest: range,
      decimals: 0,
      compute: (reader) => pick(compute(reader) - least),
    });
  const range = greatest - least;
  if (range <= MAX_RANGE) return part(range, (steps) => steps).plus(least);
  const low = part(MAX_RANGE - 1, (steps) => steps % MAX_RANGE);
  const high = part(Math.floor(range / MAX_RANGE), (steps) => Math.floor(steps / MAX_RANGE));
  return weigh([low, high], [1, MAX_RANGE], least);
}

/** From the least to the greatest value of some operands, of which there is at least one. */
export function spanOf(operands: readonly Quantity[]): [number, number] {
  return [
    operands.reduce((end, { least }) => Math.min(end, least as number), Infinity),
    operands.reduce((end, { greatest }) => Math.max(end, greatest as number), -Infinity),
  ];
}
