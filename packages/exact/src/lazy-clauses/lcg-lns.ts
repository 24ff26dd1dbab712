import { ENGINE_KINDS } from '@pincer/constraints';
import {
  type Context,
  definePlugin,
  type Formula,
  Incumbent,
  linearCostOf,
  Meter,
  type Task,
} from '@pincer/core';
import { EngineOracle } from './engine-oracle.js';
import { prepareIncidence } from './incidence.js';
import { type Method, NeighbourhoodSearch } from './neighbourhood-search.js';
import { prepareRoles } from './roles.js';
import { Selection } from './selection.js';

const BY_CORES = 'lcg-cores(minimize=false, exhaust=false, groups=false)';
const FEW_TERMS = 3;

/** Cores do far better than bounds on a sum of many terms, and have nothing to find in a makespan. */
function methodsFor(formula: Formula): Method[] {
  const { costs, longerClauses } = linearCostOf(formula);
  const terms = costs.reduce((count, cost) => count + (cost === 0 ? 0 : 1), longerClauses.length);
  if (terms <= FEW_TERMS) return [{ pipeline: 'lcg', prior: 1 }];
  return [
    { pipeline: BY_CORES, prior: 1 },
    { pipeline: 'lcg', prior: 0.1 },
  ];
}

function* findFirst(context: Context, incumbent: Incumbent): Task {
  const oracle = yield* EngineOracle.load(context);
  if (!(yield* oracle.findFirst())) context.prove('infeasible');
  const { best } = oracle.incumbent;
  if (best) incumbent.keep(best.assignment, best.cost);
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
      const search = new NeighbourhoodSearch(context, incumbent, selection, methodsFor(formula));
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
