import type { CostBound } from '@pincer/constraints';
import { type Candidate, literalOf, negate, type Task } from '@pincer/core';
import type { Answer } from '@pincer/sat';
import { CALL_WORK } from '../sat-based/oracle.js';
import type { EngineOracle } from './engine-oracle.js';

const LEAP_CONFLICTS = 200;
const FIRST_PROBE_CONFLICTS = 100;
/** Probes of the lower bound that get no answer may take this share of the work. */
const PROBE_SHARE = 0.15;

const least = (left: bigint, right: bigint): bigint => (left < right ? left : right);

/**
 * Closes the gap by bounds on the cost. From above it leaps, and from below it probes, each time
 * twice as far while that succeeds and never past the middle. So a gap takes a number of calls that
 * is logarithmic in its size, where calls are easy.
 */
export class BoundSearch {
  /** The solver has lost the solutions that cost this much or more. */
  private cutoff: bigint;
  /** It allows none that costs less than this. */
  private lower: bigint;
  private leap = 0n;
  private reach = 0n;
  private probeConflicts = FIRST_PROBE_CONFLICTS;
  private wastedWork = 0;
  private rounds = 0;
  /** Probes wait for this, so that a short run spends its work on better solutions. */
  private hasStalled = false;

  constructor(
    private readonly oracle: EngineOracle,
    private readonly bound: CostBound,
  ) {
    this.lower = bound.lower;
    this.cutoff = (oracle.incumbent.best as Candidate).cost + 1n;
  }

  /** There must be a solution to start from. It ends when the best is proved optimal. */
  *run(): Task {
    const { oracle, bound } = this;
    const { context, meter } = oracle;
    for (;;) {
      yield* this.adoptBest();
      for (const lower of [bound.lower, context.lowerBound])
        if (lower > this.lower) this.lower = lower;
      context.prove(this.lower, this.cutoff);
      if (this.lower >= this.cutoff) return;
      const half = (this.cutoff - this.lower) / 2n;
      const isWide = half >= bound.step;
      if (isWide && this.leap > bound.step) yield* this.leapDown(half);
      else if (isWide && this.hasStalled && this.wastedWork <= PROBE_SHARE * meter.total)
        yield* this.probeUp(half);
      else yield* this.improve();
    }
  }

  private *adoptBest(): Task {
    const { cost } = this.oracle.incumbent.best as Candidate;
    if (cost === this.cutoff) return;
    this.cutoff = cost;
    this.oracle.solver.addClause([this.bound.atMost(cost - 1n)]);
    yield* this.oracle.engine.eager.update();
    this.guide();
  }

  private *improve(): Task {
    const answer = yield* this.oracle.solve([], { work: CALL_WORK });
    if (answer === 'satisfiable') this.leap = 2n * (this.cutoff - this.oracle.modelCost);
    else if (answer === 'unsatisfiable') this.lower = this.cutoff;
    else this.guide();
    this.hasStalled ||= answer === 'unknown';
  }

  private guide(): void {
    const { assignment } = this.oracle.incumbent.best as Candidate;
    this.oracle.guide(assignment, this.rounds++ % 2 === 0);
    // Copies with other seeds then part ways.
    const { solver, context } = this.oracle;
    solver.prioritize(literalOf(context.random.below(solver.variableCount)));
  }

  private *leapDown(half: bigint): Task {
    const { cutoff } = this;
    const answer = yield* this.tryCost(cutoff - least(this.leap, half), LEAP_CONFLICTS);
    if (answer === 'satisfiable') this.leap = 2n * (cutoff - this.oracle.modelCost);
    else this.leap = least(this.leap, half) / (answer === 'unknown' ? 8n : 2n);
  }

  private *probeUp(half: bigint): Task {
    const { meter } = this.oracle;
    const before = meter.total;
    const reach = least(this.reach, half - 1n);
    const answer = yield* this.tryCost(this.lower + reach, this.probeConflicts);
    this.reach = answer === 'unknown' ? reach / 4n : 2n * reach + this.bound.step;
    if (answer === 'unknown' && reach === 0n) this.probeConflicts *= 1.5;
    if (answer === 'unknown') this.wastedWork += meter.total - before;
  }

  private *tryCost(cost: bigint, conflicts: number): Task<Answer> {
    const { oracle } = this;
    const literal = this.bound.atMost(cost);
    const answer = yield* oracle.solve([literal], {
      conflicts,
      work: CALL_WORK + 5000 * conflicts,
    });
    if (answer !== 'unsatisfiable') return answer;
    oracle.solver.addClause([negate(literal)]);
    this.lower = cost + 1n;
    return answer;
  }
}
