import type { Limits } from '../contracts/context.js';
import type { EventBody, RunEvent } from '../contracts/events.js';
import type { Executor } from '../contracts/executor.js';
import type { StageReport, StopReason } from '../contracts/result.js';
import type { Formula } from '../formula/formula.js';
import { checkedPlan } from '../pipeline/flow.js';
import type { PipelineSource } from '../pipeline/pipeline.js';
import type { Plan } from '../pipeline/plan.js';
import type { Registry } from '../plugins/registry.js';
import { Budget } from '../tasks/budget.js';
import type { Task } from '../tasks/task.js';
import type { Encoding } from './schedule/encoding.js';
import type { Flowing } from './schedule/flowing.js';
import type { Scope } from './schedule/scope.js';

export interface RunSettings {
  readonly registry: Registry;
  readonly executor: Executor | undefined;
  /** The run has a time limit, so the clock may guide its decisions. */
  readonly isTimed: boolean;
  readonly publish: (event: RunEvent) => void;
}

const MOST_CACHED_PLANS = 256;

/** What all the stages of one run share. */
export class RunState {
  readonly budget: Budget;
  stoppedBy: StopReason | undefined;
  /** A fault that came from outside the task, such as a false proof from another thread. */
  fault: { readonly error: unknown } | undefined;
  readonly stages = new Map<string, StageReport>();
  /** Jobs elsewhere that were told to stop, and may still send their last answers. */
  readonly draining = new Set<Promise<void>>();
  readonly encodings = new WeakMap<Formula, Encoding>();
  private readonly stopper = new AbortController();
  private readonly plans = new Map<PipelineSource, Plan>();
  private readonly warnings = new Set<string>();

  constructor(
    readonly settings: RunSettings,
    limits: Limits,
    /** The one seam of the run's recursion: stages and lanes run plans of their own through it. */
    readonly runPlan: (plan: Plan, scope: Scope, input: Flowing) => Task<Flowing>,
  ) {
    this.budget = new Budget(limits, undefined, this.stopper.signal);
  }

  get work(): number {
    return this.budget.spent;
  }

  get seconds(): number {
    return this.budget.elapsed;
  }

  emit(event: EventBody): void {
    if ('stage' in event) this.stages.set(event.stage.id, event.stage);
    this.settings.publish({ ...event, seconds: this.seconds });
  }

  /** Says each thing once. */
  warn(message: string, stack?: string): void {
    if (this.warnings.has(message)) return;
    this.warnings.add(message);
    this.emit({ type: 'warning', message, ...(stack && { stack }) });
  }

  stop(reason: StopReason): void {
    this.stoppedBy ??= reason;
    this.stopper.abort();
  }

  /** Jobs elsewhere may still send their last solutions to a child board, so it is parted late. */
  afterDraining(action: () => void): void {
    if (this.draining.size === 0) action();
    else void Promise.all(this.draining).then(action);
  }

  /** Runs code that was called from outside the task, where a throw would reach no one. */
  guard(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.fault ??= { error };
      this.stop('finished');
    }
  }

  /** Plugins solve thousands of sub-formulas with one pipeline, so it is checked once. */
  plan(source: PipelineSource): Plan {
    const plan = this.plans.get(source) ?? checkedPlan(source, this.settings.registry);
    if (this.plans.size >= MOST_CACHED_PLANS) this.plans.clear();
    this.plans.set(source, plan);
    return plan;
  }
}
