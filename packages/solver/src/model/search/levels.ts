import { type Budget, decimalToNumber, type StopReason } from '@pincer/core';
import { type Compiled, compile } from '../compile/compile.js';
import { boundOf } from '../compile/objective.js';
import type { Condition } from '../expressions/expressions.js';
import { signOf, subtract, toDecimal } from '../expressions/numbers.js';
import type { Findings } from '../outcome.js';
import type { Question, Rule } from '../question.js';
import type { Session } from '../session/session.js';
import { coarseLevel } from './coarse-level.js';
import { ANY_GAP, type Controls, solveWithin } from './controls.js';
import { solutionNear } from './repair.js';
import { Standing } from './standing.js';
import { comparedWith, guessFrom, type Start, solutionAt } from './start.js';

/** A priority that is not the last may take this part of what is left. */
const LEVEL_SHARE = 0.5;
/** The repair of a start may take this part. */
const REPAIR_SHARE = 0.25;
const OWN_SEARCH_KEYS = ['pipeline', 'plugins', 'modules', 'services', 'container'] as const;

/** Solves a question one priority at a time, each from the solution that the higher ones reached. */
export class LevelSearch {
  private readonly standing: Standing;
  /** The rules, and then that each level solved so far stays as good. */
  private required: Condition[] = [];

  constructor(
    private readonly question: Question,
    private readonly options: Controls,
    private readonly budget: Budget,
    private readonly session: Session,
    onProgress?: (findings: Findings) => void,
  ) {
    this.standing = new Standing(question, budget, onProgress);
  }

  /** A first solution may take all of the budget, and better ones `share` of what is then left. */
  async run(start: Start, excluded: readonly Rule[] = [], share = 1): Promise<Findings> {
    const { question, session, standing, budget, options } = this;
    const rules = question.requirements.concat(excluded);
    this.required = rules.map(({ condition }) => condition);
    const given = solutionAt(question, start, this.required);
    if (given) standing.consider(given.bits);
    // Whoever names a pipeline, or brings parts for one, wants to see it run.
    if (OWN_SEARCH_KEYS.some((key) => options[key] !== undefined)) {
      return standing.findings(await this.runPipelines(start, share));
    }
    const isAnswered = await this.reuse(start, rules, budget.portion(share));
    const { spent } = budget;
    const stoppedBy = isAnswered ? 'proof' : await this.runPipelines(start, share);
    session.record(question, rules, standing, isAnswered ? undefined : budget.spent - spent);
    return standing.findings(stoppedBy);
  }

  /** Uses what earlier calls have taught, and says whether that settles every level. */
  private async reuse(start: Start, rules: readonly Rule[], budget: Budget): Promise<boolean> {
    const { question, session, standing } = this;
    session.recall(question, rules, standing);
    if (standing.openLevel < 0) return true;
    const needsRepair = !standing.solution && start.length > 0;
    // Conditions to try first are followed by the repair, which gives up only those that it must.
    if (needsRepair && !(start instanceof Uint8Array)) return false;
    const guess = needsRepair ? guessFrom(question, start).bits : undefined;
    await session.attempt(question, rules, standing, guess, budget);
    return standing.isInfeasible || standing.openLevel < 0;
  }

  private async runPipelines(start: Start, share: number): Promise<StopReason> {
    const { question, standing, required } = this;
    const { levels } = question;
    const first = await this.budget.perform(compile(question, { required, level: levels[0] }));
    if (!first) return this.budget.stoppedBy ?? 'finished';
    if (!standing.solution) await this.repair(start, first);
    const isShared = share < 1 || levels.length > 1;
    const early = !standing.solution && isShared ? await this.findFirst(first) : undefined;

    const budget = this.budget.portion(share);
    const partFor = (index: number): Budget =>
      index === levels.length - 1 ? budget : budget.portion(LEVEL_SHARE);
    let stoppedBy = early ?? (await this.search(0, first, partFor(0)));
    for (let index = 1; standing.solution && index < levels.length; index++) {
      const { cost } = levels[index - 1];
      required.push(comparedWith('notPositive', cost, standing.solution.amountOf(cost)));
      if (standing.isSettled(index)) continue;
      if (budget.stoppedBy) return budget.stoppedBy;
      const compiled = await budget.perform(compile(question, { required, level: levels[index] }));
      const reason = compiled
        ? await this.search(index, compiled, partFor(index))
        : budget.stoppedBy;
      if (reason && reason !== 'proof') stoppedBy = reason;
    }
    return stoppedBy;
  }

  private async repair(start: Start, compiled: Compiled): Promise<void> {
    if (start.length === 0) return;
    const task = solutionNear(this.question, start, this.required, compiled);
    const assignment = await this.budget.portion(REPAIR_SHARE).perform(task);
    if (assignment) this.standing.consider(assignment);
  }

  /** Seeks any solution, before the limits are shared out. Says why, if the level is then over. */
  private async findFirst(compiled: Compiled): Promise<StopReason | undefined> {
    const { seconds, work } = this.budget.remaining;
    if (seconds === Infinity && work === Infinity) return undefined;
    const reason = await this.search(0, compiled, this.budget, ANY_GAP);
    return reason === 'gap' ? undefined : reason;
  }

  /** Computed weights, such as distances, have too many digits for the best searches. Those go first, on fewer. */
  private async search(
    index: number,
    exact: Compiled,
    budget: Budget,
    gap = this.options.gap,
  ): Promise<StopReason> {
    const { question, standing, required } = this;
    const level = exact.formula.hugeWeights && coarseLevel(question.levels[index]);
    const coarse = level && (await budget.perform(compile(question, { required, level })));
    if (coarse) {
      const reason = await this.runPipeline(index, coarse, budget, gap);
      if (reason !== 'proof' || !standing.solution) return reason;
      const figures = [
        standing.solution.amountOf(question.levels[index].cost),
        standing.bounds[index],
      ];
      const [cost, bound] = figures.map((figure) => decimalToNumber(toDecimal(figure)));
      if (gap && cost - bound <= gap * Math.max(Math.abs(cost), Math.abs(bound))) return 'gap';
    }
    return this.runPipeline(index, exact, budget, gap);
  }

  private async runPipeline(
    index: number,
    { formula, assignmentOf }: Compiled,
    budget: Budget,
    gap?: number,
  ): Promise<StopReason> {
    const { standing } = this;
    const { levels, bitCount } = this.question;
    const { objective, constant } = formula;
    // A bound from an earlier call or run, which this run's board does not know.
    const hasBound = signOf(subtract(standing.bounds[index], levels[index].cost.least)) > 0;
    const isMet = (): boolean => hasBound && standing.isSettled(index);
    if (isMet()) return 'proof';
    const start = standing.solution && assignmentOf(standing.solution);
    standing.raiseBound(index, boundOf(objective, constant));
    // With one level and no auxiliary variable, a run's last solution is its best in the model too.
    const judgesEach =
      hasBound || standing.onProgress || levels.length > 1 || formula.variableCount > bitCount;
    const result = await solveWithin(formula, { ...this.options, gap, start }, budget, (event) => {
      if (event.type === 'solution' && judgesEach) standing.consider(event.solution.assignment);
      if (event.type === 'bound') standing.raiseBound(index, boundOf(objective, event.lowerBound));
      standing.reportBoundIfDue();
      return isMet();
    });
    if (result.assignment) standing.consider(result.assignment);
    standing.isInfeasible = result.status === 'infeasible';
    return isMet() ? 'proof' : result.stoppedBy;
  }
}
