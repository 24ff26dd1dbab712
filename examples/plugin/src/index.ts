import { clauseAt, definePlugin, isSatisfied, variableOf } from '@pincer/core';

export const walk = definePlugin({
  name: 'walk',
  contract: 'search',
  summary: 'Repairs a few false clauses of the best solution, and lets the board keep any gain.',
  endless: true,
  options: { steps: { type: 'integer', default: 4, min: 1, help: 'Most repairs in one try.' } },
  create: ({ steps }) => ({
    *search(context, start) {
      const { formula, random } = context;
      let values = start ?? new Uint8Array(formula.variableCount);
      for (let tries = 1; ; tries++) {
        values = context.best?.assignment.slice() ?? values;
        for (let step = random.below(steps); step >= 0; step--) {
          const first = random.below(formula.clauseCount);
          const offset = formula.weights.findIndex(
            (_, i) => !isSatisfied(formula, (first + i) % formula.clauseCount, values),
          );
          const literals = clauseAt(formula, (first + Math.max(offset, 0)) % formula.clauseCount);
          values[variableOf(literals[random.below(literals.length)])] ^= 1;
          context.offer(values);
          yield formula.literals.length;
        }
        context.note({ tries });
      }
    },
  }),
});
