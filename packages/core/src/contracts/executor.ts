import type { Observable } from 'rxjs';
import type { Formula } from '../formula/formula.js';
import type { Assignment } from '../formula/literal.js';
import type { Pipeline } from '../pipeline/pipeline.js';
import type { Lemma, Limits, Solution } from './context.js';
import type { RunEvent } from './events.js';
import type { Relaxed } from './stages.js';

/** What one stage hands to the next. */
export type StageValue = Assignment | Relaxed;

/** News for a running job. After `stop`, it ends with its best answer so far. */
export type JobUpdate =
  | { readonly type: 'solution'; readonly solution: Solution }
  | {
      readonly type: 'bound';
      readonly lowerBound: bigint;
      readonly provedBy: string;
      readonly lemmas?: readonly Lemma[];
    }
  | { readonly type: 'stop' };

/** Plain data, fit for a structured clone. */
export interface Job {
  readonly formula: Formula;
  readonly pipeline: Pipeline;
  readonly input?: StageValue;
  readonly seed: number;
  readonly limits: Partial<Limits>;
  /** A later stage waits for this job, so its endless searches stop when they stagnate. */
  readonly feedsAnother?: boolean;
  /** Its stages may exchange lemmas, which ride on `bound` events and updates. */
  readonly sharesLemmas?: boolean;
  /** It came from another machine, so it fails if it sets a string option. */
  readonly refusesText?: boolean;
}

/**
 * `anywhere`: the calling thread may take a share. `remote`: always hand it to the executor.
 * `local`: the executor does not have the plugin.
 */
export type Placement = 'anywhere' | 'remote' | 'local';

/** Runs jobs: in this thread, on worker threads or on a queue. */
export interface Executor {
  /** How many jobs it is meant to run at once. Further jobs wait their turn. */
  readonly capacity: number;
  /** Its jobs may set no string option, so a stage that does stays on the calling thread. */
  readonly refusesText?: boolean;
  place(plugin: string): Placement;
  /**
   * Each subscription runs the job once. Its events end with a result, or with an error when the
   * job was refused or its worker lost. Unsubscribing abandons the job.
   */
  run(job: Job, inbound?: Observable<JobUpdate>): Observable<RunEvent>;
  close(): Promise<void>;
}
