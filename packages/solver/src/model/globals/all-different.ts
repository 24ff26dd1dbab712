import { listOf, ownerOf } from '../expressions/arguments.js';
import { Choice } from '../expressions/choice.js';
import {
  type Amount,
  Condition,
  type Quantity,
  quantityOf,
  type Reader,
} from '../expressions/expressions.js';
import { atLeast, atMost } from '../expressions/logic.js';
import { globalCondition, operandsOf, spanOf, witness } from './operands.js';

/** No option is taken twice. */
function differentChoices(choices: readonly Choice<unknown>[]): Condition {
  const takers = new Map<unknown, Condition[]>();
  for (const { conditions } of choices) {
    for (const [option, condition] of conditions) {
      if (!takers.has(option)) takers.set(option, []);
      takers.get(option)?.push(condition);
    }
  }
  const rules = [...takers.values()].map((conditions) => atMost(1, conditions));
  return new Condition('and', rules);
}

function repeatedValue(items: readonly Quantity[], reader: Reader): number | undefined {
  const values = Float64Array.from(items, (item) => reader.amountOf(item) as number).sort();
  return values.find((value, i) => value === values[i + 1]);
}

/** No two items have the same value. They are all choices, or all amounts. */
export function allDifferent(items: Iterable<Choice<unknown>> | Iterable<Amount>): Condition {
  const listed = listOf<Choice<unknown> | Amount>(items, 'allDifferent');
  if (listed.every((item) => item instanceof Choice)) return differentChoices(listed);
  const amounts = (listed as Amount[]).map(quantityOf);
  const operands = operandsOf(amounts, 'allDifferent');
  if (operands.length < 2) return new Condition('and', [], ownerOf(operands));
  const recipe = { op: 'allDifferent', of: amounts } as const;
  const condition = globalCondition(operands, recipe, {
    holds: (reader) => repeatedValue(operands, reader) === undefined,
    toConstraint: (guard, operandFor) => ({
      kind: 'all-different',
      guard,
      items: operands.map(operandFor),
    }),
    violation(): Condition {
      const span = spanOf(operands);
      const value = witness(
        condition,
        span,
        (reader) => repeatedValue(operands, reader) ?? span[0],
      );
      return atLeast(
        2,
        operands.map((item) => item.equals(value)),
      );
    },
  });
  return condition;
}
