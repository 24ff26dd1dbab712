import { type Context, type Simplified, sizeOf, type Task } from '@pincer/core';
import type { Draft, Reduction } from './draft.js';
import { readDraft } from './read-draft.js';
import { mergeAtMostOnes } from './reductions/at-most-one.js';
import { tightenCoefficients } from './reductions/coefficients.js';
import { findDifferenceCycles } from './reductions/difference-cycles.js';
import { mergeDifferentCliques } from './reductions/different-cliques.js';
import { recogniseDisequalities } from './reductions/disequalities.js';
import { recogniseDisjunctions } from './reductions/disjunctions.js';
import { boundDistinctValues } from './reductions/distinct-values.js';
import { fixByLocks } from './reductions/dual-fixing.js';
import { substituteEquivalences } from './reductions/equivalences.js';
import { normaliseRows } from './reductions/normalise.js';
import { dropDominatedColumns, rebuildIntegers } from './reductions/parallel-columns.js';
import { mergeParallelRows } from './reductions/parallel-rows.js';
import { propagateBounds } from './reductions/propagate.js';
import { recogniseRankedTours } from './reductions/ranked-tours.js';
import { removeSlackColumns } from './reductions/slack-columns.js';
import { recogniseTaskLoads } from './reductions/task-loads.js';
import { breakValueSymmetry } from './reductions/value-symmetry.js';
import { writeFormula } from './write-formula.js';

/** These run once, first, since tighter bounds and coefficients would hide what they look for. */
const RECOGNISERS: readonly Reduction[] = [
  normaliseRows,
  rebuildIntegers,
  recogniseRankedTours,
  recogniseTaskLoads,
  recogniseDisjunctions,
  recogniseDisequalities,
  mergeDifferentCliques,
  breakValueSymmetry,
];

/** These run in rounds, for as long as a round changes enough. */
const REDUCTIONS: readonly Reduction[] = [
  findDifferenceCycles,
  boundDistinctValues,
  propagateBounds,
  fixByLocks,
  normaliseRows,
  substituteEquivalences,
  mergeParallelRows,
  removeSlackColumns,
  dropDominatedColumns,
  tightenCoefficients,
];

/** These run once, last. */
const FINISHERS: readonly Reduction[] = [normaliseRows, mergeAtMostOnes, mergeParallelRows];

const MOST_ROUNDS = 10;
/** A further round needs one change for this many terms. */
const TERMS_PER_CHANGE = 2000;

function* apply(reductions: readonly Reduction[], draft: Draft, context: Context): Task {
  for (const reduce of reductions) {
    const { work, seconds } = context.remaining;
    if (draft.isInfeasible || work <= 0 || seconds <= 0) return;
    yield* reduce(draft);
  }
}

export function* simplify(context: Context): Task<Simplified | undefined> {
  const { formula } = context;
  const draft = yield* readDraft(formula);
  yield* apply(RECOGNISERS, draft, context);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const before = draft.changes;
    yield* apply(REDUCTIONS, draft, context);
    if ((draft.changes - before) * TERMS_PER_CHANGE <= sizeOf(formula)) break;
  }
  yield* apply(FINISHERS, draft, context);
  if (draft.changes === 0 && !draft.isInfeasible) return undefined;
  const simplified = yield* writeFormula(formula, draft);
  const { variableCount, hardCount, structure } = simplified.formula;
  const rows = structure?.rows.guards.length ?? 0;
  context.note({ variables: variableCount, clauses: hardCount, rows });
  return simplified;
}
