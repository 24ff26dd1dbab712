import {
  type Formula,
  FormulaBuilder,
  FREE,
  isNegated,
  literalOf,
  type Meter,
  satisfyingValue,
  type Task,
  variableOf,
} from '@pincer/core';

/** Some clauses of a formula, on variables that are numbered anew from 0. */
export interface Piece {
  readonly formula: Formula;
  /** The number of each of its variables in the whole formula. */
  readonly variables: Int32Array;
}

/** A part's share of one round: `multiple`·cost + `offset` is its priced cost, in scaled units. */
export interface PricedPart {
  readonly formula: Formula;
  readonly multiple: bigint;
  readonly offset: bigint;
}

/** Cuts pieces out of one formula, each in time linear in its own size. */
export class PieceCutter {
  private readonly numbers: Int32Array;

  constructor(private readonly formula: Formula) {
    this.numbers = new Int32Array(formula.variableCount).fill(-1);
  }

  /** `clauses` are in rising order, so the piece's clauses stand in the same order. */
  *cut(clauses: readonly number[], meter: Meter): Task<Piece> {
    const { numbers } = this;
    const { starts, literals, weights, hardCount } = this.formula;
    const builder = new FormulaBuilder();
    const variables: number[] = [];
    const renamed: number[] = [];
    for (const clause of clauses) {
      const length = starts[clause + 1] - starts[clause];
      for (let i = 0; i < length; i++) {
        const literal = literals[starts[clause] + i];
        const variable = variableOf(literal);
        if (numbers[variable] < 0) numbers[variable] = variables.push(variable) - 1;
        renamed[i] = literalOf(numbers[variable], isNegated(literal));
      }
      if (clause < hardCount) builder.addHard(renamed, length);
      else builder.addSoft(renamed, weights[clause], length);
      if (meter.add(6 * length)) yield meter.take();
    }
    for (const variable of variables) numbers[variable] = -1;
    return { formula: builder.build(), variables: Int32Array.from(variables) };
  }
}

/** A piece with its own copies of the variables that other pieces have too. */
export class Part implements Piece {
  readonly formula: Formula;
  readonly variables: Int32Array;
  /** The part's own number for each of its copies. */
  readonly copies: Int32Array;

  constructor({ formula, variables }: Piece, isShared: (variable: number) => boolean) {
    this.formula = formula;
    this.variables = variables;
    this.copies = variables.map((_, own) => own).filter((own) => isShared(variables[own]));
  }

  /** The part's view of values for the whole formula's variables. */
  view(values: ArrayLike<number>): Int8Array {
    const view = new Int8Array(this.variables.length);
    for (let own = 0; own < view.length; own++) view[own] = values[this.variables[own]];
    return view;
  }

  /**
   * The part under the values of `view`, with its weights times `scale`, a power of 2, and a charge
   * of prices[i] when copy i is true. Fixed variables stay, in no clause.
   */
  *priced(view: Int8Array, prices: Float64Array, scale: number, meter: Meter): Task<PricedPart> {
    const { starts, literals, weights, hardCount, clauseCount } = this.formula;
    // Small weights suit exact solvers, so a factor that all have in common is taken out again.
    let multiple = scale;
    for (const price of prices) while (price % multiple !== 0) multiple /= 2;
    const builder = new FormulaBuilder(view.length);
    const rest: number[] = [];
    for (let clause = 0; clause < clauseCount; clause++) {
      let length = 0;
      let i = starts[clause];
      for (; i < starts[clause + 1]; i++) {
        const value = view[variableOf(literals[i])];
        if (value === FREE) rest[length++] = literals[i];
        else if (value === satisfyingValue(literals[i])) break;
      }
      if (meter.add(4 + 3 * (i - starts[clause]))) yield meter.take();
      if (i < starts[clause + 1]) continue;
      if (clause < hardCount) builder.addHard(rest, length);
      else builder.addSoft(rest, (weights[clause] * scale) / multiple, length);
    }
    let offset = 0n;
    for (const [copy, price] of prices.entries()) {
      // A negative price p is the constant p, and a charge of −p when the copy is false.
      if (price < 0) offset += BigInt(price);
      builder.addSoft([literalOf(this.copies[copy], price > 0)], Math.abs(price) / multiple);
    }
    return { formula: builder.build(), multiple: BigInt(multiple), offset };
  }
}
