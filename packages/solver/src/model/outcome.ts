import {
  type Assignment,
  decimalToNumber,
  type Sense,
  type Status,
  type StopReason,
} from '@pincer/core';
import type { Evaluator } from './expressions/evaluate.js';
import type { Condition } from './expressions/expressions.js';
import { type Exact, multiply, subtract, toDecimal } from './expressions/numbers.js';
import type { Question } from './question.js';

export interface Conflict {
  /** The requirements and assumptions with these labels cannot all hold. */
  readonly labels: readonly string[];
  /** Without any one of them, the rest can. False only when a limit ended the search for less. */
  readonly isMinimal: boolean;
}

export interface LevelAnswer {
  readonly priority: number;
  /** `optimal` only when every higher priority is too. */
  readonly status: Status;
  readonly sense: Sense;
  readonly objective: number | null;
  /** It holds for every solution that is as good as this one at the higher priorities. */
  readonly bound: number | null;
  /** Broken preferences and minimised amounts, less maximised ones. Lower is always better. */
  readonly cost: number | null;
}

/** What a search has found so far. */
export interface Findings {
  readonly solution: Evaluator | undefined;
  /** A lower bound on the cost of each level. */
  readonly bounds: readonly Exact[];
  readonly isInfeasible: boolean;
  readonly conflict?: Conflict;
  /** Set on the way, when only a bound is better than last time. */
  readonly isSameSolution?: boolean;
  /** `null` while the search goes on. */
  readonly stoppedBy: StopReason | null;
  readonly seconds: number;
}

/** Findings in the user's terms, as plain data that can cross threads. */
export interface Outcome {
  readonly bits: Assignment | undefined;
  readonly levels: readonly LevelAnswer[];
  /** The places of the broken preferences among the question's goals. */
  readonly broken: Int32Array;
  readonly conflict: Conflict | null;
  readonly isSameSolution?: boolean;
  readonly stoppedBy: StopReason | null;
  readonly seconds: number;
}

const toNumber = (value: Exact, sign = 1): number =>
  decimalToNumber(toDecimal(multiply(value, sign)));

export function levelAnswers({ levels }: Question, findings: Findings): LevelAnswer[] {
  const { solution, bounds, isInfeasible } = findings;
  let status: Status = solution ? 'optimal' : isInfeasible ? 'infeasible' : 'unknown';
  return levels.map(({ priority, sense, cost }, i) => {
    const sign = sense === 'minimize' ? 1 : -1;
    const value = solution?.amountOf(cost);
    if (value !== undefined && subtract(value, bounds[i]) !== 0) status = 'feasible';
    return {
      priority,
      status,
      sense,
      objective: value === undefined ? null : toNumber(value, sign),
      bound: isInfeasible ? null : toNumber(bounds[i], sign),
      cost: value === undefined ? null : toNumber(value),
    };
  });
}

export function outcomeOf(question: Question, findings: Findings): Outcome {
  const { solution, stoppedBy, seconds, isSameSolution } = findings;
  const levels = levelAnswers(question, findings);
  const broken: number[] = [];
  question.goals.forEach(({ kind, expression }, i) => {
    if (kind === 'prefer' && solution?.holds(expression as Condition) === false) broken.push(i);
  });
  return {
    bits: solution?.bits,
    levels,
    broken: Int32Array.from(broken),
    conflict: findings.conflict ?? null,
    isSameSolution,
    stoppedBy: stoppedBy && levels[levels.length - 1].status === 'optimal' ? 'proof' : stoppedBy,
    seconds,
  };
}

/** The outcome of a solution alone, with nothing proved. */
export function outcomeOfSolution(question: Question, solution: Evaluator | undefined): Outcome {
  const bounds = question.levels.map(({ cost }) => cost.least);
  return outcomeOf(question, {
    solution,
    bounds,
    isInfeasible: false,
    stoppedBy: null,
    seconds: 0,
  });
}
