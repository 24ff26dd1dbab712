import {
  type Assignment,
  type Budget,
  type Decimal,
  type Formula,
  objectiveAt,
  type RunEvent,
  resultFrom,
  type StopReason,
  subtractDecimals,
} from '@pincer/core';
import { tap } from 'rxjs';
import { observe, type SolveOptions } from '../solve.js';
import type { Findings } from './answer.js';
import { compile } from './compile.js';
import { Evaluator, leastValueOf, linearFormOf } from './evaluate.js';
import { Condition, Quantity } from './expressions.js';
import { not } from './logic.js';
import { MINUS_ONE, multiply, ONE } from './numbers.js';
import type { Question } from './question.js';
import { solutionNear } from './resume.js';

/** A priority that is not the last may take this part of what is left. */
const LEVEL_SHARE = 0.5;

/** Conditions that hold for these bits of a model, and no others. */
export function conditionsOf(bits: Assignment): Condition[] {
  return Array.from(bits, (value, bit) => {
    const variable = new Condition('variable', [], undefined, bit);
    return value === 1 ? variable : not(variable);
  });
}

/** Negative when `left` is better at the highest priority at which the two differ. */
export function compareSolutions({ levels }: Question, left: Evaluator, right: Evaluator): number {
  for (const { cost } of levels) {
    const { units } = subtractDecimals(left.amountOf(cost), right.amountOf(cost));
    if (units !== 0n) return units < 0n ? -1 : 1;
  }
  return 0;
}

/** Solves a question one priority at a time, each without losing what the higher ones reached. */
export class LevelSearch {
  private solution: Evaluator | undefined;
  private isInfeasible = false;
  private readonly bounds: Decimal[];

  constructor(
    private readonly question: Question,
    private readonly options: Omit<SolveOptions, 'start'>,
    private readonly budget: Budget,
    private readonly onImprovement: (findings: Findings) => void = () => {},
  ) {
    this.bounds = question.levels.map(({ cost }) => leastValueOf(linearFormOf(cost)));
  }

  async run(hints: readonly Condition[], excluded: readonly Condition[] = []): Promise<Findings> {
    const { question, budget } = this;
    const required = [...excluded];
    let stoppedBy: StopReason = 'proof';
    for (const [index, { cost }] of question.levels.entries()) {
      const isLast = index === question.levels.length - 1;
      const share = isLast ? budget : budget.portion(LEVEL_SHARE);
      let reason = await this.solveLevel(index, required, hints, share);
      if (!this.solution && !isLast && share.stoppedBy) {
        reason = await this.solveLevel(index, required, hints, budget);
      }
      if (reason !== 'proof') stoppedBy = reason;
      if (!this.solution) break;
      const excess = new Quantity([cost], [ONE], multiply(this.solution.amountOf(cost), MINUS_ONE));
      required.push(excess.atMost(0));
    }
    return this.findings(stoppedBy);
  }

  private findings(stoppedBy: StopReason | null): Findings {
    const { solution, isInfeasible, bounds, budget } = this;
    return { solution, isInfeasible, bounds: [...bounds], stoppedBy, seconds: budget.elapsed };
  }

  private async solveLevel(
    index: number,
    required: readonly Condition[],
    firstHints: readonly Condition[],
    budget: Budget,
  ): Promise<StopReason> {
    const { question } = this;
    const hints = this.solution ? conditionsOf(this.solution.bits) : firstHints;
    const compiling = compile(question, question.levels[index], { required, hints });
    const compiled = await budget.perform(compiling);
    if (!compiled) return budget.stoppedBy ?? 'finished';
    const start = hints.length > 0 ? await budget.perform(solutionNear(compiled)) : undefined;
    const { seconds: timeLimit, work: workLimit } = budget.remaining;
    const options = { ...this.options, timeLimit, workLimit, start, signal: budget.signal };
    const follow = tap((event: RunEvent) => {
      if (event.type === 'solution') this.consider(event.solution.assignment);
      if (event.type === 'bound') this.raiseBound(index, compiled.formula, event.lowerBound);
    });
    this.raiseBound(index, compiled.formula, compiled.formula.constant);
    const result = await resultFrom(observe(compiled.formula, options).pipe(follow));
    budget.charge(result.work);
    this.isInfeasible = result.status === 'infeasible';
    return result.stoppedBy;
  }

  private raiseBound(index: number, { objective }: Formula, lowerBound: bigint): void {
    const value = objectiveAt(objective, lowerBound);
    const bound = objective.sense === 'minimize' ? value : multiply(value, MINUS_ONE);
    if (subtractDecimals(bound, this.bounds[index]).units > 0n) this.bounds[index] = bound;
  }

  private consider(assignment: Assignment): void {
    const candidate = new Evaluator(assignment.slice(0, this.question.bitCount));
    if (this.solution && compareSolutions(this.question, candidate, this.solution) >= 0) return;
    this.solution = candidate;
    this.onImprovement(this.findings(null));
  }
}
