import type { Task } from '@pincer/core';
import { AssumingOracle } from './assuming-oracle.js';
import type { ClauseBase, Model } from './clause-base.js';
import { CoreSearch } from './core-search.js';
import { PricedCores } from './priced-cores.js';

/** What one call found, even if it was ended early. */
export interface Findings {
  best?: AssumingOracle['best'];
  bound: bigint;
  /** When there is no solution: assumptions that cannot all hold. */
  failed?: readonly number[];
}

const MODELS_KEPT = 4;
/** A call drops all the cores once it has taken this many times the work of starting from none. */
const PATIENCE = 2;

/**
 * Keeps the cores and the last solutions from call to call, after Niskanen, Berg and Järvisalo,
 * "Incremental Maximum Satisfiability". When the repriced cores still meet an old solution, a call
 * needs no search at all.
 */
export class Optimizer {
  private readonly cores: PricedCores;
  private models: Model[] = [];
  /** What it took to reach an optimum from no cores, over however many calls. */
  private scratchWork = 0;
  private isFromScratch = true;
  private hasGroups = false;

  constructor(private readonly base: ClauseBase) {
    this.cores = new PricedCores(base);
  }

  *optimize(assumptions: readonly number[], findings: Findings): Task {
    const { base, cores } = this;
    const oracle = new AssumingOracle(base, cores.softs, assumptions);
    let isPriced = false;
    try {
      this.recall(oracle);
      yield* base.load();
      isPriced = true;
      yield* cores.reprice(oracle.assumed);
      if (!oracle.best && (yield* oracle.solve([])) === 'unsatisfiable') {
        findings.failed = oracle.conditions;
      } else if (this.isFromScratch || !(yield* this.mend(oracle))) {
        yield* this.searchFromScratch(oracle);
      }
    } finally {
      // Until the pricing has begun, the bound is that of the last call's question.
      if (isPriced) findings.bound = cores.bound;
      findings.best = oracle.best;
      if (oracle.best) this.models = [...new Set([oracle.best.model, ...this.models])];
    }
  }

  private recall(oracle: AssumingOracle): void {
    this.models = this.models.slice(0, MODELS_KEPT).filter((model) => this.base.update(model));
    for (const model of this.models) oracle.offer(model);
    const guide = oracle.best?.model ?? this.models[0];
    if (guide) oracle.solver.suggest(guide.values);
  }

  /** Builds on the old cores. If they turn out to suit the new problem badly, it drops them. */
  private *mend(oracle: AssumingOracle): Task<boolean> {
    const { cores } = this;
    const search = new CoreSearch(oracle, cores, { workLimit: PATIENCE * this.scratchWork });
    if (yield* search.run()) return true;
    this.isFromScratch = true;
    this.hasGroups = false;
    this.scratchWork = 0;
    cores.clear();
    yield* cores.reprice(oracle.assumed);
    return false;
  }

  private *searchFromScratch(oracle: AssumingOracle): Task {
    const search = new CoreSearch(oracle, this.cores);
    const before = oracle.meter.total;
    try {
      if (!this.hasGroups) {
        // Set first, so that calls with a small limit do not all end in the detection.
        this.hasGroups = true;
        yield* search.detectAtMostOnes();
      }
      yield* search.run();
      this.isFromScratch = false;
    } finally {
      this.scratchWork += oracle.meter.total - before;
    }
  }
}
