import { PincerError } from '@pincer/core';
import type { Condition } from './expressions.js';

/** A variable that takes exactly one of its options. */
export class Choice<Option> {
  /** @internal */
  constructor(
    readonly name: string,
    private readonly conditions: ReadonlyMap<Option, Condition>,
  ) {}

  get options(): Option[] {
    return [...this.conditions.keys()];
  }

  is(option: Option): Condition {
    const condition = this.conditions.get(option);
    if (condition) return condition;
    const options = this.options.map(String).join(', ');
    throw new PincerError('usage', `${this.name} is one of ${options}; not ${String(option)}.`);
  }
}
