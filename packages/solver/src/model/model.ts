import { completeTaskNow, type Sense } from '@pincer/core';
import { lastValueFrom, type Observable, toArray } from 'rxjs';
import { checkKeys } from '../check-keys.js';
import { type Answer, answerOf, type SavedAnswer } from './answer.js';
import { Calls } from './calls.js';
import { describe, listOf, misuse, ownerOf } from './expressions/arguments.js';
import type { Choice } from './expressions/choice.js';
import {
  type Amount,
  type Condition,
  conditionOf,
  type Expression,
  type Quantity,
  quantityOf,
  type Truth,
} from './expressions/expressions.js';
import { type Exact, exactOf } from './expressions/numbers.js';
import { wordsFor } from './expressions/wording.js';
import { Labels } from './labels.js';
import {
  type GoalOptions,
  MODEL_SOLVE_KEYS,
  type ModelOptions,
  type ModelSolveOptions,
  type PreferenceOptions,
  type RuleOptions,
  type SolveBestOptions,
} from './options.js';
import { latestOf } from './progress.js';
import type { Question, Rule, StatedGoal, Variable } from './question.js';
import type { SavedModel } from './saved/format.js';
import { readModel } from './saved/read.js';
import { readAnswer } from './saved/read-answer.js';
import { saveModel } from './saved/write.js';
import { Statements } from './statements.js';
import { Variables } from './variables.js';

/** Variables, the rules that they must keep, and what makes one solution better than another. */
export class Model {
  private readonly variables: Variables;
  private readonly statements: Statements;
  private readonly labels = new Labels();
  private readonly calls = new Calls();

  constructor(options: ModelOptions = {}) {
    checkKeys('Model', options, ['onWarning']);
    const { onWarning = (message) => console.warn(`Pincer: ${message}`) } = options;
    this.variables = new Variables(onWarning);
    this.statements = new Statements(this.variables);
  }

  /** The model that `toJSON` saved, from its text or its data. */
  static fromJSON(saved: string | SavedModel, options?: ModelOptions): Model {
    const model = new Model(options);
    completeTaskNow(readModel(saved, model.statements));
    const { requirements, goals } = model.question();
    for (const { label } of [...requirements, ...goals]) model.labels.reserve(label);
    return model;
  }

  bool(name: string): Condition {
    return this.variables.bool(name);
  }

  /** Variables named `name[0]`, `name[1]` and so on. */
  bools(name: string, count: number): Condition[] {
    if (!Number.isInteger(count) || count < 0) {
      misuse(`bools takes a name and a count, not ${String(count)}.`);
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

  /** The variable of this name, as after `fromJSON`. Its type is the caller's word. */
  variable<Kind extends Variable = Variable>(name: string): Kind {
    const variable = this.variables.byName.get(name) as Kind | undefined;
    return variable ?? misuse(`The model has no variable named ${describe(name)}.`);
  }

  require(truth: Truth, options: RuleOptions = {}): this {
    checkKeys('require', options, ['label']);
    const condition = this.own(conditionOf(truth));
    const label = this.labels.next('requirement', options.label, condition);
    this.warnOfFalse(truth, label);
    this.statements.requirements.push({ condition, label });
    return this;
  }

  /** A rule whose weight is paid, once, when it is broken. */
  prefer(truth: Truth, options: PreferenceOptions = {}): this {
    checkKeys('prefer', options, ['weight', 'priority', 'label']);
    const { weight = 1 } = options;
    const condition = this.own(conditionOf(truth));
    const label = this.labels.next('preference', options.label, condition);
    if (weight < 0) misuse(`${label} has a negative weight. Prefer its opposite.`);
    return this.addGoal('prefer', condition, exactOf(weight, 'A weight'), { ...options, label });
  }

  minimize(amount: Amount, options: GoalOptions = {}): this {
    return this.optimize('minimize', amount, options);
  }

  /** Beside preferences or `minimize` at the same priority, it counts as a negative cost. */
  maximize(amount: Amount, options: GoalOptions = {}): this {
    return this.optimize('maximize', amount, options);
  }

  /** Removes every requirement, preference and goal that has this label. */
  remove(label: string): this {
    const hasLabel = (one: Rule | StatedGoal): boolean => one.label === label;
    if (this.statements.remove(hasLabel, hasLabel)) return this;
    return misuse(`No rule or goal has the label ${describe(label)}.`);
  }

  /** The best answer when there is a proof, a limit is reached or the signal aborts. */
  solve(options: ModelSolveOptions = {}): Promise<Answer> {
    checkKeys('solve', options, MODEL_SOLVE_KEYS);
    return lastValueFrom(this.calls.make(this.question(options.assume), options, 'final'));
  }

  /** Each better solution as it is found, and then the final answer. */
  observe(options: ModelSolveOptions = {}): Observable<Answer> {
    checkKeys('solve', options, MODEL_SOLVE_KEYS);
    return this.calls.make(this.question(options.assume), options, 'solutions');
  }

  /** What `onProgress` gets, and then the final answer. A slow loop skips to the latest, and leaving it ends the search. */
  answers(options: ModelSolveOptions = {}): AsyncIterable<Answer> {
    checkKeys('answers', options, MODEL_SOLVE_KEYS);
    return latestOf(this.calls.make(this.question(options.assume), options, 'progress'));
  }

  /** Up to `count` solutions, the best first. No two give every variable the same value. */
  solveBest(count: number, options: SolveBestOptions = {}): Promise<Answer[]> {
    if (!(count >= 0) || Math.floor(count) !== count) {
      misuse(`solveBest takes a count, not ${String(count)}.`);
    }
    checkKeys('solveBest', options, [...MODEL_SOLVE_KEYS, 'distinct']);
    const answers = this.calls.make(this.question(options.assume), options, count);
    return lastValueFrom(answers.pipe(toArray()));
  }

  toJSON(): SavedModel {
    return saveModel(this.question());
  }

  /** An answer of this model that was saved, from its text or its data. Its solution is checked. */
  answerFromJSON(saved: string | SavedAnswer): Answer {
    const question = this.question();
    return answerOf(question, readAnswer(saved, question));
  }

  private own<Kind extends Expression>(expression: Kind): Kind {
    ownerOf([expression], this.variables);
    return expression;
  }

  private warnOfFalse(truth: Truth, label: string): void {
    if (truth !== false) return;
    this.variables.warnOnce(
      'false',
      () =>
        `${describe(label)} is a bare false, so the model has no solution. ` +
        'If it came from ===, ! or && on a variable, use equals, is, not or and.',
    );
  }

  private optimize(sense: Sense, amount: Amount, options: GoalOptions): this {
    checkKeys(sense, options, ['priority', 'label']);
    const quantity = this.own(quantityOf(amount));
    const label = this.labels.next('goal', options.label);
    return this.addGoal(sense, quantity, 1, { ...options, label });
  }

  private addGoal(
    kind: StatedGoal['kind'],
    expression: Expression,
    weight: Exact,
    { priority = 0, label }: GoalOptions & { readonly label: string },
  ): this {
    if (!Number.isFinite(priority)) misuse(`A priority must be a number, not ${String(priority)}.`);
    this.statements.addGoal({ kind, expression, weight, priority, label });
    return this;
  }

  private question(assume: readonly Truth[] = []): Question {
    const assumptions = listOf(assume, 'assume').map((truth): Rule => {
      const condition = this.own(conditionOf(truth));
      const label = `assumption ${wordsFor(condition)}`;
      this.warnOfFalse(truth, label);
      return { condition, label };
    });
    return this.statements.question(assumptions);
  }
}
