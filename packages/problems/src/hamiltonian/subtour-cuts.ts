import { type Context, definePlugin, type Plugin, type Task } from '@pincer/core';
import type { Graph } from '../graphs/graph.js';
import { neighboursOf } from './cycle.js';
import { EdgeChoice, type IncrementalSolver } from './edge-choice.js';
import { forcePaths } from './forced-paths.js';
import { originOfEncoding } from './problem.js';
import { Subtours } from './subtours.js';

/** What one round costs outside the solver, for each vertex and edge. */
const ROUND_WORK = 30;

/**
 * Chooses two edges at each vertex, patches the resulting subtours together, and forbids those that
 * remain, after Ohashi and others, "SAT-based CEGAR method for the Hamiltonian cycle problem
 * enhanced by cut-set constraints". Every Hamiltonian cycle keeps every cut, so there is none when
 * the clauses have no model.
 */
function* findCycle(
  graph: Graph,
  solver: IncrementalSolver,
  context: Context,
  parity: boolean,
): Task<number[] | undefined> {
  const skeleton = yield* forcePaths(neighboursOf(graph), graph.fixed);
  if (!skeleton) return undefined;
  if (skeleton.paths.length === 1) return [...skeleton.paths[0]];
  const choice = new EdgeChoice(solver, skeleton);
  const subtours = new Subtours(graph.vertexCount);
  yield* choice.addDegrees();
  if (parity) yield* choice.addParity();
  for (let rounds = 1; (yield* solver.solve()) === 'satisfiable'; rounds++) {
    choice.readModel(subtours);
    const count = subtours.cycles.length;
    if (count > 1) choice.addCuts(subtours);
    subtours.patch(skeleton.open);
    context.note({ rounds, subtours: subtours.cycles.length, conflicts: solver.conflicts });
    if (subtours.cycles.length === 1) return subtours.cycles[0];
    if (subtours.cycles.length < count) choice.addCuts(subtours);
    choice.suggest(subtours);
    yield ROUND_WORK * (graph.vertexCount + graph.edgeCount);
  }
  return undefined;
}

/**
 * The search `subtour-cuts` for Hamiltonian cycles. It works on the graph and not on the
 * encoding, which makes it far faster than any search of the formula. It declines other formulas.
 */
export function subtourCuts(createSolver: () => IncrementalSolver): Plugin<'search'> {
  return definePlugin({
    name: 'subtour-cuts',
    contract: 'search',
    summary: 'Finds a Hamiltonian cycle by forbidding subtours as they appear.',
    options: {
      parity: {
        type: 'boolean',
        default: false,
        help: 'Forbid odd subtours from the start. It decides some cubic graphs, and slows others.',
      },
    },
    pinned: true,
    declines(formula) {
      const { graph } = originOfEncoding(formula);
      if (!graph) return 'it needs the graph of a Hamiltonian cycle problem';
      return graph.vertexCount < 3 ? 'the graph has fewer than three vertices' : undefined;
    },
    create: ({ parity }) => ({
      *search(context) {
        const { graph, assignmentOf } = originOfEncoding(context.formula);
        if (!graph || !assignmentOf) return undefined;
        const cycle = yield* findCycle(graph, createSolver(), context, parity);
        const model = cycle && assignmentOf(cycle);
        if (model) context.offer(model, 0);
        else context.prove('infeasible');
        return model;
      },
    }),
  });
}
