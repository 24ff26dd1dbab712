import {
  decimalToNumber,
  PincerError,
  type Sense,
  type Status,
  type StopReason,
} from '@pincer/core';
import { ownerOf } from './expressions/arguments.js';
import { Choice } from './expressions/choice.js';
import type { Evaluator } from './expressions/evaluate.js';
import { Condition, conditionOf, Quantity } from './expressions/expressions.js';
import { type Exact, multiply, subtract, toDecimal } from './expressions/numbers.js';
import type { Question } from './question.js';
import type { Conflict } from './search/conflict.js';

export type Readable = Condition | Quantity | Choice<unknown> | readonly Readable[];

export type ValueOf<Item> = Item extends Condition
  ? boolean
  : Item extends Quantity
    ? number
    : Item extends Choice<infer Option>
      ? Option
      : { -readonly [Index in keyof Item]: ValueOf<Item[Index]> };

export interface LevelAnswer {
  readonly priority: number;
  /** `optimal` only when every higher priority is too. */
  readonly status: Status;
  readonly sense: Sense;
  readonly objective: number | null;
  /** It holds for every solution that is as good as this one at the higher priorities. */
  readonly bound: number | null;
}

/** What a search has found so far. */
export interface Findings {
  readonly solution: Evaluator | undefined;
  /** A lower bound on the cost of each level. */
  readonly bounds: readonly Exact[];
  readonly isInfeasible: boolean;
  readonly conflict?: Conflict;
  /** `null` while the search goes on. */
  readonly stoppedBy: StopReason | null;
  readonly seconds: number;
}

function levelAnswers({ levels }: Question, findings: Findings): LevelAnswer[] {
  const { solution, bounds, isInfeasible } = findings;
  let status: Status = solution ? 'optimal' : isInfeasible ? 'infeasible' : 'unknown';
  return levels.map(({ priority, sense, cost }, i) => {
    const inUserTerms = (value: Exact): number =>
      decimalToNumber(toDecimal(multiply(value, sense === 'minimize' ? 1 : -1)));
    const value = solution?.amountOf(cost);
    if (value !== undefined && subtract(value, bounds[i]) !== 0) status = 'feasible';
    const bound = isInfeasible ? null : inUserTerms(bounds[i]);
    const objective = value === undefined ? null : inUserTerms(value);
    return { priority, status, sense, objective, bound };
  });
}

/** The outcome of solving a model, in the model's own terms. */
export class Answer {
  readonly status: Status;
  /** The objective and the bound of the highest priority. */
  readonly objective: number | null;
  readonly bound: number | null;
  /** The highest priority first. */
  readonly levels: readonly LevelAnswer[];
  /** The labels of the preferences that this solution breaks. */
  readonly broken: readonly string[];
  /** Set when the status is `infeasible`. */
  readonly conflict: Conflict | null;
  /** `null` for an improvement on the way. */
  readonly stoppedBy: StopReason | null;
  readonly seconds: number;
  readonly #question: Question;
  readonly #solution: Evaluator | undefined;

  /** @internal */
  constructor(question: Question, findings: Findings) {
    const { solution } = findings;
    const levels = levelAnswers(question, findings);
    this.#question = question;
    this.#solution = solution;
    this.status = levels[levels.length - 1].status;
    this.objective = levels[0].objective;
    this.bound = levels[0].bound;
    this.levels = levels;
    const broken = question.preferences.filter(
      ({ condition }) => solution?.holds(condition) === false,
    );
    this.broken = broken.map(({ label }) => label);
    this.conflict = findings.conflict ?? null;
    this.stoppedBy = this.status === 'optimal' && findings.stoppedBy ? 'proof' : findings.stoppedBy;
    this.seconds = findings.seconds;
  }

  /** Every variable's value by its name, or `null` with no solution. */
  get values(): Record<string, unknown> | null {
    if (!this.#solution) return null;
    const { variables, variableCount } = this.#question;
    const known = [...variables].slice(0, variableCount);
    return Object.fromEntries(known.map(([name, item]) => [name, this.value(item)]));
  }

  /** The value of a variable, of any expression, or of each one in an array. */
  value<const Item extends Readable>(item: Item): ValueOf<Item>;
  value(item: Readable): unknown {
    const solution = this.#solution;
    if (!solution) {
      throw new PincerError('usage', `An answer that is ${this.status} has no values.`);
    }
    if (Array.isArray(item)) return item.map((inner) => this.value(inner));
    if (item instanceof Choice) return item.options.find((option) => this.value(item.is(option)));
    const expression = item instanceof Quantity ? item : conditionOf(item as Condition);
    ownerOf([expression], this.#question.owner);
    if (expression instanceof Condition) return solution.holds(expression);
    return decimalToNumber(toDecimal(solution.amountOf(expression)));
  }

  /** @internal The bits of this solution, for the model that it belongs to. */
  bitsFor(owner: object): Uint8Array | undefined {
    if (owner === this.#question.owner) return this.#solution?.bits;
    throw new PincerError('usage', 'The start is an answer of another model.');
  }

  toJSON(): object {
    return { ...this, values: this.values };
  }
}
