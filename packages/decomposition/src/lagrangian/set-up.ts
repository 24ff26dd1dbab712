import {
  type Context,
  type Formula,
  type OptionSchemas,
  type OptionsOf,
  type Partitioner,
  PincerError,
  type Services,
  type Task,
} from '@pincer/core';
import { decompose } from './decomposition.js';
import type { SearchState } from './lagrangian-dual.js';
import { findNaturalParts } from './natural-parts.js';
import { PartSolver } from './part-solver.js';

const DEFAULT_SCOUT = 'weighting';

/** The options that `lagrangian` and `lagrangian-bound` have in common. */
export const DECOMPOSITION_OPTIONS = {
  parts: {
    type: 'integer',
    min: 1,
    max: 1_000_000,
    help: "How many even parts to make. By default it seeks the formula's own blocks, and ends at once if there are none.",
  },
  imbalance: {
    type: 'number',
    min: 0,
    default: 0.1,
    help: 'With `parts`: how far a part may exceed an even share of the clauses.',
  },
  sharing: {
    type: 'number',
    min: 0,
    max: 1,
    default: 0.1,
    help: 'Without `parts`: the greatest part of the variables that blocks may share.',
  },
  partVariables: {
    type: 'integer',
    min: 1,
    default: 250,
    help: 'Without `parts`: give up if a block has more variables than this.',
  },
  partitioner: {
    type: 'plugin',
    contract: 'partitioner',
    help: 'What splits the clauses. By default `hypergraph`, with no annealing unless `parts` is given.',
  },
  dual: {
    type: 'plugin',
    contract: 'dual-solver',
    default: 'bundle',
    help: 'What sets the prices.',
  },
  solver: {
    type: 'pipeline',
    default: 'branch-and-bound(alone=true)',
    help: "What proves each part's bound.",
  },
  partWork: {
    type: 'number',
    min: 1,
    help: "The most work for one proof of one part. By default, an even share of the stage's limits.",
  },
  scout: {
    type: 'pipeline',
    help: `The heuristic oracle, which finds solutions of the parts between proofs. By default \`${DEFAULT_SCOUT}\`, if installed.`,
  },
  scouting: {
    type: 'number',
    min: 0,
    default: 100,
    help: 'The work of `scout` for each literal of its part. With 0, every round is a proof.',
  },
  rounds: { type: 'integer', min: 1, default: 50, help: 'The most rounds of prices at a node.' },
} as const satisfies OptionSchemas;

export type DecompositionOptions = OptionsOf<typeof DECOMPOSITION_OPTIONS>;

/** Keeps a faulty partitioner from losing clauses, or from naming parts that are not there. */
function checked(partitioner: Partitioner, name: string): Partitioner {
  return {
    *partition(context, parts, imbalance) {
      const partOf = yield* partitioner.partition(context, parts, imbalance);
      const isWhole = partOf?.length === context.formula.clauseCount;
      if (isWhole && partOf.every((part) => part >= 0 && part < parts)) return partOf;
      throw new PincerError(
        'usage',
        `${name} must give each clause a part from 0 to ${parts - 1}.`,
      );
    },
  };
}

function groupsOf(partOf: Int32Array): number[][] {
  const groups = new Map<number, number[]>();
  for (let clause = 0; clause < partOf.length; clause++) {
    const group = groups.get(partOf[clause]);
    if (group) group.push(clause);
    else groups.set(partOf[clause], [clause]);
  }
  return [...groups.values()];
}

/** Splits `formula`, which is the context's with coarse weights. Gives nothing if it has no blocks. */
export function* prepareSearch(
  context: Context,
  formula: Formula,
  options: DecompositionOptions,
  services: Services,
): Task<SearchState | undefined> {
  const { parts, imbalance } = options;
  const { random } = context;
  const name = options.partitioner ?? (parts === undefined ? 'hypergraph(sweeps=0)' : 'hypergraph');
  const partitioner = checked(services.resolve('partitioner', name), name);
  let groups: number[][] | undefined;
  if (parts === undefined) {
    groups = yield* findNaturalParts(formula, partitioner, options, random);
    context.note({ parts: groups?.length ?? 1 });
    if (!groups) return undefined;
  } else {
    const note: Context['note'] = (metrics) => context.note(metrics);
    groups = groupsOf(yield* partitioner.partition({ formula, random, note }, parts, imbalance));
  }
  const decomposition = yield* decompose(formula, groups);
  context.note({ parts: groups.length, shared: decomposition.shared.length });
  const scout = options.scout ?? (services.has(DEFAULT_SCOUT) ? DEFAULT_SCOUT : undefined);
  const dual = services.resolve('dual-solver', options.dual);
  const solver = new PartSolver(context, decomposition, { ...options, scout });
  const metrics = { rounds: 0, proofs: 0 };
  return { context, decomposition, solver, dual, rounds: options.rounds, metrics };
}
