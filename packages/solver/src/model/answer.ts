import { decimalToNumber, type Status, type StopReason } from '@pincer/core';
import { misuse, ownerOf } from './expressions/arguments.js';
import { Choice } from './expressions/choice.js';
import { Evaluator } from './expressions/evaluate.js';
import { Condition, conditionOf, Quantity } from './expressions/expressions.js';
import { toDecimal } from './expressions/numbers.js';
import type { Conflict, LevelAnswer, Outcome } from './outcome.js';
import type { Question } from './question.js';
import { isRecord } from './saved/fields.js';
import { ANSWER_FORMAT, VERSION } from './saved/format.js';

/** A variable or an expression, or arrays, records and maps of them. Plain values stay as they are. */
export type Readable = object | string | number | bigint | boolean | null | undefined;

export type ValueOf<Item> = Item extends Condition
  ? boolean
  : Item extends Quantity
    ? number
    : Item extends Choice<infer Option>
      ? Option
      : Item extends ReadonlyMap<infer Key, infer Inner>
        ? Map<Key, ValueOf<Inner>>
        : { -readonly [Key in keyof Item]: ValueOf<Item[Key]> };

/** An answer as JSON data. */
export interface SavedAnswer {
  readonly format: typeof ANSWER_FORMAT;
  readonly version: number;
  readonly status: Status;
  readonly objective: number | null;
  readonly bound: number | null;
  readonly cost: number | null;
  readonly levels: readonly LevelAnswer[];
  readonly broken: readonly string[];
  readonly conflict: Conflict | null;
  readonly stoppedBy: StopReason | null;
  readonly seconds: number;
  readonly values: Record<string, unknown> | null;
}

/** How deep the arrays, records and maps given to `value` may nest. A cycle would not end. */
const DEEPEST = 64;

/** What every answer has, whatever its status. */
export class AnswerBase {
  readonly status: Status;
  /** The objective, the bound and the cost of the highest priority. */
  readonly objective: number | null;
  readonly bound: number | null;
  readonly cost: number | null;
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
  constructor(question: Question, outcome: Outcome) {
    const { bits, levels } = outcome;
    this.#question = question;
    this.#solution = bits && new Evaluator(bits);
    this.status = levels[levels.length - 1].status;
    this.objective = levels[0].objective;
    this.bound = levels[0].bound;
    this.cost = levels[0].cost;
    this.levels = levels;
    const broken = new Array<string>(outcome.broken.length);
    for (let i = 0; i < broken.length; i++) broken[i] = question.goals[outcome.broken[i]].label;
    this.broken = broken;
    this.conflict = outcome.conflict;
    this.stoppedBy = outcome.stoppedBy;
    this.seconds = outcome.seconds;
  }

  /** Every variable's value by its name, or `null` with no solution. */
  get values(): Record<string, unknown> | null {
    if (!this.#solution) return null;
    const { variables, variableCount } = this.#question;
    const known = [...variables].slice(0, variableCount);
    return Object.fromEntries(known.map(([name, item]) => [name, this.value(item)]));
  }

  /** The value of a variable or of any expression. In an array, a record or a map, that of each. */
  value<const Item extends Readable>(item: Item): ValueOf<Item>;
  value(item: unknown): unknown {
    if (!this.#solution) misuse(`An answer that is ${this.status} has no values.`);
    // A name, or the `undefined` of a missed look-up, is surely a mistake.
    if (typeof item !== 'object' || item === null) conditionOf(item as boolean);
    return this.#read(item, this.#solution, 0);
  }

  #read(item: unknown, solution: Evaluator, depth: number): unknown {
    if (depth > DEEPEST) misuse(`What value is given may nest ${DEEPEST} deep, and has no cycle.`);
    const read = (inner: unknown): unknown => this.#read(inner, solution, depth + 1);
    if (item instanceof Choice) return item.options.find((option) => read(item.is(option)));
    if (item instanceof Condition || item instanceof Quantity) {
      ownerOf([item], this.#question.owner);
      if (item instanceof Condition) return solution.holds(item);
      return decimalToNumber(toDecimal(solution.amountOf(item)));
    }
    if (!Array.isArray(item) && !(item instanceof Map) && !isRecord(item)) return item;
    const entries = isRecord(item) ? Object.entries(item) : [...item.entries()];
    const values = entries.map(([, one]) => read(one));
    // A part with no variable in it, such as a stop on a route, is still the caller's own object.
    if (depth > 0 && values.every((value, i) => Object.is(value, entries[i][1]))) return item;
    if (Array.isArray(item)) return values;
    const pairs = entries.map(([key], i) => [key, values[i]] as const);
    return item instanceof Map ? new Map(pairs) : Object.fromEntries(pairs);
  }

  /** @internal The bits of this solution, for the model that it belongs to. */
  bitsFor(owner: object): Uint8Array | undefined {
    if (owner === this.#question.owner) return this.#solution?.bits;
    return misuse('The start is an answer of another model. To go by names, give its values.');
  }

  toJSON(): SavedAnswer {
    return { format: ANSWER_FORMAT, version: VERSION, ...this, values: this.values };
  }
}

interface WithSolution {
  readonly status: 'optimal' | 'feasible';
  readonly objective: number;
  readonly bound: number;
  readonly cost: number;
  readonly values: Record<string, unknown>;
  readonly conflict: null;
}

interface WithoutSolution {
  readonly objective: null;
  readonly cost: null;
  readonly values: null;
}

/** The outcome of solving a model, in the model's own terms. Its `status` tells what it has. */
export type Answer = AnswerBase &
  (
    | (WithSolution & { readonly status: 'optimal' })
    | (WithSolution & { readonly status: 'feasible' })
    | (WithoutSolution & { readonly status: 'infeasible'; readonly conflict: Conflict })
    | (WithoutSolution & { readonly status: 'unknown'; readonly conflict: null })
  );

export function answerOf(question: Question, outcome: Outcome): Answer {
  return new AnswerBase(question, outcome) as Answer;
}
