import { PincerError } from '@pincer/core';
import { Choice } from './choice.js';
import { Condition, listOf, type Quantity, sum } from './expressions.js';
import { exactly, implies } from './logic.js';
import type { Variable } from './question.js';

/** Up to this range an integer has a bit for each step, which propagates better than binary. */
const UNARY_RANGE = 16;

/** A model's variables. Each value has one pattern of bits, so distinct bits are distinct values. */
export class Variables {
  readonly byName = new Map<string, Variable>();
  readonly domains: Condition[] = [];
  bitCount = 0;

  bool(name: string): Condition {
    return this.declare(name, () => this.addBit(name));
  }

  choice<Option>(name: string, options: Iterable<Option>): Choice<Option> {
    const listed = listOf(options, 'choice');
    if (listed.length === 0 || new Set(listed).size < listed.length) {
      throw new PincerError(
        'usage',
        `The choice ${name} needs one or more options, all different.`,
      );
    }
    return this.declare(name, () => {
      const bits = listed.map((option) => this.addBit(`${name} is ${String(option)}`));
      this.domains.push(exactly(1, bits));
      return new Choice(name, new Map(listed.map((option, i) => [option, bits[i]])));
    });
  }

  integer(name: string, least: number, greatest: number): Quantity {
    const range = greatest - least;
    if (![least, greatest, range].every(Number.isSafeInteger) || range < 0) {
      throw new PincerError(
        'usage',
        `The integer ${name} needs whole bounds, the lesser first, not ${least} and ${greatest}.`,
      );
    }
    return this.declare(name, () => {
      if (range <= UNARY_RANGE) {
        const steps = Array.from({ length: range }, () => this.addBit(name));
        for (let i = 1; i < range; i++) this.domains.push(implies(steps[i], steps[i - 1]));
        return sum([least, ...steps]);
      }
      const digits = Array.from(range.toString(2), (_, i) => this.addBit(name).times(2 ** i));
      this.domains.push(sum(digits).atMost(range));
      return sum([least, ...digits]);
    });
  }

  private addBit(name: string): Condition {
    return new Condition('variable', [], this, this.bitCount++, name);
  }

  private declare<Kind extends Variable>(name: string, create: () => Kind): Kind {
    if (typeof name !== 'string' || name === '') {
      throw new PincerError('usage', 'A variable needs a name.');
    }
    if (this.byName.has(name)) {
      throw new PincerError('usage', `The model already has a variable named "${name}".`);
    }
    const variable = create();
    this.byName.set(name, variable);
    return variable;
  }
}
