import type { Bounder } from '../../contracts/bounder.js';
import type { Limits } from '../../contracts/context.js';
import type { StageValue } from '../../contracts/executor.js';
import type { StageOutcome } from '../../contracts/result.js';
import type {
  Relaxation,
  Relaxed,
  Rounder,
  Search,
  Simplified,
  Simplifier,
} from '../../contracts/stages.js';
import { isPincerError, messageOf } from '../../errors.js';
import type { Assignment } from '../../formula/literal.js';
import type { StagePlan } from '../../pipeline/plan.js';
import { Budget } from '../../tasks/budget.js';
import { supervise } from '../../tasks/supervise.js';
import type { Task } from '../../tasks/task.js';
import { needsClauses } from './encoding.js';
import { asAssignment, asRelaxed } from './flowing.js';
import { proveRootBound } from './root-bound.js';
import type { Scope } from './scope.js';
import { StageContext } from './stage-context.js';

/** A relaxation that feeds another stage leaves it the rest of the run's time and work. */
const RELAXATION_SHARE = 0.7;
const METRICS_INTERVAL_SECONDS = 0.2;

export type StageOutput = StageValue | Simplified | undefined;

function hasOwnLimit({ limits }: StagePlan): boolean {
  return limits.seconds < Infinity || limits.work < Infinity;
}

function limitsFor(plan: StagePlan, scope: Scope): Limits {
  const leavesRoom = plan.plugin.contract === 'relaxation' && scope.feedsAnother;
  if (!leavesRoom || hasOwnLimit(plan)) return plan.limits;
  const { work, seconds } = scope.budget;
  return { work: RELAXATION_SHARE * work, seconds: RELAXATION_SHARE * seconds };
}

function* callPlugin(
  plan: StagePlan,
  scope: Scope,
  context: StageContext,
  input: StageValue | undefined,
): Task<StageOutput> {
  const instance = scope.run.settings.registry.create(plan);
  let assignment: Assignment | undefined;
  switch (plan.plugin.contract) {
    case 'relaxation':
      return yield* (instance as Relaxation).relax(context, asRelaxed(input));
    case 'simplifier':
      return yield* (instance as Simplifier).simplify(context);
    case 'bounder':
      yield* proveRootBound(instance as Bounder, context);
      return input;
    case 'rounder':
      assignment = yield* (instance as Rounder).round(context, input as Relaxed);
      break;
    default:
      assignment = yield* (instance as Search).search(context, asAssignment(input)?.slice());
  }
  if (assignment) context.offer(assignment);
  return assignment;
}

function reasonToDecline(
  plan: StagePlan,
  scope: Scope,
  input: StageValue | undefined,
): string | undefined {
  const { plugin, options } = plan;
  if (needsClauses(plan, scope.board.formula)) {
    const { outcome } = scope.run.encodings.get(scope.board.formula) ?? {};
    return `it needs clauses, and ${outcome ?? 'the run ended before they were written'}`;
  }
  if (plugin.contract === 'rounder' && !asRelaxed(input)) return 'it was handed nothing to round';
  return plugin.declines?.(scope.board.formula, options);
}

/** Runs one plugin. If it declines, fails or is stopped, the output is `undefined`. */
export function* runStage(
  plan: StagePlan,
  scope: Scope,
  input: StageValue | undefined,
): Task<StageOutput> {
  const { run, board, path: id } = scope;
  const { name, contract, endless, certifies } = plan.plugin;
  const budget = new Budget(limitsFor(plan, scope), scope.budget);
  const proof = certifies ? board.proof?.openLog() : undefined;
  const context = new StageContext(name, { ...scope, budget, spreadTo: undefined }, proof);
  const earlier = scope.isReported ? run.stages.get(id) : undefined;
  let seconds = earlier?.seconds ?? 0;
  let outcome: StageOutcome = 'running';
  let message: string | undefined;
  let stack: string | undefined;
  let reportedAt = run.seconds;

  const report = (type: 'stage-started' | 'metrics' | 'stage-ended'): void => {
    if (!scope.isReported) return;
    const work = (earlier?.work ?? 0) + budget.spent;
    const metrics = { ...earlier?.metrics, ...context.metrics };
    const reasons = { ...(message && { message }), ...(stack && { stack }) };
    const stage = { id, name, outcome, seconds, work, metrics, ...reasons };
    run.emit({ type, stage });
    context.hasNewMetrics = false;
    reportedAt = run.seconds;
  };
  // The other contracts must return a value, so they watch their own limits.
  const endsAtLimit = contract === 'search' || contract === 'bounder';
  const endsWhenStagnant = endless && scope.feedsAnother && !hasOwnLimit(plan);
  const shouldStop = (): boolean => {
    board.checkClaimsIfDue();
    scope.lane.share = plan.share * context.earnedShare;
    if (context.hasNewMetrics && run.seconds > reportedAt + METRICS_INTERVAL_SECONDS) {
      report('metrics');
    }
    // Once the optimum is known, all the time goes to the stages that can certify it.
    if ((proof ? board.closed : board.isSolved) || (endsAtLimit && budget.isSpent)) return true;
    return Boolean(endsWhenStagnant && context.progress.isStagnant);
  };
  const spend = (elapsed: number): void => {
    seconds += elapsed;
  };

  scope.lane.share = plan.share;
  report('stage-started');
  try {
    message = reasonToDecline(plan, scope, input);
    if (message !== undefined) {
      outcome = 'declined';
      if (scope.isReported) run.warn(`${name} did not run: ${message}`);
      return undefined;
    }
    const task = callPlugin(plan, scope, context, input);
    const ending = yield* supervise(task, { budget, shouldStop, spend });
    if (ending) outcome = 'finished';
    return ending?.value;
  } catch (error) {
    outcome = 'failed';
    message = messageOf(error);
    if (isPincerError(error, 'unsound')) throw error;
    // An error raised on purpose says all in its message.
    if (error instanceof Error && !isPincerError(error)) stack = error.stack;
    run.warn(`${name} failed: ${message}`, stack);
    return undefined;
  } finally {
    if (outcome === 'running') outcome = 'stopped';
    board.checkClaims();
    report('stage-ended');
  }
}
