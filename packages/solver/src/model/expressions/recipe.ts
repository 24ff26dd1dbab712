import { Condition, type Expression, NO_OPERANDS, type Quantity } from './expressions.js';
import type { Exact } from './numbers.js';

/** The operations of a saved model. Their names are part of its format. */
export type Operation =
  | 'is'
  | 'not'
  | 'and'
  | 'or'
  | 'xor'
  | 'atMostZero'
  | 'equalsZero'
  | 'allDifferent'
  | 'noOverlap'
  | 'cumulative'
  | 'circuit'
  | 'sum'
  | 'times'
  | 'max'
  | 'min'
  | 'abs'
  | 'element';

/** An expression as a user would make it, with none of the columns that it brings along. */
export interface Recipe {
  readonly op: Operation | 'variable';
  readonly of: readonly Expression[];
  /** The variable, or the choice of which this is an `option`, counted from 0. */
  readonly name?: string;
  readonly option?: number;
  /** For a sum, and for its comparison with 0. */
  readonly weights?: readonly Exact[];
  readonly constant?: Exact;
  /** The ends of a circuit's arcs. */
  readonly from?: Int32Array;
  readonly to?: Int32Array;
}

function sumRecipeOf({ recipe, operands, factors, constant }: Quantity): Recipe {
  return recipe ?? { op: 'sum', of: operands, weights: factors, constant };
}

/** For an expression that a user can hold, and so for every part of its recipe. */
export function recipeOf(expression: Expression): Recipe {
  if (!(expression instanceof Condition)) return sumRecipeOf(expression);
  const { recipe, connective, operands, name } = expression;
  if (recipe) return recipe;
  if (connective === 'variable') return { op: 'variable', name, of: NO_OPERANDS };
  if (connective !== 'notPositive' && connective !== 'zero') {
    return { op: connective as Operation, of: operands };
  }
  const op = connective === 'zero' ? 'equalsZero' : 'atMostZero';
  return { ...sumRecipeOf(operands[0] as Quantity), op };
}
