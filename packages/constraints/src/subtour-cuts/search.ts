import type { Assignment, Circuit, Context, Task } from '@pincer/core';
import { CycleCompletion } from './completion.js';
import { EdgeChoice, type IncrementalSolver } from './edge-choice.js';
import { forcePaths } from './forced-paths.js';
import { undirectedGraphOf } from './graph.js';
import { Subtours } from './subtours.js';

/** What one round costs outside the solver, for each vertex and edge. */
const ROUND_WORK = 30;

/**
 * Chooses two edges at each vertex, patches the resulting subtours together, and forbids those that
 * remain, after Ohashi and others, "SAT-based CEGAR method for the Hamiltonian cycle problem
 * enhanced by cut-set constraints". A cycle that the rest of the formula refuses gives a cut too.
 * Every solution keeps every cut, so there is none when the clauses have no model.
 */
function* findSolution(
  context: Context,
  circuit: Circuit,
  solver: IncrementalSolver,
  parity: boolean,
): Task<Assignment | undefined> {
  const { formula } = context;
  const { vertexCount, used } = circuit;
  if (used.length < vertexCount) return undefined;
  const { neighbours, fixed } = yield* undirectedGraphOf(formula.implied ?? formula, circuit);
  const skeleton = yield* forcePaths(neighbours, fixed);
  if (!skeleton) return undefined;
  const completion = new CycleCompletion(formula, circuit);
  if (skeleton.paths.length === 1) {
    const only = yield* completion.complete(skeleton.paths[0]);
    return only instanceof Uint8Array ? only : undefined;
  }
  const choice = new EdgeChoice(solver, skeleton);
  const subtours = new Subtours(vertexCount);
  yield* choice.addDegrees();
  if (parity) yield* choice.addParity();
  for (let rounds = 1; (yield* solver.solve()) === 'satisfiable'; rounds++) {
    choice.readModel(subtours);
    const count = subtours.cycles.length;
    if (count > 1) choice.addCuts(subtours);
    subtours.patch(skeleton.open);
    context.note({ rounds, subtours: subtours.cycles.length, conflicts: solver.conflicts });
    if (subtours.cycles.length === 1) {
      const outcome = yield* completion.complete(subtours.cycles[0]);
      if (outcome instanceof Uint8Array) return outcome;
      choice.requireOneOf(outcome);
    } else if (subtours.cycles.length < count) {
      choice.addCuts(subtours);
    }
    choice.suggest(subtours);
    yield ROUND_WORK * (vertexCount + used.length / 2);
  }
  return undefined;
}

export function* cutSubtours(
  context: Context,
  circuit: Circuit,
  solver: IncrementalSolver,
  parity: boolean,
): Task<Assignment | undefined> {
  const solution = yield* findSolution(context, circuit, solver, parity);
  if (solution) context.offer(solution);
  else context.prove('infeasible');
  return solution;
}
