import { definePlugin, type Plugin, type Probabilities, SLICE, type Vectors } from '@pincer/core';
import { bruteForce } from './brute-force.js';

const RANK = 3;

const exact = definePlugin({
  name: 'probe-exact',
  contract: 'search',
  summary: 'Proves the optimum by brute force.',
  create: () => ({
    *search(context) {
      const optimum = bruteForce(context.formula);
      if (optimum) context.offer(optimum.assignment);
      context.prove(optimum?.cost ?? 'infeasible');
      return optimum?.assignment;
    },
  }),
});

const idle = definePlugin({
  name: 'probe-idle',
  contract: 'search',
  summary: 'Offers all false, notes a random number, and then spins.',
  endless: true,
  create: () => ({
    *search(context) {
      context.offer(new Uint8Array(context.formula.variableCount));
      context.note({ draw: context.random.bits() });
      for (;;) yield SLICE;
    },
  }),
});

const failing = definePlugin({
  name: 'probe-failing',
  contract: 'search',
  summary: 'Throws.',
  create: () => ({
    *search() {
      throw new Error('planted fault');
    },
  }),
});

const probabilities = definePlugin({
  name: 'probe-probabilities',
  contract: 'relaxation',
  summary: 'Random probabilities, some of them 0 or 1.',
  gives: 'probabilities',
  create: () => ({
    *relax({ formula, random }) {
      const draw = (): number => (random.below(4) === 0 ? random.below(2) : random.float());
      const relaxed: Probabilities = {
        kind: 'probabilities',
        probabilities: Float64Array.from({ length: formula.variableCount }, draw),
      };
      return relaxed;
    },
  }),
});

const vectors = definePlugin({
  name: 'probe-vectors',
  contract: 'relaxation',
  summary: 'Random unit vectors.',
  gives: 'vectors',
  create: () => ({
    *relax({ formula, random }) {
      const rows = Array.from({ length: formula.variableCount + 1 }, () => {
        const row = Array.from({ length: RANK }, () => random.float() - 0.5);
        return row.map((entry) => entry / Math.hypot(...row));
      });
      const relaxed: Vectors = {
        kind: 'vectors',
        rank: RANK,
        vectors: Float32Array.from(rows.flat()),
      };
      return relaxed;
    },
  }),
});

/** The kit's own plugins. An executor under test must be able to run them. */
export const plugins: readonly Plugin[] = [exact, idle, failing, probabilities, vectors];
