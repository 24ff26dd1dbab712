import type { Executor } from '../contracts/executor.js';
import { checkedPlan } from '../pipeline/flow.js';
import type { PipelineSource } from '../pipeline/pipeline.js';
import type { Plan } from '../pipeline/plan.js';
import type { Registry } from '../plugins/registry.js';
import type { EventBody, RunEvent } from './events.js';
import type { StageReport, StopReason } from './result.js';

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
  work = 0;
  stoppedBy: StopReason | undefined;
  /** A fault that came from outside the task, such as a false proof from another thread. */
  fault: { readonly error: unknown } | undefined;
  readonly stages = new Map<string, StageReport>();
  /** Jobs elsewhere that were told to stop, and may still send their last answers. */
  readonly draining = new Set<Promise<void>>();
  /** Ends the scheduler's wait for a promise. */
  wake: () => void = () => {};
  private readonly startedAt = performance.now();
  private readonly plans = new Map<PipelineSource, Plan>();
  private readonly warnings = new Set<string>();

  constructor(readonly settings: RunSettings) {}

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  emit(event: EventBody): void {
    if ('stage' in event) this.stages.set(event.stage.id, event.stage);
    this.settings.publish({ ...event, seconds: this.seconds });
  }

  /** Says each thing once. */
  warn(message: string): void {
    if (this.warnings.has(message)) return;
    this.warnings.add(message);
    this.emit({ type: 'warning', message });
  }

  stop(reason: StopReason): void {
    this.stoppedBy ??= reason;
    this.wake();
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
