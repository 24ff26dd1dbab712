import { type Lemma, variableOf } from '@pincer/core';
import type { AnyOracle } from './oracle.js';

/** Lemmas are exchanged each time that the work has grown by a quarter, and at least this often. */
const LONGEST_INTERVAL = 5_000_000;
const LONGEST_CORE = 20;

/**
 * Trades units, short learnt clauses and cores with the solvers on other threads.
 *
 * Every solution that costs less than the search's cutoff extends to a model of its solver. So
 * what the solver derives over the formula's own variables holds below that cutoff, and a lemma
 * that it takes in lowers the cutoff to the lemma's own.
 */
export class Sharing {
  readonly metrics = { sharedLemmas: 0, takenLemmas: 0 };
  private cores: number[][] = [];
  private dueAt = 0;

  constructor(private readonly oracle: AnyOracle) {}

  /** At least one of these literals is true. */
  noteCore(violations: number[]): void {
    const { variableCount } = this.oracle.context.formula;
    if (violations.length > LONGEST_CORE) return;
    if (violations.every((one) => variableOf(one) < variableCount)) this.cores.push(violations);
  }

  /** Returns the new cutoff. */
  exchangeIfDue(cutoff: bigint | undefined): bigint | undefined {
    const { solver, context, meter } = this.oracle;
    if (meter.total < this.dueAt) return cutoff;
    const clauses = [...this.cores, ...solver.exportClauses(context.formula.variableCount)];
    this.cores = [];
    const lemmas = clauses.map((literals): Lemma => ({ literals, below: cutoff }));
    let least = cutoff;
    for (const { literals, below } of context.exchangeLemmas?.(lemmas) ?? []) {
      if (!solver.importClause(literals)) continue;
      if (below !== undefined && (least === undefined || below < least)) least = below;
      this.metrics.takenLemmas++;
    }
    this.metrics.sharedLemmas += lemmas.length;
    this.dueAt = meter.total + Math.min(LONGEST_INTERVAL, meter.total / 4);
    return least;
  }
}
