import { ENGINE_KINDS } from '@pincer/constraints';
import { type Context, definePlugin, Incumbent, Meter, SLICE, type Task } from '@pincer/core';
import { EngineOracle } from './engine-oracle.js';
import { prepareIncidence } from './incidence.js';
import { NeighbourhoodSearch } from './neighbourhood-search.js';
import { prepareRoles } from './roles.js';
import { Selection } from './selection.js';

/** The search for a first solution looks this often whether another stage has found one. */
const FIRST_CALL_WORK = 20 * SLICE;

/** What solves a neighbourhood. */
const PIPELINES = ['lcg', 'lcg-cores(minimize=false, exhaust=false, groups=false)'];

function* findFirst(context: Context, incumbent: Incumbent): Task {
  const oracle = yield* EngineOracle.load(context);
  while (!oracle.incumbent.best) {
    if ((yield* oracle.solve([], { work: FIRST_CALL_WORK })) !== 'unsatisfiable') continue;
    context.prove('infeasible');
    return;
  }
  incumbent.keep(oracle.incumbent.best.assignment, oracle.incumbent.best.cost);
}

export const lcgLns = definePlugin({
  name: 'lcg-lns',
  contract: 'search',
  summary: 'Frees a part of the best solution, and solves that part by lazy clause generation.',
  understands: ENGINE_KINDS,
  endless: true,
  create: () => ({
    *search(context) {
      const { formula, random } = context;
      const incumbent = new Incumbent(context);
      if (!context.best) yield* findFirst(context, incumbent);
      const incidence = yield* prepareIncidence(formula);
      const roles = yield* prepareRoles(formula, incidence);
      const selection = new Selection(formula, incidence, roles, random, new Meter());
      const search = new NeighbourhoodSearch(context, incumbent, selection, PIPELINES);
      try {
        while (incumbent.best && incumbent.best.cost > context.lowerBound) {
          yield* search.round(incumbent.best);
        }
        return incumbent.best?.assignment;
      } finally {
        context.note(search.metrics);
      }
    },
  }),
});
