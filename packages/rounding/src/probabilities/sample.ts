import {
  type Assignment,
  type Context,
  definePlugin,
  eachClause,
  isSatisfied,
  isSpent,
  type Task,
} from '@pincer/core';
import { probabilitiesOf } from './fixing.js';

interface Draw {
  readonly assignment: Assignment;
  brokenHard: number;
  cost: number;
}

function* draw({ formula, random }: Context, probabilities: Float64Array): Task<Draw> {
  const assignment = new Uint8Array(formula.variableCount);
  for (let i = 0; i < assignment.length; i++) {
    assignment[i] = random.float() < probabilities[i] ? 1 : 0;
  }
  yield assignment.length;
  const drawn = { assignment, brokenHard: 0, cost: Number(formula.constant) };
  yield* eachClause(formula, (clause) => {
    if (isSatisfied(formula, clause, assignment)) return;
    if (clause < formula.hardCount) drawn.brokenHard++;
    else drawn.cost += formula.weights[clause];
  });
  return drawn;
}

export const sample = definePlugin({
  name: 'sample',
  contract: 'rounder',
  summary: 'Draws assignments from the probabilities, and keeps the best.',
  takes: ['probabilities'],
  options: {
    trials: { type: 'integer', min: 1, default: 100, help: 'How many assignments to draw.' },
  },
  create: ({ trials }) => ({
    *round(context, relaxed) {
      const probabilities = probabilitiesOf(context, relaxed);
      let best: Draw | undefined;
      for (let trial = 1; ; trial++) {
        const drawn = yield* draw(context, probabilities);
        if (!best || (drawn.brokenHard - best.brokenHard || drawn.cost - best.cost) < 0) {
          best = drawn;
          if (best.brokenHard === 0) context.offer(best.assignment, best.cost);
        }
        context.note({ trials: trial });
        if (trial === trials || isSpent(context.remaining)) return best.assignment;
      }
    },
  }),
});
