import { Meter, type Task } from '@pincer/core';
import { describe } from '../expressions/arguments.js';
import {
  type Amount,
  type Condition,
  conditionOf,
  type Expression,
  Quantity,
  quantityOf,
} from '../expressions/expressions.js';
import { type Exact, signOf } from '../expressions/numbers.js';
import type { Operation } from '../expressions/recipe.js';
import type { Variable } from '../question.js';
import type { Statements } from '../statements.js';
import {
  arrayOf,
  checkFields,
  documentOf,
  expected,
  type Fields,
  faultOfOption,
  numberOf,
  numeralOf,
  placed,
  recordOf,
  refuse,
  textOf,
  wholeOf,
} from './fields.js';
import { MODEL_FORMAT, MOST_DIGITS } from './format.js';
import { READINGS } from './operations.js';

/** The lists of a saved model, in the order in which they are read. */
export const SECTIONS = ['variables', 'expressions', 'requirements', 'goals'] as const;
export type Section = (typeof SECTIONS)[number];

const GOAL_KINDS = ['prefer', 'minimize', 'maximize'] as const;
const ITEM_WORK = 300;
const TOO_LARGE = 10n ** BigInt(2 * MOST_DIGITS);

const isHuge = (value: Exact): boolean =>
  typeof value !== 'number' && (value.units >= TOO_LARGE || value.units <= -TOO_LARGE);

/** Adds the items of a saved model to some statements. */
export class ModelReader {
  private readonly expressions: Expression[] = [];

  /** Options that come from another thread, and not from JSON, are taken as they are. */
  constructor(
    readonly statements: Statements,
    private readonly isTrusted = false,
  ) {}

  add(section: Section, item: unknown, index: number): void {
    try {
      const saved = recordOf(item);
      if (section === 'variables') this.addVariable(saved);
      else if (section === 'expressions') this.addExpression(saved);
      else if (section === 'requirements') this.addRequirement(saved, index);
      else this.addGoal(saved, index);
    } catch (error) {
      throw placed(`${section}[${index}]`, error);
    }
  }

  resolve(reference: unknown, field: string): Variable {
    const { expressions, statements } = this;
    if (typeof reference === 'string') {
      const variable = statements.variables.byName.get(reference);
      return variable ?? refuse(`There is no variable named ${describe(reference)}.`);
    }
    const found = typeof reference === 'number' ? expressions[reference] : undefined;
    return (
      found ?? expected("a variable's name or an earlier expression's index", field, reference)
    );
  }

  private addVariable(saved: Fields): void {
    const { variables } = this.statements;
    const name = textOf(saved.name, 'name');
    if (saved.type === 'bool') {
      checkFields(saved, ['name', 'type']);
      variables.bool(name);
    } else if (saved.type === 'integer') {
      checkFields(saved, ['name', 'type', 'least', 'greatest']);
      variables.integer(name, wholeOf(saved.least, 'least'), wholeOf(saved.greatest, 'greatest'));
    } else if (saved.type === 'choice') {
      checkFields(saved, ['name', 'type', 'options']);
      const options = arrayOf(saved.options, 'options');
      for (const option of this.isTrusted ? [] : options) {
        const fault = faultOfOption(option);
        if (fault) refuse(`In ${describe(name)}, ${fault}.`);
      }
      variables.choice(name, options);
    } else {
      expected('"bool", "integer" or "choice"', 'type', saved.type);
    }
  }

  private addExpression(saved: Fields): void {
    const op = textOf(saved.op, 'op');
    if (!Object.hasOwn(READINGS, op))
      expected(`one of ${Object.keys(READINGS).join(', ')}`, 'op', op);
    const { fields = [], arity, make } = READINGS[op as Operation];
    checkFields(saved, ['op', 'of', ...fields]);
    const references = arrayOf(saved.of, 'of');
    if (references.length !== (arity ?? references.length)) {
      expected(`a list of ${arity}`, 'of', references);
    }
    const parts = Array.from(references, (reference) => this.resolve(reference, 'An item of "of"'));
    const made = make(parts, saved);
    // Weights multiply along a chain of sums, so a short file could ask for endless digits.
    if (made instanceof Quantity && !this.isTrusted) {
      const isLong = made.decimals > MOST_DIGITS || isHuge(made.least) || isHuge(made.greatest);
      if (isLong) refuse(`Its values have more than ${MOST_DIGITS} digits.`);
    }
    this.expressions.push(made);
  }

  private addRequirement(saved: Fields, index: number): void {
    checkFields(saved, ['require', 'label']);
    const condition = conditionOf(this.resolve(saved.require, 'require') as Condition);
    const { label = `requirement ${index + 1}` } = saved;
    this.statements.requirements.push({ condition, label: textOf(label, 'label') });
  }

  private addGoal(saved: Fields, index: number): void {
    const kind = GOAL_KINDS.find((one) => one in saved);
    if (!kind) refuse('It needs one of the fields prefer, minimize and maximize.');
    const isPreference = kind === 'prefer';
    checkFields(saved, [kind, ...(isPreference ? ['weight'] : []), 'priority', 'label']);
    const { priority = 0, weight = 1 } = saved;
    const { label = `${isPreference ? 'preference' : 'goal'} ${index + 1}` } = saved;
    const part = this.resolve(saved[kind], kind);
    const exact = numeralOf(weight, 'weight');
    if (signOf(exact) < 0) expected('0 or more', 'weight', weight);
    this.statements.addGoal({
      kind,
      expression: isPreference ? conditionOf(part as Condition) : quantityOf(part as Amount),
      weight: exact,
      priority: numberOf(priority, 'priority'),
      label: textOf(label, 'label'),
    });
  }
}

/** Fills empty statements from the text or the data of a saved model. */
export function* readModel(source: unknown, statements: Statements): Task {
  const saved = documentOf(source, MODEL_FORMAT);
  checkFields(saved, ['format', 'version', ...SECTIONS]);
  const reader = new ModelReader(statements);
  const meter = new Meter();
  for (const section of SECTIONS) {
    const items = saved[section] === undefined ? [] : arrayOf(saved[section], section);
    for (let i = 0; i < items.length; i++) {
      reader.add(section, items[i], i);
      if (meter.add(ITEM_WORK)) yield meter.take();
    }
  }
}
