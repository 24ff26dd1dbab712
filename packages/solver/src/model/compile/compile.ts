import {
  type Assignment,
  type Formula,
  literalOf,
  rangesOf,
  readColumns,
  type Task,
  writeColumns,
} from '@pincer/core';
import type { Evaluator } from '../expressions/evaluate.js';
import type { Condition } from '../expressions/expressions.js';
import type { Level, Question } from '../question.js';
import { Encoder } from './encoder.js';
import { encodeObjective } from './objective.js';

export interface Request {
  readonly required: readonly Condition[];
  /** Groups of conditions, each of which holds wherever a literal of its own is true. */
  readonly optional?: readonly (readonly Condition[])[];
  /** With none, every solution costs 0. */
  readonly level?: Level;
  /** For an engine that has this many variables, and the domains. New variables come after those. */
  readonly after?: number;
}

export interface Compiled {
  readonly formula: Formula;
  /** One literal for each optional group. */
  readonly selectors: readonly number[];
  /** The level's weights were too far apart to hold, and so were rounded down. */
  readonly isRounded: boolean;
  /** A solution of the model as one of the formula, with no selector true. */
  assignmentOf(solution: Evaluator): Assignment;
}

/**
 * An assignment's objective in the formula is never better than the level's true value, and equals
 * it when the auxiliary variables are set well, so the two have the same optimum.
 */
export function* compile(question: Question, request: Request): Task<Compiled> {
  const { required, optional = [], level, after } = request;
  const encoder = new Encoder(question);
  const { builder, names } = encoder;
  if (after === undefined) yield* encoder.require(question.domains);
  else builder.ensureVariables(after);
  yield* encoder.require(required);
  const selectors = optional.map(() => literalOf(builder.addVariable()));
  const guards = optional.flatMap((group, i) => group.map(() => selectors[i]));
  yield* encoder.require(optional.flat(), guards);
  const [objective, isRounded = false] = level ? yield* encodeObjective(encoder, level) : [];
  yield* encoder.flush();
  yield encoder.meter.take();
  const formula = builder.build(objective);
  return {
    formula,
    selectors,
    isRounded,
    assignmentOf(solution) {
      const ranges = rangesOf(formula);
      const assignment = new Uint8Array(formula.variableCount);
      assignment.set(solution.bits);
      const values = readColumns(ranges, assignment);
      names.complete(values, solution);
      return writeColumns(ranges, values, assignment);
    },
  };
}
