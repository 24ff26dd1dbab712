import { type Assignment, completeTaskNow, Meter, type Task } from '@pincer/core';
import { describe, nameOfOption } from '../expressions/arguments.js';
import { Choice } from '../expressions/choice.js';
import { Condition } from '../expressions/expressions.js';
import { not } from '../expressions/logic.js';
import type { Question, Variable } from '../question.js';
import { assign } from '../search/start.js';
import { type Fields, faultOfOption, isRecord, refuse } from './fields.js';

const VALUE_WORK = 300;

/** JSON text that is the same whatever the order of the fields. The depth has been checked. */
function canonical(data: unknown): string {
  return JSON.stringify(data, (_, value) =>
    isRecord(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value,
  );
}

/** An option that is a record comes back from JSON as a copy. */
function optionLike({ conditions }: Choice<unknown>, value: unknown): Condition | undefined {
  if (conditions.has(value) || typeof value !== 'object' || faultOfOption(value)) {
    return conditions.get(value);
  }
  const text = canonical(value);
  for (const [option, condition] of conditions) {
    if (!faultOfOption(option) && canonical(option) === text) return condition;
  }
  return undefined;
}

/** That the variable has this value, unless it cannot have it. */
function conditionFor(variable: Variable, value: unknown): Condition | undefined {
  if (variable instanceof Choice) return optionLike(variable, value);
  if (variable instanceof Condition) {
    return value === true ? variable : value === false ? not(variable) : undefined;
  }
  const whole = Number.isInteger(value) ? (value as number) : Number.NaN;
  const fits = whole >= (variable.least as number) && whole <= (variable.greatest as number);
  return fits ? variable.equals(whole) : undefined;
}

interface ReadValues {
  /** A condition for each value that a variable can take. */
  readonly conditions: readonly Condition[];
  /** Set when every variable has such a value. */
  readonly bits: Assignment | undefined;
  /** What is wrong with the first value that was left out. */
  readonly fault: string | undefined;
  /** The first variable that has no value. */
  readonly missing: string | undefined;
}

/** Holds values by name against a model's variables. */
export function* readValues(question: Question, values: Fields): Task<ReadValues> {
  const meter = new Meter();
  const conditions: Condition[] = [];
  const bits = new Uint8Array(question.bitCount);
  let [seen, named] = [0, 0];
  let fault: string | undefined;
  let missing: string | undefined;
  for (const [name, variable] of question.variables) {
    if (seen++ === question.variableCount) break;
    if (meter.add(VALUE_WORK)) yield meter.take();
    if (!Object.hasOwn(values, name)) {
      missing ??= name;
      continue;
    }
    named++;
    const value = values[name];
    const condition = conditionFor(variable, value);
    if (condition) {
      conditions.push(condition);
      assign(bits, { condition, value: true });
    } else {
      const shown = typeof value === 'object' ? nameOfOption(value) : describe(value);
      fault ??= `${describe(name)} cannot be ${shown}`;
    }
  }
  const names = Object.keys(values);
  const stranger = named < names.length && names.find((name) => !question.variables.has(name));
  if (typeof stranger === 'string') fault ??= `the model has no variable ${describe(stranger)}`;
  const isWhole = conditions.length === question.variableCount;
  return { conditions, bits: isWhole ? bits : undefined, fault, missing };
}

/** For values that must fit, and must name every variable. */
export function bitsOf(question: Question, values: Fields): Assignment {
  const { bits, fault, missing } = completeTaskNow(readValues(question, values));
  return bits && !fault ? bits : refuse(fault ?? `${describe(missing)} has no value`);
}

/** The values of a saved answer, or else the record itself. */
export function valuesIn(record: Fields): Fields {
  const isAnswer = Array.isArray(record.levels) && 'status' in record && 'values' in record;
  if (!isAnswer) return record;
  return isRecord(record.values) ? record.values : {};
}
