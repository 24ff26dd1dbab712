import {
  type Assignment,
  type CoarseFormula,
  type Context,
  coarsen,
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
import { cubeAndConquer } from './cube-and-conquer.js';
import { cubeSearch, cutoffOf } from './cutoff.js';
import { type Attempt, defaultAttempts, defaultHeuristic, heuristicSharing } from './defaults.js';
import { RowActivity } from './row-activity.js';
import { TreeSearch } from './tree-search.js';

interface Options {
  readonly bounder?: string;
  readonly heuristic?: string;
  readonly alone: boolean;
  readonly split: boolean;
  readonly cutoff?: number;
}

interface Settings {
  readonly bounder?: string;
  readonly cutoff?: bigint;
  readonly split: boolean;
}

/** Returns whether the search came to its end. */
function* attemptSearch(
  context: Context,
  services: Services,
  { formula, unit }: CoarseFormula,
  { bounder, cubeBounder = bounder, work }: Attempt,
  { cutoff, split }: Settings,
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
    const search = new TreeSearch(context, node, unit, chain, cutoff);
    // A trial is brief, and a cube has no way to fix some digits of an integer.
    const mayBeSplit = split && work === Infinity && !formula.structure;
    const lanes = mayBeSplit ? context.lanes?.(cubeSearch(cubeBounder)) : undefined;
    if (!lanes || lanes.count < 2) return yield* search.run(work);
    yield* cubeAndConquer(context, search, lanes, { bounder: cubeBounder, cutoff });
    return true;
  } finally {
    for (const link of chain) link.close?.();
  }
}

function* searchTree(context: Context, services: Services, settings: Settings): Task {
  const { bounder } = settings;
  const declines = (candidate: Formula): string | undefined =>
    bounder && services.declines(bounder, candidate);
  // Hard clauses propagate, and a few enormous weights no longer round all the others away.
  const { formula } = context;
  const cutoff = formula.structure ? undefined : cutoffOf(context, settings.cutoff);
  let coarse = coarsen(cutoff === undefined ? formula : yield* harden(formula, cutoff));
  if (declines(coarse.formula)) coarse = coarsen(formula);
  const reason = declines(coarse.formula);
  if (reason) throw new PincerError('usage', `${bounder} cannot bound this formula: ${reason}`);
  const attempts = bounder
    ? [{ bounder, work: Infinity }]
    : defaultAttempts(coarse.formula, services);
  for (const attempt of attempts) {
    if (yield* attemptSearch(context, services, coarse, attempt, settings)) return;
  }
}

/** The primal heuristic, which lowers the cutoff. It starts from the best solution so far. */
function* runHeuristic(context: Context, services: Services, name: string): Task {
  const heuristic = services.resolve('search', name);
  const found = yield* heuristic.search(context, context.best?.assignment.slice());
  if (found) context.offer(found);
}

export function* runSearch(
  context: Context,
  services: Services,
  options: Options,
): Task<Assignment | undefined> {
  const heuristic = options.heuristic ?? defaultHeuristic(context.formula, services);
  const cutoff = options.cutoff === undefined ? undefined : BigInt(options.cutoff);
  const search = searchTree(context, services, { ...options, cutoff });
  if (options.alone || !heuristic) yield* search;
  else {
    const helper = runHeuristic(context, services, heuristic);
    yield* runBeside(search, helper, heuristicSharing(context));
  }
  return context.best?.assignment.slice();
}
