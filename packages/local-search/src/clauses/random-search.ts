import {
  type Assignment,
  type Context,
  type Formula,
  isSatisfied,
  Meter,
  type Task,
} from '@pincer/core';
import { randomize } from './random-assignment.js';

/** Doubles cannot order huge costs this close, so the board is left to do it. */
const HUGE_MARGIN = 1 + 1e-9;

/** The weight of the false clauses, summed only until it reaches `cutoff`. */
function weigh(formula: Formula, values: Assignment, cutoff: number, meter: Meter): number {
  let cost = 0;
  let clause = 0;
  for (; clause < formula.clauseCount && cost < cutoff; clause++) {
    if (!isSatisfied(formula, clause, values)) cost += formula.weights[clause];
  }
  meter.add(4 + values.length / 4 + clause * 2);
  return cost;
}

export function* search(context: Context): Task<Assignment> {
  const { formula, random } = context;
  const values = new Uint8Array(formula.variableCount);
  const margin = formula.hugeWeights ? HUGE_MARGIN : 1;
  const meter = new Meter();
  let cutoff = Infinity;
  let steps = 0;
  try {
    for (;;) {
      steps++;
      const cost = weigh(formula, randomize(values, random), cutoff, meter);
      if (cost === 0) return values;
      if (cost < cutoff) {
        cutoff = Math.min(cutoff, cost * margin);
        context.offer(values);
        meter.add(formula.literals.length);
      }
      if (!meter.add(0)) continue;
      context.note({ steps });
      yield meter.take();
    }
  } finally {
    context.note({ steps });
  }
}
