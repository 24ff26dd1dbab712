export {
  type Clauses,
  type Executor,
  type Formula,
  isPincerError,
  PincerError,
  type PipelineSource,
  type Plugin,
  type Problem,
  type Result,
  type RunEvent,
  type Sense,
  type Status,
  type StopReason,
} from '@pincer/core';
export {
  IncrementalMaxSat,
  type MaxSatAnswer,
  type MaxSatOptions,
  type MinimalSets,
} from '@pincer/exact';
export { createExecutor } from '#threads';
export { defaultPipeline } from './default-pipeline.js';
export type { Answer, Readable, SavedAnswer, ValueOf } from './model/answer.js';
export type { Choice } from './model/expressions/choice.js';
export {
  type Addend,
  type Amount,
  type Condition,
  type NumericChoice,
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
export { Model } from './model/model.js';
export type {
  GoalOptions,
  ModelOptions,
  ModelSolveOptions,
  ModelWorker,
  PreferenceOptions,
  RuleOptions,
  SolveBestOptions,
} from './model/options.js';
export type { Conflict, LevelAnswer } from './model/outcome.js';
export type { Variable } from './model/question.js';
export type { SavedModel } from './model/saved/format.js';
export { plugins } from './plugins.js';
export { observe, type Solvable, type SolveOptions, solve } from './solve.js';
export type { ExecutorOptions } from './threads-node.js';
