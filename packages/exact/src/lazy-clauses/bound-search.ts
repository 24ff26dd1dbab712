import type { CostBound } from '@pincer/constraints';
import { negate, SLICE, type Task } from '@pincer/core';
import type { Answer } from '@pincer/sat';
import type { EngineOracle } from './engine-oracle.js';

/** A plain call is broken off this often, to take up the solutions of other stages. */
const CALL_WORK = 20 * SLICE;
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
  private cutoff: bigint | undefined;
  /** It allows none that costs less than this. */
  private lower: bigint;
  private leap = 0n;
  private reach = 0n;
  private probeConflicts = FIRST_PROBE_CONFLICTS;
  private wastedWork = 0;
  private rounds = 0;

  constructor(
    private readonly oracle: EngineOracle,
    private readonly bound: CostBound,
  ) {
    this.lower = bound.lower;
  }

  /** Makes one call. Returns false once no solution is left below the cutoff. */
  *step(knownLower: bigint): Task<boolean> {
    const { oracle, bound } = this;
    this.adoptBest();
    for (const lower of [bound.lower, knownLower]) if (lower > this.lower) this.lower = lower;
    const { cutoff } = this;
    if (cutoff === undefined)
      return (yield* oracle.solve([], { work: CALL_WORK })) !== 'unsatisfiable';
    if (this.lower >= cutoff) return false;
    const half = (cutoff - this.lower) / 2n;
    if (half >= bound.step && this.leap > bound.step) yield* this.leapDown(cutoff, half);
    else if (half >= bound.step && this.wastedWork <= PROBE_SHARE * oracle.meter.total) {
      yield* this.probeUp(half);
    } else {
      const answer = yield* oracle.solve([], { work: CALL_WORK });
      if (answer === 'satisfiable') this.leap = 2n * (cutoff - oracle.modelCost);
      if (answer === 'unknown') this.guide();
      return answer !== 'unsatisfiable';
    }
    return true;
  }

  /** What `step` has shown, for `context.prove`. */
  get proof(): [lowerBound: bigint, below: bigint | undefined] {
    return [this.lower, this.cutoff];
  }

  private adoptBest(): void {
    const { best } = this.oracle.incumbent;
    if (!best || best.cost === this.cutoff) return;
    this.cutoff = best.cost;
    this.oracle.solver.addClause([this.bound.atMost(best.cost - 1n)]);
    this.guide();
  }

  private guide(): void {
    const { best } = this.oracle.incumbent;
    if (best) this.oracle.guide(best.assignment, this.rounds++ % 2 === 0);
  }

  private *leapDown(cutoff: bigint, half: bigint): Task {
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
