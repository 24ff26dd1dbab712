import { type Candidate, type Context, type Incumbent, negate, type Task } from '@pincer/core';
import { type Term, WeightedSum } from '@pincer/sat';
import { Oracle } from './oracle.js';
import type { Tactic } from './tactic.js';
import { Targets } from './targets.js';

/** An exact bound of up to this many clauses is encoded at once, with no rough ones before it. */
const SMALL_ENCODING = 30_000;
/** Each round sees this many more bits of the weights. */
const BITS_PER_ROUND = 4n;

/** A solver with the cost encoded in multiples of `unit`, each weight rounded down. */
interface Round {
  readonly targets: Targets;
  readonly unit: bigint;
  readonly terms: readonly Term[];
  readonly sum: WeightedSum;
  /** The least rounded cost of any solution seen. */
  record: bigint;
  seen?: Candidate;
}

function roundedTerms({ softs }: Oracle, unit: bigint): Term[] {
  return [...softs].map(([literal, weight]) => ({
    literal: negate(literal),
    weight: weight / unit,
  }));
}

function roundedCost(targets: Targets, terms: readonly Term[], assignment: Uint8Array): bigint {
  targets.oracle.meter.add(4 * terms.length);
  return terms.reduce(
    (sum, { weight }, i) => (targets.holds(i, assignment) ? sum : sum + weight),
    0n,
  );
}

/**
 * Linear SAT-UNSAT search (LSU) with varying resolution: asks for a cheaper solution until there is
 * none, on coarse weights and then on finer ones (Demirović and Stuckey, "Techniques Inspired by
 * Local Search for Incomplete MaxSAT and the Linear Algorithm"). It has a solver of its own, which
 * the encoding would slow for the others.
 */
export class LinearSearch implements Tactic {
  readonly name = 'bound';
  /** No other tactic can end the search with a proof. */
  readonly leastShare = 0.25;
  private round: Round | undefined;
  private nextUnit: bigint | undefined;
  private isTooLarge = false;

  constructor(
    private readonly context: Context,
    private readonly incumbent: Incumbent,
    private readonly maxClauses: number,
  ) {}

  *turn(budget: number): Task {
    if (this.isTooLarge) return;
    this.round ??= yield* this.beginRound();
    const { round } = this;
    if (!round) return;
    const { oracle } = round.targets;
    const stopAt = oracle.meter.total + budget;
    while (oracle.meter.total < stopAt) {
      this.catchUp(round);
      const answer =
        round.record === 0n
          ? 'unsatisfiable'
          : yield* oracle.solve(round.sum.atMost(round.record - 1n), { work: budget });
      if (answer === 'satisfiable')
        round.record = roundedCost(round.targets, round.terms, oracle.model);
      if (answer !== 'unsatisfiable') continue;
      // No solution has a rounded cost below the record, and rounding only lowers a cost.
      this.context.prove(this.context.formula.constant + round.unit * round.record);
      this.nextUnit = round.unit >> BITS_PER_ROUND || 1n;
      this.round = undefined;
      break;
    }
    yield oracle.meter.take();
  }

  private catchUp(round: Round): void {
    const best = this.incumbent.best as Candidate;
    if (best === round.seen) return;
    round.seen = best;
    round.targets.forcePolarities(best.assignment, true);
    const cost = roundedCost(round.targets, round.terms, best.assignment);
    if (cost < round.record) round.record = cost;
  }

  private *beginRound(): Task<Round | undefined> {
    const oracle = new Oracle(this.context, this.incumbent);
    const { solver, meter } = oracle;
    yield* solver.addHardClauses(this.context.formula);
    const targets = yield* Targets.load(oracle);
    const { assignment } = this.incumbent.best as Candidate;
    for (let unit = this.nextUnit ?? 1n; ; ) {
      const terms = roundedTerms(oracle, unit);
      const record = roundedCost(targets, terms, assignment);
      const sum = new WeightedSum(solver, terms, record);
      meter.add(60 * terms.length);
      yield meter.take();
      if (this.nextUnit === undefined && sum.estimatedClauses > SMALL_ENCODING) {
        unit = this.coarseUnit(targets, terms, assignment);
        this.nextUnit = unit;
        continue;
      }
      this.isTooLarge = sum.estimatedClauses > this.maxClauses;
      return this.isTooLarge ? undefined : { targets, unit, terms, sum, record };
    }
  }

  /** A power of two that leaves a few bits of the mean weight that the solution pays. */
  private coarseUnit(targets: Targets, terms: readonly Term[], assignment: Uint8Array): bigint {
    const paidCount = terms.filter((_, i) => !targets.holds(i, assignment)).length;
    const meanPaid = roundedCost(targets, terms, assignment) / BigInt(Math.max(paidCount, 1));
    return (1n << BigInt(meanPaid.toString(2).length)) >> BITS_PER_ROUND || 1n;
  }
}
