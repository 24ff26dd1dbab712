import { PincerError, type Sense } from '@pincer/core';
import { lastValueFrom, type Observable, tap } from 'rxjs';
import { checkKeys, SOLVE_KEYS } from '../check-keys.js';
import { Answer } from './answer.js';
import { listOf, ownerOf } from './expressions/arguments.js';
import type { Choice } from './expressions/choice.js';
import {
  type Amount,
  type Condition,
  conditionOf,
  type Expression,
  type Quantity,
  quantityOf,
  type Truth,
  weigh,
} from './expressions/expressions.js';
import { not } from './expressions/logic.js';
import { type Exact, exactOf } from './expressions/numbers.js';
import type { Level, Question, Rule } from './question.js';
import { bestAnswers, streamAnswers } from './search/ask.js';
import type { Controls } from './search/controls.js';
import type { Start } from './search/start.js';
import { Variables } from './variables.js';

export interface RuleOptions {
  /** Names the rule in `broken` and in a conflict, where rules that share a label count as one. */
  readonly label?: string;
}

export interface GoalOptions {
  /** No gain at a lower priority is worth any loss at a higher one. The default is 0. */
  readonly priority?: number;
}

export interface PreferenceOptions extends RuleOptions, GoalOptions {
  /** What breaking the rule costs. The default is 1. */
  readonly weight?: number | bigint;
}

export interface ModelSolveOptions extends Controls {
  /** Required for this call only. */
  readonly assume?: readonly Truth[];
  /** Where to begin: an answer, or conditions to try first. The default is the last answer. */
  readonly start?: Answer | readonly Truth[];
}

/** A rule that is a plain variable goes by its name. */
function labelOf(condition: Condition, label: string | undefined, fallback: string): string {
  if (label !== undefined && typeof label !== 'string') {
    throw new PincerError('usage', `A label must be text, not ${String(label)}.`);
  }
  const negated = condition.connective === 'not' && (condition.operands[0] as Condition).name;
  return label ?? condition.name ?? (negated ? `not ${negated}` : fallback);
}

const MODEL_SOLVE_KEYS = ['assume', ...SOLVE_KEYS];

/** Variables, the rules that they must keep, and what makes one solution better than another. */
export class Model {
  private readonly variables = new Variables();
  private readonly requirements: Rule[] = [];
  private readonly preferences: Rule[] = [];
  private readonly goals = new Map<
    number,
    { terms: Expression[]; weights: Exact[]; sense: Sense }
  >();
  private lastBits: Uint8Array | undefined;

  bool(name: string): Condition {
    return this.variables.bool(name);
  }

  /** Variables named `name[0]`, `name[1]` and so on. */
  bools(name: string, count: number): Condition[] {
    if (!Number.isInteger(count) || count < 0) {
      throw new PincerError('usage', `bools takes a name and a count, not ${String(count)}.`);
    }
    return Array.from({ length: count }, (_, i) => this.bool(`${name}[${i}]`));
  }

  choice<const Option>(name: string, options: Iterable<Option>): Choice<Option> {
    return this.variables.choice(name, options);
  }

  /** Both bounds are included. */
  integer(name: string, least: number, greatest: number): Quantity {
    return this.variables.integer(name, least, greatest);
  }

  require(truth: Truth, options: RuleOptions = {}): this {
    checkKeys('require', options, ['label']);
    const condition = this.own(conditionOf(truth));
    const label = labelOf(condition, options.label, `requirement ${this.requirements.length + 1}`);
    this.requirements.push({ condition, label });
    return this;
  }

  /** A rule whose weight is paid, once, when it is broken. */
  prefer(truth: Truth, options: PreferenceOptions = {}): this {
    checkKeys('prefer', options, ['weight', 'priority', 'label']);
    const { weight = 1 } = options;
    const condition = this.own(conditionOf(truth));
    const label = labelOf(condition, options.label, `preference ${this.preferences.length + 1}`);
    if (weight < 0) {
      throw new PincerError('usage', `${label} has a negative weight. Prefer its opposite.`);
    }
    this.addCost(not(condition), exactOf(weight, 'A weight'), 'minimize', options);
    this.preferences.push({ condition, label });
    return this;
  }

  minimize(amount: Amount, options: GoalOptions = {}): this {
    checkKeys('minimize', options, ['priority']);
    return this.addCost(quantityOf(amount), 1, 'minimize', options);
  }

  /** Beside preferences or `minimize` at the same priority, it counts as a negative cost. */
  maximize(amount: Amount, options: GoalOptions = {}): this {
    checkKeys('maximize', options, ['priority']);
    return this.addCost(quantityOf(amount), -1, 'maximize', options);
  }

  /** The best answer when there is a proof, a limit is reached or the signal aborts. */
  solve(options: ModelSolveOptions = {}): Promise<Answer> {
    return lastValueFrom(this.answers(options, 'final'));
  }

  /** Each better solution as it is found, and then the final answer. */
  observe(options: ModelSolveOptions = {}): Observable<Answer> {
    return this.answers(options, 'every');
  }

  /** Up to `count` solutions, the best first. No two give every variable the same value. */
  solveBest(count: number, options: ModelSolveOptions = {}): Promise<Answer[]> {
    if (!(count >= 0) || Math.floor(count) !== count) {
      throw new PincerError('usage', `solveBest takes a count, not ${String(count)}.`);
    }
    checkKeys('solveBest', options, MODEL_SOLVE_KEYS);
    const { assume, start, ...controls } = options;
    return bestAnswers(this.question(assume), controls, this.start(start), count);
  }

  private answers(options: ModelSolveOptions, which: 'every' | 'final'): Observable<Answer> {
    checkKeys('solve', options, MODEL_SOLVE_KEYS);
    const { assume, start, ...controls } = options;
    return streamAnswers(this.question(assume), controls, this.start(start), which).pipe(
      tap((answer) => {
        this.lastBits = answer.bitsFor(this.variables) ?? this.lastBits;
      }),
    );
  }

  private own<Kind extends Expression>(expression: Kind): Kind {
    ownerOf([expression], this.variables);
    return expression;
  }

  private addCost(term: Expression, weight: Exact, sense: Sense, options: GoalOptions): this {
    const { priority = 0 } = options;
    if (!Number.isFinite(priority)) {
      throw new PincerError('usage', `A priority must be a number, not ${String(priority)}.`);
    }
    const goal = this.goals.get(priority) ?? { terms: [], weights: [], sense };
    goal.terms.push(this.own(term));
    goal.weights.push(weight);
    if (sense === 'minimize') goal.sense = sense;
    this.goals.set(priority, goal);
    return this;
  }

  private start(start: ModelSolveOptions['start']): Start {
    if (start !== undefined && !(start instanceof Answer)) {
      return listOf(start, 'start').map((truth) => this.own(conditionOf(truth)));
    }
    const bits = start ? start.bitsFor(this.variables) : this.lastBits;
    return bits ?? [];
  }

  private question(assume: readonly Truth[] = []): Question {
    const { variables } = this;
    const assumptions = listOf(assume, 'assume').map((truth, i): Rule => {
      const condition = this.own(conditionOf(truth));
      return { condition, label: `assumption ${labelOf(condition, undefined, `${i + 1}`)}` };
    });
    const levels = [...this.goals]
      .map(
        ([priority, { terms, weights, sense }]): Level => ({
          priority,
          sense,
          cost: weigh([...terms], [...weights]),
        }),
      )
      .sort((left, right) => right.priority - left.priority);
    return {
      owner: variables,
      bitCount: variables.bitCount,
      variables: variables.byName,
      variableCount: variables.byName.size,
      integers: [...variables.integers],
      choices: [...variables.choices],
      domains: [...variables.domains],
      requirements: this.requirements.concat(assumptions),
      preferences: [...this.preferences],
      levels:
        levels.length > 0 ? levels : [{ priority: 0, sense: 'minimize', cost: quantityOf(0) }],
    };
  }
}
