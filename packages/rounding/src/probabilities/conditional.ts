import { Meter, negate } from '@pincer/core';
import { type Expectation, VISIT_WORK } from './expectation.js';
import type { Fixer } from './fixing.js';

export function inOrder(expectation: Expectation): Fixer {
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
