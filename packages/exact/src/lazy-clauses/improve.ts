import {
  type Assignment,
  type Context,
  type Formula,
  Incumbent,
  linearCostOf,
  Meter,
  rangesOf,
  type Task,
} from '@pincer/core';
import { EngineOracle, UNARY_RANGE } from './engine-oracle.js';
import { prepareIncidence } from './incidence.js';
import { type Method, NeighbourhoodSearch } from './neighbourhood-search.js';
import { prepareRoles } from './roles.js';
import { Selection } from './selection.js';

const BY_CORES = 'lcg-cores(minimize=false, exhaust=false, groups=false)';
const FEW_TERMS = 3;
const LOW_PRIOR = 0.1;

/** Cores do far better than bounds on many small terms, and worse on a makespan or on tardiness. */
function methodsFor(formula: Formula): Method[] {
  const { costs, longerClauses } = linearCostOf(formula);
  const ranges = rangesOf(formula).filter((_, column) => costs[column] !== 0);
  const terms = ranges.length + longerClauses.length;
  if (terms <= FEW_TERMS) return [{ pipeline: 'lcg', prior: 1 }];
  const isWide = 2 * ranges.filter((range) => range > UNARY_RANGE).length > terms;
  return [
    { pipeline: BY_CORES, prior: isWide ? LOW_PRIOR : 1 },
    { pipeline: 'lcg', prior: isWide ? 1 : LOW_PRIOR },
  ];
}

function* findFirst(context: Context, incumbent: Incumbent): Task {
  const oracle = yield* EngineOracle.load(context);
  if (!(yield* oracle.findFirst())) context.prove('infeasible');
  const { best } = oracle.incumbent;
  if (best) incumbent.keep(best.assignment, best.cost);
}

export function* improveByNeighbourhoods(context: Context): Task<Assignment | undefined> {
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
}
