import { type Assignment, type Budget, PincerError, type StopReason } from '@pincer/core';
import { Evaluator } from '../expressions/evaluate.js';
import { type Exact, signOf, subtract } from '../expressions/numbers.js';
import type { Findings } from '../outcome.js';
import type { Question, Rule } from '../question.js';

/** A better bound waits at least this long after a report, and this many times what that took. */
const REPORT_SECONDS = 0.1;
const REPORT_PAUSE = 20;

/** Negative when `left` is better at the highest priority at which the two differ. */
export function compareSolutions({ levels }: Question, left: Evaluator, right: Evaluator): number {
  for (const { cost } of levels) {
    const sign = signOf(subtract(left.amountOf(cost), right.amountOf(cost)));
    if (sign !== 0) return sign;
  }
  return 0;
}

/** The best solution of one search of a model, and its bound on each level's cost. */
export class Standing {
  solution: Evaluator | undefined;
  isInfeasible = false;
  readonly bounds: Exact[];
  private hasUnreportedBound = false;
  private nextReportAt = 0;

  constructor(
    private readonly question: Question,
    private readonly clock: Pick<Budget, 'elapsed'>,
    readonly onProgress?: (findings: Findings) => void,
  ) {
    this.bounds = question.levels.map(({ cost }) => cost.least);
  }

  /** The first level at which the solution has not met the bound, or −1. */
  get openLevel(): number {
    return this.bounds.findIndex((_, index) => !this.isSettled(index));
  }

  isSettled(index: number): boolean {
    const value = this.solution?.amountOf(this.question.levels[index].cost);
    return value !== undefined && subtract(value, this.bounds[index]) === 0;
  }

  raiseBound(index: number, bound: Exact): void {
    if (signOf(subtract(bound, this.bounds[index])) <= 0) return;
    this.bounds[index] = bound;
    this.hasUnreportedBound = true;
  }

  /** Keeps a better solution. One that no board has checked comes with the rules to check. */
  consider(assignment: Assignment, unchecked?: readonly Rule[]): void {
    const { question, solution } = this;
    const candidate = new Evaluator(assignment.slice(0, question.bitCount));
    if (solution && compareSolutions(question, candidate, solution) >= 0) return;
    const isSolution =
      !unchecked ||
      (question.domains.every((domain) => candidate.holds(domain)) &&
        unchecked.every(({ condition }) => candidate.holds(condition)));
    if (!isSolution) throw new PincerError('unsound', 'The engine found a solution that is none.');
    this.solution = candidate;
    this.report(false);
  }

  reportBoundIfDue(): void {
    const isDue = this.hasUnreportedBound && this.clock.elapsed >= this.nextReportAt;
    if (isDue && this.solution) this.report(true);
  }

  findings(stoppedBy: StopReason | null): Findings {
    const { solution, isInfeasible, bounds, clock } = this;
    return { solution, isInfeasible, bounds: [...bounds], stoppedBy, seconds: clock.elapsed };
  }

  private report(isSameSolution: boolean): void {
    if (!this.onProgress) return;
    const began = this.clock.elapsed;
    this.onProgress({ ...this.findings(null), isSameSolution });
    this.hasUnreportedBound = false;
    const pause = REPORT_PAUSE * (this.clock.elapsed - began);
    this.nextReportAt = began + Math.max(REPORT_SECONDS, pause);
  }
}
