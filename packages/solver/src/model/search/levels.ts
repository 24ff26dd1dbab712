import { type Assignment, type Budget, PincerError, type StopReason } from '@pincer/core';
import { type Compiled, compile } from '../compile/compile.js';
import { boundOf } from '../compile/objective.js';
import { Evaluator } from '../expressions/evaluate.js';
import type { Condition } from '../expressions/expressions.js';
import { type Exact, signOf, subtract } from '../expressions/numbers.js';
import type { Findings } from '../outcome.js';
import type { Question, Rule } from '../question.js';
import type { Standing } from '../session/resolver.js';
import type { Session } from '../session/session.js';
import { ANY_GAP, type Controls, solveWithin } from './controls.js';
import { solutionNear } from './repair.js';
import { comparedWith, guessFrom, type Start, solutionAt } from './start.js';

/** A priority that is not the last may take this part of what is left. */
const LEVEL_SHARE = 0.5;
/** The repair of a start may take this part. */
const REPAIR_SHARE = 0.25;
/** A better bound is reported after at least this long, and this many times what the last report took. */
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

/** Solves a question one priority at a time, each from the solution that the higher ones reached. */
export class LevelSearch implements Standing {
  solution: Evaluator | undefined;
  isInfeasible = false;
  private readonly bounds: Exact[];
  private hasUnreportedBound = false;
  private nextReportAt = 0;

  constructor(
    private readonly question: Question,
    private readonly options: Controls,
    private readonly budget: Budget,
    private readonly session: Session,
    private readonly onImprovement?: (findings: Findings) => void,
  ) {
    this.bounds = question.levels.map(({ cost }) => cost.least);
  }

  /** A first solution may take all of the budget, and better ones `share` of what is then left. */
  async run(start: Start, excluded: readonly Rule[] = [], share = 1): Promise<Findings> {
    const { question, session, budget, options } = this;
    const rules = question.requirements.concat(excluded);
    const required = rules.map(({ condition }) => condition);
    const given = solutionAt(question, start, required);
    if (given) this.consider(given.bits);
    // Whoever names a pipeline wants to see it run.
    const mayReuse = options.pipeline === undefined && !options.plugins && !options.modules;
    const isAnswered = mayReuse && (await this.reuse(start, rules, budget.portion(share)));
    const { spent } = budget;
    const findings = isAnswered
      ? this.findings('proof')
      : await this.runPipelines(start, required, share);
    const open = this.bounds.findIndex((_, index) => !this.isSettled(index));
    const bounds = open < 0 ? this.bounds : this.bounds.slice(0, open + 1);
    if (mayReuse)
      session.record(question, rules, bounds, isAnswered ? undefined : budget.spent - spent);
    return findings;
  }

  /** Uses what earlier calls have taught, and says whether that settles every level. */
  private async reuse(start: Start, rules: readonly Rule[], budget: Budget): Promise<boolean> {
    const { question, session } = this;
    const isAnswered = (): boolean =>
      this.isInfeasible || this.bounds.every((_, index) => this.isSettled(index));
    const proved = session.boundsFor(question, rules);
    for (const [index, bound] of proved.entries()) {
      this.raiseBound(index, bound);
      if (!this.isSettled(index)) break;
    }
    if (isAnswered()) return true;
    // Conditions to try first are followed by the repair, which gives up only those that it must.
    if (!this.solution && start.length > 0 && !(start instanceof Uint8Array)) return false;
    const guess = start.length > 0 && !this.solution ? guessFrom(question, start).bits : undefined;
    await session.attempt(question, rules, this, guess, budget);
    return isAnswered();
  }

  private async runPipelines(
    start: Start,
    required: Condition[],
    share: number,
  ): Promise<Findings> {
    const { question } = this;
    const { levels } = question;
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
      required.push(comparedWith('notPositive', cost, this.solution.amountOf(cost)));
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

  isSettled(index: number): boolean {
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
    const { objective, constant } = formula;
    // A bound from an earlier call, which the run's own board does not know.
    const isKnown =
      signOf(subtract(this.bounds[index], this.question.levels[index].cost.least)) > 0;
    if (isKnown && this.isSettled(index)) return 'proof';
    const start = this.solution && assignmentOf(this.solution);
    this.raiseBound(index, boundOf(objective, constant));
    // With one level and no auxiliary variable, a run's last solution is its best in the model too.
    const { levels, bitCount } = this.question;
    const judgesEach =
      isKnown || this.onImprovement || levels.length > 1 || formula.variableCount > bitCount;
    const result = await solveWithin(formula, { ...this.options, gap, start }, budget, (event) => {
      if (event.type === 'solution' && judgesEach) this.consider(event.solution.assignment);
      if (event.type === 'bound') this.raiseBound(index, boundOf(objective, event.lowerBound));
      this.report(true);
      return isKnown && this.isSettled(index);
    });
    if (result.assignment) this.consider(result.assignment);
    this.isInfeasible = result.status === 'infeasible';
    return isKnown && this.isSettled(index) ? 'proof' : result.stoppedBy;
  }

  raiseBound(index: number, bound: Exact): void {
    if (signOf(subtract(bound, this.bounds[index])) <= 0) return;
    this.bounds[index] = bound;
    this.hasUnreportedBound = true;
  }

  /** Keeps a better solution. One that no board has checked comes with the rules to check. */
  consider(assignment: Assignment, unchecked?: readonly Rule[]): void {
    const candidate = new Evaluator(assignment.slice(0, this.question.bitCount));
    if (this.solution && compareSolutions(this.question, candidate, this.solution) >= 0) return;
    const isSolution =
      !unchecked ||
      (this.question.domains.every((domain) => candidate.holds(domain)) &&
        unchecked.every(({ condition }) => candidate.holds(condition)));
    if (!isSolution) throw new PincerError('unsound', 'The engine found a solution that is none.');
    this.solution = candidate;
    this.report(false);
  }

  private report(isSameSolution: boolean): void {
    if (!this.onImprovement) return;
    const { elapsed } = this.budget;
    if (
      isSameSolution &&
      !(this.solution && this.hasUnreportedBound && elapsed >= this.nextReportAt)
    )
      return;
    this.onImprovement({ ...this.findings(null), isSameSolution });
    this.hasUnreportedBound = false;
    this.nextReportAt =
      elapsed + Math.max(REPORT_SECONDS, REPORT_PAUSE * (this.budget.elapsed - elapsed));
  }
}
