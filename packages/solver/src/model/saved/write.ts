import { completeTaskNow, decimalToNumber, formatDecimal, Meter, type Task } from '@pincer/core';
import { describe, misuse } from '../expressions/arguments.js';
import { Choice } from '../expressions/choice.js';
import { Condition, type Expression } from '../expressions/expressions.js';
import { type Exact, exactOf, subtract } from '../expressions/numbers.js';
import { type Recipe, recipeOf } from '../expressions/recipe.js';
import type { Question, Rule, StatedGoal, Variable } from '../question.js';
import { faultOfOption } from './fields.js';
import {
  MODEL_FORMAT,
  type Numeral,
  type Reference,
  type SavedExpression,
  type SavedGoal,
  type SavedModel,
  type SavedRequirement,
  type SavedVariable,
  VERSION,
} from './format.js';

/** The work of writing one part of an expression. */
const PART_WORK = 100;
/** Expressions whose serial numbers are this close share a page of the table of indices. */
const PAGE = 1024;

function numeralOf(value: Exact): Numeral {
  if (typeof value === 'number') return value;
  const near = decimalToNumber(value);
  const isExact = Number.isFinite(near) && subtract(exactOf(near, 'A number'), value) === 0;
  return isExact ? near : formatDecimal(value);
}

export function saveVariable(name: string, variable: Variable): SavedVariable {
  if (variable instanceof Condition) return { name, type: 'bool' };
  if (variable instanceof Choice) return { name, type: 'choice', options: variable.options };
  const [least, greatest] = [variable.least as number, variable.greatest as number];
  return { name, type: 'integer', least, greatest };
}

interface Frame {
  readonly expression: Expression;
  readonly recipe: Recipe;
  readonly saved: SavedExpression;
}

/** Writes each expression once, after its parts, with no recursion. */
export class ExpressionWriter {
  /** Those written since the caller last emptied this list. */
  readonly written: SavedExpression[] = [];
  readonly meter = new Meter();
  count = 0;
  /** One more than the index of each expression. A `Map` of millions would pause as it grows. */
  private readonly pages = new Map<number, Int32Array>();

  *referenceTo(root: Expression): Task<Reference> {
    const { meter } = this;
    const stack: Frame[] = [];
    let reference = this.open(root, stack);
    for (;;) {
      if (meter.add(PART_WORK)) yield meter.take();
      if (stack.length === 0) return reference as Reference;
      const { expression, recipe, saved } = stack[stack.length - 1];
      if (reference !== undefined) {
        const at = saved.of.push(reference) - 1;
        if (recipe.weights) saved.weights?.push(numeralOf(recipe.weights[at]));
        if (recipe.from) saved.from?.push(recipe.from[at]);
        if (recipe.to) saved.to?.push(recipe.to[at]);
      }
      if (saved.of.length < recipe.of.length) {
        reference = this.open(recipe.of[saved.of.length], stack);
        continue;
      }
      stack.pop();
      this.written.push(saved);
      reference = this.count++;
      this.pageOf(expression)[expression.serial % PAGE] = this.count;
    }
  }

  *requirement({ condition, label }: Rule): Task<SavedRequirement> {
    return { require: yield* this.referenceTo(condition), label };
  }

  *goal({ kind, expression, weight, priority, label }: StatedGoal): Task<SavedGoal> {
    const reference = yield* this.referenceTo(expression);
    if (kind !== 'prefer') return { [kind]: reference, priority, label };
    return { prefer: reference, weight: numeralOf(weight), priority, label };
  }

  /** Its reference, if it has one. If not, it goes on the stack. */
  private open(expression: Expression, stack: Frame[]): Reference | undefined {
    const place = this.pageOf(expression)[expression.serial % PAGE];
    if (place > 0) return place - 1;
    const recipe = recipeOf(expression);
    const { op, name, option, weights, constant, from } = recipe;
    if (op === 'variable') return name;
    const saved: SavedExpression = { op, of: [] };
    if (op === 'is') Object.assign(saved, { of: [name], option });
    if (weights) Object.assign(saved, { weights: [], constant: numeralOf(constant ?? 0) });
    if (from) Object.assign(saved, { from: [], to: [] });
    stack.push({ expression, recipe, saved });
    return undefined;
  }

  private pageOf({ serial }: Expression): Int32Array {
    const key = Math.floor(serial / PAGE);
    let page = this.pages.get(key);
    if (!page) {
      page = new Int32Array(PAGE);
      this.pages.set(key, page);
    }
    return page;
  }
}

function checkOptions(variable: SavedVariable): SavedVariable {
  for (const option of variable.type === 'choice' ? variable.options : []) {
    const fault = faultOfOption(option);
    if (fault) misuse(`The choice ${describe(variable.name)} cannot be saved: ${fault}.`);
  }
  return variable;
}

export function saveModel(question: Question): SavedModel {
  const writer = new ExpressionWriter();
  const variables = Array.from(question.variables, ([name, one]) => saveVariable(name, one));
  return {
    format: MODEL_FORMAT,
    version: VERSION,
    variables: variables.map(checkOptions),
    expressions: writer.written,
    requirements: question.requirements.map((rule) => completeTaskNow(writer.requirement(rule))),
    goals: question.goals.map((goal) => completeTaskNow(writer.goal(goal))),
  };
}
