import {
  type Context,
  type Formula,
  type Partitioner,
  PincerError,
  type Services,
  type Task,
} from '@pincer/core';
import { decompose } from './decomposition.js';
import type { SearchState } from './lagrangian-dual.js';
import { findNaturalParts } from './natural-parts.js';
import { DEFAULT_SCOUT, type DecompositionOptions } from './options.js';
import { PartSolver } from './part-solver.js';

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
