import { describe, misuse, nameOfOption, ownerOf } from './arguments.js';
import { type Condition, NO_OPERANDS, Quantity, weigh } from './expressions.js';
import { and, implies, not } from './logic.js';
import { exactOf, greater, lesser } from './numbers.js';

/** A variable that takes exactly one of its options. With numbers as options, it is an amount. */
export class Choice<Option> {
  #quantity: Quantity | undefined;

  /** @internal */
  constructor(
    readonly name: string,
    /** @internal */ readonly conditions: ReadonlyMap<Option, Condition>,
  ) {}

  get options(): Option[] {
    return [...this.conditions.keys()];
  }

  is(option: Option): Condition {
    const condition = this.conditions.get(option);
    if (condition) return condition;
    const options = this.options.map(nameOfOption).join(', ');
    return misuse(`${this.name} is one of ${options}; not ${nameOfOption(option)}.`);
  }

  /** Both take the same option. Their lists of options may differ. */
  equals(other: Choice<unknown>): Condition {
    const follows = (leader: Choice<unknown>, follower: Choice<unknown>): Condition[] =>
      Array.from(leader.conditions, ([option, condition]) =>
        implies(condition, follower.conditions.get(option) ?? false),
      );
    return and(follows(this, this.checked(other)), follows(other, this));
  }

  differsFrom(other: Choice<unknown>): Condition {
    const shared = [...this.checked(other).conditions].filter(([option]) =>
      this.conditions.has(option as Option),
    );
    return and(shared.map(([option, taken]) => not(and(taken, this.is(option as Option)))));
  }

  /** @internal */
  toQuantity(): Quantity {
    if (this.#quantity) return this.#quantity;
    const values = this.options.map((option) =>
      typeof option === 'number' || typeof option === 'bigint'
        ? exactOf(option, `An option of ${this.name}`)
        : misuse(`${this.name} is no amount, since it has the option ${describe(option)}.`),
    );
    const { operands, factors, decimals } = weigh([...this.conditions.values()], values);
    const bounds = { least: values.reduce(lesser), greatest: values.reduce(greater), decimals };
    this.#quantity = new Quantity(operands, factors, 0, bounds);
    this.#quantity.recipe = { op: 'variable', name: this.name, of: NO_OPERANDS };
    return this.#quantity;
  }

  private checked(other: Choice<unknown>): Choice<unknown> {
    if (!(other instanceof Choice)) {
      misuse(`A choice is compared with a choice, not ${describe(other)}. For an option, use is.`);
    }
    ownerOf([this, other].map(({ conditions }) => conditions.values().next().value as Condition));
    return other;
  }
}
