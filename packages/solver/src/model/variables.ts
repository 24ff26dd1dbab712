import { digitCountOf } from '@pincer/core';
import { listOf, misuse, nameOfOption, type Owner } from './expressions/arguments.js';
import { MAX_RANGE } from './expressions/bounds.js';
import { Choice } from './expressions/choice.js';
import { Condition, NO_OPERANDS, Quantity, weigh } from './expressions/expressions.js';
import { exactly } from './expressions/logic.js';
import type { Recipe } from './expressions/recipe.js';
import type { IntegerColumn, Variable } from './question.js';

/** A model's variables. Each value has one pattern of bits, so distinct bits are distinct values. */
export class Variables implements Owner {
  readonly byName = new Map<string, Variable>();
  readonly integers: IntegerColumn[] = [];
  /** The conditions of each choice, whose bits follow one another. */
  readonly choices: Condition[][] = [];
  readonly domains: Condition[] = [];
  bitCount = 0;
  private readonly warned = new Set<string>();

  constructor(readonly warn: (message: string) => void = () => {}) {}

  warnOnce(kind: string, find: () => string | undefined): void {
    const message = this.warned.has(kind) ? undefined : find();
    if (message === undefined) return;
    this.warned.add(kind);
    this.warn(message);
  }

  bool(name: string): Condition {
    return this.declare(name, () => this.addBit(name));
  }

  choice<Option>(name: string, options: Iterable<Option>): Choice<Option> {
    const listed = listOf(options, 'choice');
    if (listed.length === 0 || new Set(listed).size < listed.length) {
      misuse(`The choice ${name} needs one or more options, all different.`);
    }
    return this.declare(name, () => {
      const bits = listed.map((option, i) =>
        this.addBit(`${name} is ${nameOfOption(option)}`, {
          op: 'is',
          name,
          option: i,
          of: NO_OPERANDS,
        }),
      );
      this.choices.push(bits);
      this.domains.push(exactly(1, bits));
      return new Choice(name, new Map(listed.map((option, i) => [option, bits[i]])));
    });
  }

  integer(name: string, least: number, greatest: number): Quantity {
    const range = greatest - least;
    if (![least, greatest, range].every(Number.isSafeInteger) || range < 0) {
      misuse(
        `The integer ${name} needs whole bounds, the lesser first, not ${least} and ${greatest}.`,
      );
    }
    return this.declare(name, () => {
      const quantity = this.addInteger(name, least + 0, range);
      quantity.recipe = { op: 'variable', name, of: NO_OPERANDS };
      return quantity;
    });
  }

  private addInteger(name: string, least: number, range: number): Quantity {
    const bounds = { least, greatest: least + range, decimals: 0 };
    if (range === 0) return new Quantity([], [], least, bounds, undefined, this);
    if (range <= MAX_RANGE) {
      const column = this.addColumn(name, range);
      return least === 0 ? column : column.plus(least);
    }
    const parts = [
      this.addColumn(name, MAX_RANGE - 1),
      this.addColumn(name, Math.floor(range / MAX_RANGE)),
    ];
    this.domains.push(weigh(parts, [1, MAX_RANGE]).atMost(range));
    return new Quantity(parts, [1, MAX_RANGE], least, bounds);
  }

  private addBit(name: string, recipe?: Recipe): Condition {
    return new Condition('variable', NO_OPERANDS, this, this.bitCount++, name, undefined, recipe);
  }

  private addColumn(name: string, range: number): Quantity {
    const bit = this.bitCount;
    const bounds = { least: 0, greatest: range, decimals: 0 };
    const column = { kind: 'variable', bit, name } as const;
    const quantity = new Quantity(NO_OPERANDS, NO_OPERANDS, 0, bounds, column, this);
    this.bitCount += digitCountOf(range);
    this.integers.push({ bit, range, quantity });
    return quantity;
  }

  private declare<Kind extends Variable>(name: string, create: () => Kind): Kind {
    if (typeof name !== 'string' || name === '') misuse('A variable needs a name.');
    if (this.byName.has(name)) misuse(`The model already has a variable named "${name}".`);
    const variable = create();
    this.byName.set(name, variable);
    return variable;
  }
}
