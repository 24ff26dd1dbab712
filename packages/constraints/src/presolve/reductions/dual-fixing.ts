import { isNegated, type Task } from '@pincer/core';
import type { Draft } from '../draft.js';
import { usageOf } from '../usage.js';

/** Fixes a column at an end if moving there breaks no constraint and costs nothing. */
export function* fixByLocks(draft: Draft): Task {
  const { starts, places, values, rows, otherUses } = yield* usageOf(draft);
  yield* draft.eachColumn((column) => {
    if (otherUses[column] > 0) return;
    let mayFall = draft.costs[column] >= 0n;
    let mayRise = draft.costs[column] <= 0n;
    let i = starts[column];
    for (; i < starts[column + 1] && (mayFall || mayRise); i++) {
      const { lower, upper, guard } = rows[places[i]];
      if (values[i] === 0) {
        if (isNegated(guard)) mayFall = false;
        else mayRise = false;
        continue;
      }
      if (Number.isFinite(values[i] > 0 ? lower : upper)) mayFall = false;
      if (Number.isFinite(values[i] > 0 ? upper : lower)) mayRise = false;
    }
    draft.meter.add(2 * (i - starts[column]));
    if (mayFall) draft.fix(column, draft.lower[column]);
    else if (mayRise) draft.fix(column, draft.upper[column]);
  });
}
