import {
  type CoarseFormula,
  type Context,
  clauseAt,
  coarsen,
  definePlugin,
  exactWeight,
  FormulaBuilder,
  type NodeBound,
  NodeState,
  type Services,
  type Task,
} from '@pincer/core';
import { defaultBounder, defaultHeuristic } from './defaults.js';
import { withHeuristic } from './heuristic.js';
import { TreeSearch } from './tree-search.js';

/**
 * No better solution breaks a clause that alone weighs as much as the best one costs. Making such
 * clauses hard first keeps a few enormous weights from rounding all the others away.
 */
function formulaToBound({ formula, best }: Context): CoarseFormula {
  const coarse = coarsen(formula);
  if (coarse.unit === 1n || !best) return coarse;
  const builder = new FormulaBuilder(formula.variableCount).addConstant(formula.constant);
  for (let clause = 0; clause < formula.clauseCount; clause++) {
    const weight = clause < formula.hardCount ? best.cost : exactWeight(formula, clause);
    if (weight >= best.cost) builder.addHard(clauseAt(formula, clause));
    else builder.addSoft(clauseAt(formula, clause), weight);
  }
  return coarsen(builder.build(formula.objective));
}

function* searchTree(context: Context, services: Services, bounder: string | undefined): Task {
  const { formula, unit } = formulaToBound(context);
  const node = new NodeState(formula, unit > 1n);
  yield formula.literals.length;
  const chain: NodeBound[] = [];
  try {
    const text = bounder ?? defaultBounder(formula, services);
    const links = text ? services.resolveChain('bounder', text) : [];
    for (const { instance } of links) chain.push(instance.open(context, node));
    yield* new TreeSearch(context, node, unit, chain).run();
  } finally {
    for (const link of chain) link.close?.();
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
