import { costOf, definePlugin, formulaOf, SLICE } from '../src/index.js';

/** Costs by assignment (x1 x2): 00 → 8, 10 → 5, 01 → 3; 11 breaks the hard clause. */
export const small = formulaOf({
  hard: [[-1, -2]],
  soft: [
    [3, [1]],
    [5, [2]],
  ],
});

export const digits = (text) => Uint8Array.from(text, Number);

export const searchOf = (name, search, more = {}) =>
  definePlugin({ name, contract: 'search', summary: name, create: () => ({ search }), ...more });

export const enumerate = searchOf('enumerate', function* (context) {
  const { formula } = context;
  let best;
  for (let bits = 0; bits < 2 ** formula.variableCount; bits++) {
    const values = Uint8Array.from({ length: formula.variableCount }, (_, i) => (bits >> i) & 1);
    const cost = costOf(formula, values);
    if (cost !== undefined && (best === undefined || cost < best)) best = cost;
    context.offer(values);
    yield 10;
  }
  context.prove(best ?? 'infeasible');
});

export const guess = searchOf(
  'guess',
  function* (context) {
    const { formula, random } = context;
    for (;;) {
      context.offer(Uint8Array.from({ length: formula.variableCount }, () => random.below(2)));
      context.note({ draw: random.bits() });
      yield SLICE;
    }
  },
  { endless: true },
);

export const halves = definePlugin({
  name: 'halves',
  contract: 'relaxation',
  summary: 'halves',
  gives: 'probabilities',
  options: { chance: { type: 'number', default: 0.5, min: 0, max: 1, help: 'chance' } },
  create: ({ chance }) => ({
    *relax({ formula }) {
      const probabilities = new Float64Array(formula.variableCount).fill(chance);
      return { kind: 'probabilities', probabilities };
    },
  }),
});

export const nearest = definePlugin({
  name: 'nearest',
  contract: 'rounder',
  summary: 'nearest',
  takes: ['probabilities'],
  create: () => ({
    *round(_, relaxed) {
      return Uint8Array.from(relaxed.probabilities, Math.round);
    },
  }),
});

export const plugins = [enumerate, guess, halves, nearest];
