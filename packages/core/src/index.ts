export * from './contracts/bounder.js';
export type * from './contracts/context.js';
export type * from './contracts/decomposition.js';
export type * from './contracts/executor.js';
export type * from './contracts/lp-engine.js';
export type * from './contracts/stages.js';
export { type ErrorCode, isPincerError, messageOf, PincerError } from './errors.js';
export { type Clauses, FormulaBuilder, formulaOf } from './formula/builder.js';
export { MAX_LITERALS, MAX_VARIABLES, withRoom } from './formula/clause-list.js';
export { type CoarseFormula, coarsen } from './formula/coarsen.js';
export * from './formula/decimal.js';
export * from './formula/formula.js';
export * from './formula/literal.js';
export {
  inUserTerms,
  type Objective,
  objectiveAt,
  type Sense,
} from './formula/objective.js';
export { type Occurrences, occurrencesOf, prepareOccurrences } from './formula/occurrences.js';
export * from './formula/passes.js';
export * from './formula/problem.js';
export * from './formula/quadratic.js';
export * from './formula/shape.js';
export { checkPipeline } from './pipeline/flow.js';
export { formatPipeline } from './pipeline/format.js';
export { parsePipeline } from './pipeline/parse.js';
export {
  type OptionValue,
  type Pipeline,
  type PipelineSource,
  parallel,
  repeat,
  type Stage,
  sequence,
  stage,
} from './pipeline/pipeline.js';
export { readPipeline } from './pipeline/read.js';
export { chooseLpEngine } from './plugins/choose-lp-engine.js';
export {
  describeRange,
  type OptionSchema,
  type OptionSchemas,
  type OptionsOf,
  resolveOptions,
  STAGE_OPTIONS,
} from './plugins/options.js';
export * from './plugins/plugin.js';
export { createServices } from './plugins/registry.js';
export { createRandom, type Random, shuffle } from './random.js';
export { completeTask } from './run/drive.js';
export type { RunEvent } from './run/events.js';
export { NodeState } from './run/node-state.js';
export type { Result, StageReport, Standing, Status, StopReason } from './run/result.js';
export * from './run/run.js';
export { SLICE, type Task, wait } from './task.js';
