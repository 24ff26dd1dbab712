import {
  type CoarseFormula,
  type Context,
  clauseAt,
  coarsen,
  definePlugin,
  exactWeight,
  type Formula,
  FormulaBuilder,
  type NodeBound,
  NodeState,
  PincerError,
  prepareOccurrences,
  type Services,
  shapeOf,
  type Task,
} from '@pincer/core';
import { type Attempt, defaultAttempts, defaultHeuristic } from './defaults.js';
import { withHeuristic } from './heuristic.js';
import { TreeSearch } from './tree-search.js';

/**
 * No better solution breaks a clause that alone weighs as much as the best one costs. Made hard,
 * such clauses propagate, and a few enormous weights no longer round all the others away.
 */
function hardened({ formula, best }: Context): Formula {
  if (!best || shapeOf(formula).heaviest < Number(best.cost - formula.constant)) return formula;
  const limit = best.cost - formula.constant;
  const builder = new FormulaBuilder(formula.variableCount).addConstant(formula.constant);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    const weight = clause < formula.hardCount ? limit : exactWeight(formula, clause);
    if (weight >= limit) builder.addHard(clauseAt(formula, clause));
    else builder.addSoft(clauseAt(formula, clause), weight);
  }
  return builder.build(formula.objective);
}

/** Returns whether the search came to its end. */
function* attemptSearch(
  context: Context,
  services: Services,
  { formula, unit }: CoarseFormula,
  { bounder, work }: Attempt,
): Task<boolean> {
  yield* prepareOccurrences(formula);
  const node = new NodeState(formula, unit > 1n);
  const chain: NodeBound[] = [];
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
  const declines = (formula: Formula): string | undefined =>
    bounder && services.declines(bounder, formula);
  let coarse = coarsen(hardened(context));
  if (declines(coarse.formula)) coarse = coarsen(context.formula);
  const reason = declines(coarse.formula);
  if (reason) throw new PincerError('usage', `${bounder} cannot bound this formula: ${reason}`);
  const attempts = bounder
    ? [{ bounder, work: Infinity }]
    : defaultAttempts(coarse.formula, services);
  for (const attempt of attempts) {
    if (yield* attemptSearch(context, services, coarse, attempt)) return;
  }
}

export const branchAndBound = definePlugin({
  name: 'branch-and-bound',
  contract: 'search',
  summary: 'Depth-first search that closes a node when a lower bound reaches the best cost.',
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
        yield* withHeuristic(context, search, () =>
          services.resolve('search', heuristic).search(context, context.best?.assignment.slice()),
        );
      }
      return context.best?.assignment.slice();
    },
  }),
});
