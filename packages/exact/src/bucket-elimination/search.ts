import { type Assignment, type Context, Meter, type Task, variableOf } from '@pincer/core';
import { Bucket } from './bucket.js';
import { type EliminationOrder, orderByMinFill } from './min-fill.js';

/** Other orders are tried with this much work for each entry of the best one's tables. */
const ORDERING_EFFORT = 0.2;

function* chooseOrder(
  { formula, random }: Context,
  entries: number,
  meter: Meter,
): Task<EliminationOrder | undefined> {
  // The tables after the widest have at least as many entries again.
  const width = Math.floor(Math.log2(entries / 2));
  let best = yield* orderByMinFill(formula, width, random, meter);
  while (best && meter.total < ORDERING_EFFORT * Math.min(best.entries, entries)) {
    const other = yield* orderByMinFill(formula, best.width, random, meter);
    if (other && other.entries < best.entries) best = other;
  }
  return best && best.entries <= entries ? best : undefined;
}

/**
 * Dechter, "Bucket Elimination: A Unifying Framework for Reasoning". A false hard clause costs
 * `Infinity`, and every other sum is a whole number below 2^53, so the optimum is exact.
 */
export function* eliminateBuckets(context: Context, entries: number): Task<Assignment | undefined> {
  const { formula } = context;
  const { variableCount, clauseCount, starts, literals } = formula;
  const meter = new Meter();
  const order = yield* chooseOrder(context, entries, meter);
  if (!order) {
    yield meter.take();
    return undefined;
  }
  context.note({ width: order.width });
  const buckets = order.variables.map((variable) => new Bucket(variable, order.scopes[variable]));
  const places = new Int32Array(variableCount);
  for (const [place, variable] of order.variables.entries()) places[variable] = place;
  for (let clause = 0; clause < clauseCount; clause++) {
    let first = variableCount;
    for (let i = starts[clause]; i < starts[clause + 1]; i++) {
      first = Math.min(first, places[variableOf(literals[i])]);
    }
    buckets[first].clauses.push(clause);
    if (meter.add(10)) yield meter.take();
  }
  let cost = 0;
  for (const bucket of buckets) {
    const table = yield* bucket.eliminate(formula, meter);
    if (table.scope.length === 0) cost += table.costs[0];
    else buckets[Math.min(...table.scope.map((variable) => places[variable]))].tables.push(table);
  }
  yield meter.take();
  if (cost === Infinity) {
    context.prove('infeasible');
    return undefined;
  }
  const assignment = new Uint8Array(variableCount);
  for (const bucket of buckets.reverse()) bucket.choose(assignment);
  context.offer(assignment);
  context.prove(formula.constant + BigInt(cost));
  return assignment;
}
