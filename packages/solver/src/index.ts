export { isPincerError, PincerError, type Result, type RunEvent, type Status } from '@pincer/core';
export { createExecutor } from '#threads';
export { defaultPipeline } from './default-pipeline.js';
export type { Answer, LevelAnswer } from './model/answer.js';
export type { Choice } from './model/expressions/choice.js';
export {
  type Amount,
  type Condition,
  type Quantity,
  sum,
  type Truth,
} from './model/expressions/expressions.js';
export { abs, element, max, min } from './model/expressions/functions.js';
export {
  and,
  atLeast,
  atMost,
  exactly,
  iff,
  implies,
  not,
  or,
  xor,
} from './model/expressions/logic.js';
export { allDifferent } from './model/globals/all-different.js';
export { type Arc, circuit } from './model/globals/circuit.js';
export {
  cumulative,
  type DemandingTask,
  noOverlap,
  type ScheduledTask,
} from './model/globals/resources.js';
export { Model, type ModelSolveOptions } from './model/model.js';
export type { Conflict } from './model/search/conflict.js';
export { plugins } from './plugins.js';
export { observe, type Solvable, type SolveOptions, solve } from './solve.js';
