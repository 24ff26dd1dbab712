import {
  CONSTRAINT_KINDS,
  type CoarseFormula,
  type Context,
  coarsen,
  definePlugin,
  type Formula,
  type NodeBound,
  NodeState,
  PincerError,
  prepareOccurrences,
  runBeside,
  type Services,
  type Task,
} from '@pincer/core';
import { harden } from '../../hardening.js';
import { type Attempt, defaultAttempts, defaultHeuristic, heuristicSharing } from './defaults.js';
import { RowActivity } from './row-activity.js';
import { TreeSearch } from './tree-search.js';

/** Returns whether the search came to its end. */
function* attemptSearch(
  context: Context,
  services: Services,
  { formula, unit }: CoarseFormula,
  { bounder, work }: Attempt,
): Task<boolean> {
  yield* prepareOccurrences(formula);
  const node = new NodeState(formula, unit > 1n);
  const chain: NodeBound[] = formula.structure
    ? [new RowActivity(node, formula.structure.rows)]
    : [];
  try {
    const links = bounder ? services.resolveChain('bounder', bounder) : [];
    for (const { instance } of links) chain.push(instance.open(context, node));
    yield formula.literals.length;
    return yield* new TreeSearch(context, node, unit, chain).run(work);
  } finally {
    for (const link of chain) link.close?.();
  }
}

function* searchTree(context: Context, services: Services, bounder: string | undefined): Task {
  const declines = (candidate: Formula): string | undefined =>
    bounder && services.declines(bounder, candidate);
  // Hard clauses propagate, and a few enormous weights no longer round all the others away.
  const { formula, best } = context;
  let coarse = coarsen(best && !formula.structure ? yield* harden(formula, best.cost) : formula);
  if (declines(coarse.formula)) coarse = coarsen(formula);
  const reason = declines(coarse.formula);
  if (reason) throw new PincerError('usage', `${bounder} cannot bound this formula: ${reason}`);
  const attempts = bounder
    ? [{ bounder, work: Infinity }]
    : defaultAttempts(coarse.formula, services);
  for (const attempt of attempts) {
    if (yield* attemptSearch(context, services, coarse, attempt)) return;
  }
}

/** The primal heuristic, which lowers the cutoff. It starts from the best solution so far. */
function* runHeuristic(context: Context, services: Services, name: string): Task {
  const heuristic = services.resolve('search', name);
  const found = yield* heuristic.search(context, context.best?.assignment.slice());
  if (found) context.offer(found);
}

export const branchAndBound = definePlugin({
  name: 'branch-and-bound',
  contract: 'search',
  summary: 'Depth-first search that closes a node when a lower bound reaches the best cost.',
  // Every leaf is a whole assignment, which core checks against all the constraints.
  understands: CONSTRAINT_KINDS,
  options: {
    bounder: {
      type: 'chain',
      contract: 'bounder',
      help: "The bounds to try at each node, cheapest first. By default the formula's shape decides.",
    },
    heuristic: {
      type: 'plugin',
      contract: 'search',
      help: 'The search that runs beside it to lower the cutoff. By default, an installed local search.',
    },
    alone: { type: 'boolean', default: false, help: 'Run no heuristic beside it.' },
  },
  create: (options, services) => ({
    *search(context, start) {
      if (start) context.offer(start);
      const heuristic = options.heuristic ?? defaultHeuristic(context.formula, services);
      const search = searchTree(context, services, options.bounder);
      if (options.alone || !heuristic) yield* search;
      else {
        const helper = runHeuristic(context, services, heuristic);
        yield* runBeside(search, helper, heuristicSharing(context));
      }
      return context.best?.assignment.slice();
    },
  }),
});
