export { CheckedOracle, type CuttingPlane, type OracleAnswer } from './checked-oracle.js';
export { type Bounder, FREE, type NodeBound, type SearchNode } from './contracts/bounder.js';
export type {
  Context,
  Lemma,
  Limits,
  Link,
  Solution,
  Subproblem,
  SubproblemOptions,
} from './contracts/context.js';
export type {
  ConcaveOracle,
  Cut,
  DualContext,
  DualResult,
  DualSolver,
  PartitionContext,
  Partitioner,
} from './contracts/decomposition.js';
export type { RunEvent } from './contracts/events.js';
export type { Executor, Job, JobUpdate, Placement, StageValue } from './contracts/executor.js';
export type { FileFormat, InputFile } from './contracts/format.js';
export type { LaneSubproblem, Lanes, SubproblemLane } from './contracts/lanes.js';
export type {
  LinearProgram,
  LinearRows,
  LpEngine,
  LpModel,
  LpSize,
  LpSolution,
} from './contracts/lp-engine.js';
export type { ClausePlaces, Definition, Multiple, ProofLog } from './contracts/proof-log.js';
export type { Result, StageReport, Standing, Status, StopReason } from './contracts/result.js';
export type {
  SatAnswer,
  SatEngine,
  SatLimits,
  SatSession,
  SatTracer,
} from './contracts/sat-engine.js';
export type {
  Probabilities,
  Relaxation,
  Relaxed,
  RelaxedKinds,
  Rounder,
  Search,
  Simplified,
  Simplifier,
  Vectors,
} from './contracts/stages.js';
export { type ErrorCode, isPincerError, messageOf, PincerError } from './errors.js';
export { type Clauses, FormulaBuilder, formulaOf } from './formula/builder.js';
export { MAX_LITERALS, MAX_VARIABLES, resized, withRoom } from './formula/clause-list.js';
export { type CoarseFormula, coarsen } from './formula/coarsen.js';
export {
  type Decimal,
  decimalToNumber,
  formatDecimal,
  subtractDecimals,
} from './formula/decimal.js';
export {
  clauseAt,
  costOf,
  derivedView,
  exactWeight,
  type Formula,
  isSatisfied,
  sizeOf,
  softCostOf,
} from './formula/formula.js';
export { gcd } from './formula/gcd.js';
export {
  type Assignment,
  fromDimacs,
  isNegated,
  isTrue,
  literalOf,
  negate,
  satisfyingValue,
  signOf,
  toDimacs,
  variableOf,
} from './formula/literal.js';
export { NodeState } from './formula/node-state.js';
export {
  inUserTerms,
  type Objective,
  objectiveAt,
  type Sense,
} from './formula/objective.js';
export { type Occurrences, occurrencesOf, prepareOccurrences } from './formula/occurrences.js';
export { eachClause, overClauses } from './formula/passes.js';
export { type Problem, problemOf } from './formula/problem.js';
export {
  effectiveDegreeOf,
  prepareQuadraticForm,
  type QuadraticForm,
  quadraticFormOf,
} from './formula/quadratic.js';
export { RowList } from './formula/row-list.js';
export { type Shape, shapeOf } from './formula/shape.js';
export { type Candidate, Incumbent } from './incumbent.js';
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
export { boundOnDemand } from './plugins/bound-on-demand.js';
export { chooseLpEngine, LP_ENGINE_OPTION, withLpEngine } from './plugins/choose-lp-engine.js';
export type { Injection, ServiceToken } from './plugins/injection.js';
export {
  describeRange,
  type OptionSchema,
  type OptionSchemas,
  type OptionsOf,
  resolveOptions,
  STAGE_OPTIONS,
} from './plugins/options.js';
export {
  type ContractName,
  type Contracts,
  definePlugin,
  type Injector,
  type Plugin,
  type PluginDefinition,
  type Services,
} from './plugins/plugin.js';
export { createServices } from './plugins/registry.js';
export { createRandom, type Random, shuffle } from './random.js';
export {
  createLocalExecutor,
  observePipeline,
  type RunOptions,
  resultFrom,
  runPipeline,
} from './run/run.js';
export { runBeside, type Sharing } from './run/schedule/beside.js';
export { readColumnBounds } from './structure/column-bounds.js';
export { probabilitiesAt } from './structure/fractions.js';
export {
  type AllDifferent,
  type Circuit,
  type Cumulative,
  type GlobalConstraint,
  type Interval,
  literalsOf,
  type NoOverlap,
  type Operand,
  operandsOf,
  renameGlobal,
} from './structure/globals.js';
export { type IntegerProgram, prepareIntegerProgram } from './structure/integer-program.js';
export { type LinearCost, linearCostOf } from './structure/linear-cost.js';
export {
  ALWAYS,
  CONSTRAINT_KINDS,
  type ConstraintKind,
  digitCountOf,
  type GuardedRows,
  kindsOf,
  MAX_ACTIVITY,
  rangesOf,
  readColumns,
  type Structure,
  writeColumns,
} from './structure/structure.js';
export type { Row } from './structure/structure-builder.js';
export { Budget, isSpent } from './tasks/budget.js';
export { completeTask, completeTaskNow } from './tasks/drive.js';
export { Meter } from './tasks/meter.js';
export { SLICE, type Task, wait } from './tasks/task.js';
