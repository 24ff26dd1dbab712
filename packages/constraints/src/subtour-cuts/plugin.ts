import { ALWAYS, type Circuit, definePlugin, type Formula, type Plugin, wait } from '@pincer/core';
import { SatSolver } from '@pincer/sat';
import { ENGINE_KINDS } from '../engine/kinds.js';
import type { IncrementalSolver } from './edge-choice.js';

/** A circuit that every solution keeps: one of the formula's own, or one that its clauses imply. */
function requiredCircuitOf(formula: Formula): Circuit | undefined {
  return (formula.implied ?? formula).structure?.globals.find(
    (one): one is Circuit => one.kind === 'circuit' && one.guard === ALWAYS,
  );
}

/**
 * The search `subtour-cuts`, on a SAT solver of your choice. It works on the graph of a circuit,
 * which makes it far faster than any search of an encoding. It ends at its first solution.
 */
export function subtourCuts(
  // Hard graphs are solved sooner when elimination comes before most of the learning.
  createSolver: () => IncrementalSolver = () => new SatSolver(0, 'focused', { eliminateDelay: 0 }),
): Plugin<'search'> {
  return definePlugin({
    name: 'subtour-cuts',
    contract: 'search',
    summary: 'Finds a Hamiltonian cycle by forbidding subtours as they appear.',
    understands: ENGINE_KINDS,
    options: {
      parity: {
        type: 'boolean',
        default: false,
        help: 'Forbid odd subtours from the start. It decides some cubic graphs, and slows others.',
      },
    },
    declines(formula) {
      const circuit = requiredCircuitOf(formula);
      if (!circuit) return 'it needs a required circuit, or a Hamiltonian cycle problem';
      return circuit.vertexCount < 3 ? 'the graph has fewer than three vertices' : undefined;
    },
    create: ({ parity }) => ({
      *search(context) {
        const circuit = requiredCircuitOf(context.formula);
        if (!circuit) return undefined;
        const { cutSubtours } = yield* wait(import('./search.js'));
        return yield* cutSubtours(context, circuit, createSolver(), parity);
      },
    }),
  });
}
