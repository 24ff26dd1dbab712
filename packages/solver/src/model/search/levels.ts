import {
  type Assignment,
  type Budget,
  type Formula,
  objectiveAt,
  type StopReason,
} from '@pincer/core';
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
import { ANY_GAP, type Controls, solveWithin } from './controls.js';
import { solutionNear } from './repair.js';
import { type Start, solutionAt } from './start.js';

/** A priority that is not the last may take this part of what is left. */
const LEVEL_SHARE = 0.5;
/** The repair of a start may take this part. */
const REPAIR_SHARE = 0.25;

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
    private readonly options: Controls,
    private readonly budget: Budget,
    private readonly onImprovement?: (findings: Findings) => void,
  ) {
    this.bounds = question.levels.map(({ cost }) => cost.least);
  }

  /** A first solution may take all of the budget, and better ones `share` of what is then left. */
  async run(start: Start, excluded: readonly Condition[] = [], share = 1): Promise<Findings> {
    const { question } = this;
    const { levels } = question;
    const required = question.requirements.map(({ condition }) => condition).concat(excluded);
    const given = solutionAt(question, start, required);
    if (given) this.consider(given.bits);
    const first = await this.budget.perform(compile(question, { required, level: levels[0] }));
    if (!first) return this.findings(this.budget.stoppedBy ?? 'finished');
    if (!this.solution) await this.repair(start, required, first);
    const isShared = share < 1 || levels.length > 1;
    const early = !this.solution && isShared ? await this.findFirst(first) : undefined;

    const budget = this.budget.portion(share);
    const partFor = (index: number): Budget =>
      index === levels.length - 1 ? budget : budget.portion(LEVEL_SHARE);
    let stoppedBy = early ?? (await this.search(0, first, partFor(0)));
    for (let index = 1; this.solution && index < levels.length; index++) {
      const { cost } = levels[index - 1];
      required.push(weigh([cost], [1], multiply(this.solution.amountOf(cost), -1)).atMost(0));
      if (this.isSettled(index)) continue;
      if (budget.stoppedBy) return this.findings(budget.stoppedBy);
      const compiled = await budget.perform(compile(question, { required, level: levels[index] }));
      const reason = compiled
        ? await this.search(index, compiled, partFor(index))
        : budget.stoppedBy;
      if (reason && reason !== 'proof') stoppedBy = reason;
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
    this.raiseBound(index, formula, formula.constant);
    // With one level and no auxiliary variable, a run's last solution is its best in the model too.
    const { levels, bitCount } = this.question;
    const judgesEach = this.onImprovement || levels.length > 1 || formula.variableCount > bitCount;
    const result = await solveWithin(formula, { ...this.options, gap, start }, budget, (event) => {
      if (event.type === 'solution' && judgesEach) this.consider(event.solution.assignment);
      if (event.type === 'bound') this.raiseBound(index, formula, event.lowerBound);
    });
    if (result.assignment) this.consider(result.assignment);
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
