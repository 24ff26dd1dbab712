import { definePlugin, Meter, negate } from '@pincer/core';
import { Expectation, VISIT_WORK } from './expectation.js';
import { type Fixer, fixAll, probabilitiesOf } from './fixing.js';

function inOrder(expectation: Expectation): Fixer {
  const { starts, clauses } = expectation.occurrences;
  const meter = new Meter();
  let next = 0;
  const fixNext = (): number => {
    const chosen = expectation.betterLiteral(next++);
    const other = negate(chosen);
    for (let i = starts[chosen]; i < starts[chosen + 1]; i++) expectation.satisfy(clauses[i]);
    for (let i = starts[other]; i < starts[other + 1]; i++) expectation.falsify(clauses[i], other);
    const visits = starts[chosen + 1] - starts[chosen] + starts[other + 1] - starts[other];
    meter.add(VISIT_WORK * (1 + visits));
    return chosen;
  };
  return { meter, fixNext };
}

export const conditional = definePlugin({
  name: 'conditional',
  contract: 'rounder',
  summary: 'Fixes the variables in order, each to the value with the better expectation.',
  takes: ['probabilities'],
  create: () => ({
    *round(context, relaxed) {
      const probabilities = probabilitiesOf(context, relaxed);
      const expectation = yield* Expectation.of(context.formula, probabilities);
      return yield* fixAll(context, probabilities, inOrder(expectation));
    },
  }),
});
