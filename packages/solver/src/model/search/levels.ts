import {
  type Assignment,
  type Budget,
  type Formula,
  objectiveAt,
  type RunEvent,
  resultFrom,
  type StopReason,
} from '@pincer/core';
import { tap } from 'rxjs';
import { observe, type SolveOptions } from '../../solve.js';
import type { Findings } from '../answer.js';
import { type Compiled, compile } from '../compile/compile.js';
import { Evaluator } from '../expressions/evaluate.js';
import { type Condition, weigh } from '../expressions/expressions.js';
import {
  type Exact,
  fromUnits,
  greater,
  multiply,
  signOf,
  subtract,
} from '../expressions/numbers.js';
import type { Question } from '../question.js';
import { solutionNear } from './repair.js';
import { type Start, solutionAt } from './start.js';

/** A priority that is not the last may take this part of what is left. */
const LEVEL_SHARE = 0.5;
/** The repair of a start may take this part. */
const REPAIR_SHARE = 0.25;
/** No gap is greater, so a run with this target ends at its first solution. */
const ANY_GAP = 2;

/** Negative when `left` is better at the highest priority at which the two differ. */
export function compareSolutions({ levels }: Question, left: Evaluator, right: Evaluator): number {
  for (const { cost } of levels) {
    const sign = signOf(subtract(left.amountOf(cost), right.amountOf(cost)));
    if (sign !== 0) return sign;
  }
  return 0;
}

/** Solves a question one priority at a time, each from the solution that the higher ones reached. */
export class LevelSearch {
  private solution: Evaluator | undefined;
  private isInfeasible = false;
  private readonly bounds: Exact[];

  constructor(
    private readonly question: Question,
    private readonly options: Omit<SolveOptions, 'start'>,
    private readonly budget: Budget,
    private readonly onImprovement?: (findings: Findings) => void,
  ) {
    this.bounds = question.levels.map(({ cost }) => cost.least);
  }

  /** A first solution may take all of the budget, and better ones `share` of what is then left. */
  async run(start: Start, excluded: readonly Condition[] = [], share = 1): Promise<Findings> {
    const { question } = this;
    const required = question.requirements.map(({ condition }) => condition).concat(excluded);
    const given = solutionAt(question, start, required);
    if (given) this.consider(given.bits);
    let allowed: Budget | undefined;
    let stoppedBy: StopReason = 'proof';
    for (const [index, level] of question.levels.entries()) {
      // The first level always runs, so that a wrong option is always reported.
      if (index === 0 || !this.isSettled(index)) {
        const compiled = await (allowed ?? this.budget).perform(
          compile(question, { required, level }),
        );
        if (!compiled) return this.findings((allowed ?? this.budget).stoppedBy ?? 'finished');
        const part = index === question.levels.length - 1 ? 1 : LEVEL_SHARE;
        let reason: StopReason | undefined;
        if (!this.solution) await this.repair(start, required, compiled);
        if (!this.solution && share * part < 1) reason = await this.findFirst(compiled);
        allowed ??= share < 1 ? this.budget.portion(share) : this.budget;
        reason ??= await this.search(index, compiled, part < 1 ? allowed.portion(part) : allowed);
        if (reason !== 'proof') stoppedBy = reason;
      }
      if (!this.solution) break;
      const reached = this.solution.amountOf(level.cost);
      required.push(weigh([level.cost], [1], multiply(reached, -1)).atMost(0));
    }
    return this.findings(stoppedBy);
  }

  private findings(stoppedBy: StopReason | null): Findings {
    const { solution, isInfeasible, bounds, budget } = this;
    return { solution, isInfeasible, bounds: [...bounds], stoppedBy, seconds: budget.elapsed };
  }

  private isSettled(index: number): boolean {
    const value = this.solution?.amountOf(this.question.levels[index].cost);
    return value !== undefined && subtract(value, this.bounds[index]) === 0;
  }

  private async repair(start: Start, required: Condition[], compiled: Compiled): Promise<void> {
    if (start.length === 0) return;
    const task = solutionNear(this.question, start, required, compiled);
    const assignment = await this.budget.portion(REPAIR_SHARE).perform(task);
    if (assignment) this.consider(assignment);
  }

  /** Seeks any solution, before the limits are shared out. Says why, if the level is then over. */
  private async findFirst(compiled: Compiled): Promise<StopReason | undefined> {
    const { seconds, work } = this.budget.remaining;
    if (seconds === Infinity && work === Infinity) return undefined;
    const reason = await this.search(0, compiled, this.budget, ANY_GAP);
    return reason === 'gap' ? undefined : reason;
  }

  private async search(
    index: number,
    { formula, assignmentOf }: Compiled,
    budget: Budget,
    gap = this.options.gap,
  ): Promise<StopReason> {
    const start = this.solution && assignmentOf(this.solution);
    const { seconds: timeLimit, work: workLimit } = budget.remaining;
    const options = { ...this.options, timeLimit, workLimit, gap, start, signal: budget.signal };
    const follow = tap((event: RunEvent) => {
      if (event.type === 'solution') this.consider(event.solution.assignment);
      if (event.type === 'bound') this.raiseBound(index, formula, event.lowerBound);
    });
    this.raiseBound(index, formula, formula.constant);
    const result = await resultFrom(observe(formula, options).pipe(follow));
    budget.charge(result.work);
    this.isInfeasible = result.status === 'infeasible';
    return result.stoppedBy;
  }

  private raiseBound(index: number, { objective }: Formula, lowerBound: bigint): void {
    const { units, decimals } = objectiveAt(objective, lowerBound);
    const bound = fromUnits(objective.sense === 'minimize' ? units : -units, decimals);
    this.bounds[index] = greater(bound, this.bounds[index]);
  }

  private consider(assignment: Assignment): void {
    const candidate = new Evaluator(assignment.slice(0, this.question.bitCount));
    if (this.solution && compareSolutions(this.question, candidate, this.solution) >= 0) return;
    this.solution = candidate;
    this.onImprovement?.(this.findings(null));
  }
}
