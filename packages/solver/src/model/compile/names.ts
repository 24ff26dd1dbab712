import type { Completion } from '@pincer/constraints';
import { type FormulaBuilder, literalOf, negate } from '@pincer/core';
import {
  type Condition,
  type Expression,
  Quantity,
  type Reader,
} from '../expressions/expressions.js';

/** Equal comparisons of up to this many integers share a variable. */
const SHARED_TERMS = 3;

/** The same text for equal comparisons, and for opposite ones, of which one `isOpposite`. */
function keyOf({
  connective,
  operands,
}: Condition): [key: string, isOpposite: boolean] | undefined {
  if (connective !== 'notPositive' && connective !== 'zero') return undefined;
  const { operands: terms, factors, constant, column } = operands[0] as Quantity;
  if (column || terms.length === 0 || terms.length > SHARED_TERMS) return undefined;
  if (typeof constant !== 'number') return undefined;
  const pairs: [bit: number, factor: number][] = [];
  for (const [i, term] of terms.entries()) {
    const factor = factors[i];
    if (!(term instanceof Quantity && term.column?.kind === 'variable')) return undefined;
    if (typeof factor !== 'number') return undefined;
    pairs.push([term.column.bit, factor]);
  }
  pairs.sort((left, right) => left[0] - right[0]);
  const sign = pairs[0][1] < 0 ? -1 : 1;
  // For a whole sum, s ≤ 0 is the opposite of 1 − s ≤ 0.
  const isOpposite = sign < 0 && connective === 'notPositive';
  let key = `${connective[0]}${isOpposite ? 1 - constant : sign * constant}`;
  for (const [bit, factor] of pairs) key += ` ${sign * factor} ${bit}`;
  return [key, isOpposite];
}

/** The auxiliary variables of a formula, and how each follows from the model's own. */
export class Names {
  private readonly literals = new Map<Condition | string, number>();
  private readonly columns = new Map<Quantity, number>();
  private readonly meanings: { readonly column: number; readonly expression: Expression }[] = [];
  private readonly completions: Completion[] = [];

  constructor(private readonly builder: FormulaBuilder) {}

  /** The literal that stands for a condition. */
  literalOf(condition: Condition): number {
    const [key, isOpposite] = keyOf(condition) ?? [condition, false];
    const known = this.literals.get(key);
    if (known !== undefined) return isOpposite ? negate(known) : known;
    const column = this.builder.addVariable();
    this.meanings.push({ column, expression: condition });
    this.literals.set(key, literalOf(column, isOpposite));
    return literalOf(column);
  }

  /** The column of a free quantity. */
  columnOf(free: Quantity): number {
    let column = this.columns.get(free);
    if (column !== undefined) return column;
    column = this.builder.addInteger(free.greatest as number);
    this.meanings.push({ column, expression: free });
    this.columns.set(free, column);
    return column;
  }

  /** For columns that stand for no expression. */
  addCompletion(completion: Completion | undefined): void {
    if (completion) this.completions.push(completion);
  }

  /** Gives every auxiliary column its true value, which keeps all that was written about it. */
  complete(values: Float64Array, solution: Reader): void {
    for (const { column, expression } of this.meanings) {
      values[column] = solution.amountOf(expression) as number;
    }
    for (const completion of this.completions) completion(values);
  }
}
