import { type Assignment, type Context, Incumbent, type Services, type Task } from '@pincer/core';
import { SatSolver } from '@pincer/sat';
import { BitVectorSearch } from './bit-vector-search.js';
import { LinearSearch } from './linear-search.js';
import { Lns } from './lns.js';
import { Oracle, SOFT_BATCH } from './oracle.js';
import { POLOSAT_STYLES, Polosat } from './polosat.js';
import { relaxationsOf } from './relaxations.js';
import type { Tactic } from './tactic.js';
import { takeTurns } from './take-turns.js';
import { Targets } from './targets.js';

/** Neighbourhoods and the cost bound each need more memory, so they stop at this many literals. */
const EXTRAS_LITERALS = 2_000_000;
/** A sample of the soft clauses is searched for this long, and then replaced with its solver. */
const SAMPLE_WORK_PER_LITERAL = 200;
/** Elimination costs as much as many models, so it waits until the calls prove to be hard. */
const SOLVER_OPTIONS = { eliminateInterval: 5000 };

export function* improveModel(
  context: Context,
  services: Services,
  { conflicts, clauses }: { readonly conflicts: number; readonly clauses: number },
  start?: Assignment,
): Task<Assignment | undefined> {
  const { clauseCount, hardCount, literals } = context.formula;
  const isSampled = clauseCount - hardCount > SOFT_BATCH;
  const budget = isSampled ? SAMPLE_WORK_PER_LITERAL * literals.length : Infinity;
  const incumbent = new Incumbent(context);
  const openOracle = (): Oracle =>
    new Oracle(context, incumbent, new SatSolver(0, 'alternating', SOLVER_OPTIONS));
  let oracle = openOracle();
  const metrics: Record<string, number> = {};
  const addOracleMetrics = (): void => {
    for (const [key, value] of Object.entries(oracle.metrics)) {
      metrics[key] = (metrics[key] ?? 0) + value;
    }
  };
  try {
    yield* oracle.loadHardClauses();
    if (start) oracle.solver.suggest(start);
    if (!(yield* oracle.findFirst())) {
      context.prove('infeasible');
      return undefined;
    }
    const extras: Tactic[] = [];
    if (literals.length <= EXTRAS_LITERALS) {
      const relaxations = services.has('core-guided') ? yield* relaxationsOf(context) : [];
      extras.push(...relaxations.map((relaxation) => new Lns(context, incumbent, relaxation)));
      if (!isSampled) extras.push(new LinearSearch(context, incumbent, clauses));
    }
    for (;;) {
      oracle.solver.setMode('focused');
      const targets = yield* isSampled ? Targets.sample(oracle) : Targets.load(oracle);
      const tactics = [
        ...POLOSAT_STYLES.map((style) => new Polosat(targets, style, conflicts)),
        new BitVectorSearch(targets, conflicts),
        ...extras,
      ];
      if (yield* takeTurns(context, incumbent, tactics, budget, metrics)) break;
      addOracleMetrics();
      oracle = openOracle();
      yield* oracle.loadHardClauses();
    }
    return incumbent.best?.assignment;
  } finally {
    addOracleMetrics();
    context.note(metrics);
  }
}
