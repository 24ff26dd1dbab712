import { type Formula, Meter, type Task, variableOf } from '@pincer/core';

const UNSEEN = -1;
const SHARED = -2;

/** How many variables occur in more than one part. */
export function* countShared(formula: Formula, partOf: ArrayLike<number>): Task<number> {
  const { starts, literals } = formula;
  const meter = new Meter();
  const homes = new Int32Array(formula.variableCount).fill(UNSEEN);
  let shared = 0;
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      const variable = variableOf(literals[i]);
      if (homes[variable] === UNSEEN) homes[variable] = partOf[clause];
      if (homes[variable] === partOf[clause] || homes[variable] === SHARED) continue;
      homes[variable] = SHARED;
      shared++;
    }
    if (meter.add(starts[clause + 1] - starts[clause])) yield meter.take();
  }
  yield meter.take();
  return shared;
}
