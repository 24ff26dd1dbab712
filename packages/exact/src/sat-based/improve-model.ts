import {
  type Assignment,
  type Context,
  type Incumbent,
  type Services,
  SLICE,
  type Task,
} from '@pincer/core';
import { BitVectorSearch } from './bit-vector-search.js';
import { LinearSearch } from './linear-search.js';
import { Lns } from './lns.js';
import { Oracle } from './oracle.js';
import { POLOSAT_STYLES, Polosat } from './polosat.js';
import type { Tactic } from './tactic.js';
import { Targets } from './targets.js';

/** A first turn has time for a few models. Turns then grow with each round. */
const TURN_WORK_PER_LITERAL = 20;
const TURN_GROWTH = 1.1;
/** A tactic's turns are longer by this factor for each recent success. */
const SUCCESS_BONUS = 3;
const SUCCESS_MEMORY = 0.7;
/** Neighbourhoods and the cost bound each need more memory, so they stop at this many literals. */
const EXTRAS_LITERALS = 2_000_000;

/** Gives the tactics turns until the best solution meets the lower bound. */
function* takeTurns(
  context: Context,
  incumbent: Incumbent,
  tactics: readonly Tactic[],
  gains: Record<string, number>,
): Task {
  const bestCost = (): bigint => incumbent.best?.cost ?? 0n;
  const successes = tactics.map(() => 0);
  let work = 1000 + TURN_WORK_PER_LITERAL * context.formula.literals.length;
  for (const longest = Math.max(work, 50 * SLICE); ; work = Math.min(longest, work * TURN_GROWTH)) {
    for (const [i, tactic] of tactics.entries()) {
      if (bestCost() <= context.lowerBound) return;
      const before = incumbent.improvements;
      yield* tactic.turn(work * (1 + SUCCESS_BONUS * successes[i]));
      const gained = incumbent.improvements - before;
      successes[i] = SUCCESS_MEMORY * successes[i] + Math.min(gained, 1);
      gains[`${tactic.name}Gains`] = (gains[`${tactic.name}Gains`] ?? 0) + gained;
    }
  }
}

export function* improveModel(
  context: Context,
  services: Services,
  { conflicts, clauses }: { readonly conflicts: number; readonly clauses: number },
  start?: Assignment,
): Task<Assignment | undefined> {
  const oracle = new Oracle(context);
  const { solver, incumbent } = oracle;
  const gains: Record<string, number> = {};
  try {
    yield* oracle.loadHardClauses();
    if (start) solver.suggest(start);
    if (!(yield* oracle.findFirst())) {
      context.prove('infeasible');
      return undefined;
    }
    solver.setMode('focused');
    const targets = yield* Targets.load(oracle);
    const tactics: Tactic[] = [
      ...POLOSAT_STYLES.map((style) => new Polosat(targets, style, conflicts)),
      new BitVectorSearch(targets, conflicts),
    ];
    if (oracle.hasAllSofts && context.formula.literals.length <= EXTRAS_LITERALS) {
      if (services.has('core-guided')) tactics.push(new Lns(context, incumbent));
      tactics.push(new LinearSearch(context, incumbent, clauses));
    }
    yield* takeTurns(context, incumbent, tactics, gains);
    return incumbent.best?.assignment;
  } finally {
    context.note({ ...oracle.metrics, ...gains });
  }
}
