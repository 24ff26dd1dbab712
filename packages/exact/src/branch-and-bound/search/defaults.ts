import {
  type Context,
  effectiveDegreeOf,
  type Formula,
  quadraticFormOf,
  type Services,
  type Sharing,
  SLICE,
  shapeOf,
} from '@pincer/core';
import { forEachConflict, wantedLiterals } from '../cliques/conflict-graph.js';

/** One search of the whole tree with these bounders, given up after so much work. */
export interface Attempt {
  readonly bounder: string | undefined;
  /** The bounder for a cube, if it is another. A cube's root is no root of the whole tree. */
  readonly cubeBounder?: string;
  readonly work: number;
}

/** Above this many literals, a bound that reads the whole formula at each node gets nowhere. */
const MOST_LITERALS = 2_000_000;
/** The semidefinite bound beats odd cycles from this effective degree. */
const LEAST_DEGREE = 8;
const MOST_SEMIDEFINITE_VARIABLES = 300;
/** About the work of one semidefinite node. `propagation` proves many formulas in less. */
const TRIAL_WORK = 200 * SLICE;

/** With no solution to start from, the heuristic goes first, for so many passes over the formula. */
const HEAD_START_PASSES = 300;
const MOST_HEAD_START = 100 * SLICE;
/** A smaller formula is proved in less time than the heuristic takes to start. */
const LEAST_VARIABLES = 40;
/** Its share of the work is large while a better solution is likely, and then small. */
const EARLY_SHARE = 0.5;
const EARLY_PASSES = 10_000;
const LATE_SHARE = 0.03;

function isUsable(name: string, formula: Formula, services: Services): boolean {
  return services.has(name) && services.declines(name, formula) === undefined;
}

/** Soft units, with hard clauses that mostly say that two of them cannot both hold. */
function isPacking(formula: Formula): boolean {
  if (formula.hardCount === 0 || shapeOf(formula).longestSoft !== 1) return false;
  const wanted = wantedLiterals(formula);
  let conflicts = 0;
  forEachConflict(formula, (a, b) => {
    if (wanted.has(a) && wanted.has(b)) conflicts++;
  });
  return 2 * conflicts > formula.hardCount;
}

export function defaultAttempts(formula: Formula, services: Services): Attempt[] {
  const can = (name: string): boolean => isUsable(name, formula, services);
  if (formula.structure)
    return [{ bounder: can('lp-bound') ? 'lp-bound' : undefined, work: Infinity }];
  if (formula.literals.length > MOST_LITERALS) return [{ bounder: undefined, work: Infinity }];
  if (isPacking(formula) && can('cliques')) return [{ bounder: 'cliques', work: Infinity }];
  const bounder = can('propagation') ? 'propagation' : undefined;
  const form = quadraticFormOf(formula);
  const isSmall = formula.variableCount <= MOST_SEMIDEFINITE_VARIABLES;
  const isDense = form && isSmall && effectiveDegreeOf(form) >= LEAST_DEGREE;
  const costly = isDense ? 'sdp-bound' : 'odd-cycles';
  if (!form || !can(costly)) return [{ bounder, work: Infinity }];
  const cubeBounder = isDense ? 'sdp-bound(triangles=everywhere)' : costly;
  const last = { bounder: costly, cubeBounder, work: Infinity };
  return isSmall ? [{ bounder, work: TRIAL_WORK }, last] : [last];
}

export function defaultHeuristic(formula: Formula, services: Services): string | undefined {
  const names = shapeOf(formula).isQuadratic
    ? ['tabu', 'weighting']
    : ['weighting', 'feasibility-jump'];
  return names.find((name) => isUsable(name, formula, services));
}

export function heuristicSharing({ formula, best }: Context): Sharing {
  const pass = formula.literals.length;
  const goesFirst = !best && formula.variableCount >= LEAST_VARIABLES;
  return {
    headStart: goesFirst ? Math.min(HEAD_START_PASSES * pass, MOST_HEAD_START) : -SLICE,
    share: (spent) => (spent < EARLY_PASSES * pass ? EARLY_SHARE : LATE_SHARE),
  };
}
