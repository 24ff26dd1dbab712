import type { Lemma, Solution } from './context.js';
import type { Result, StageReport, Standing } from './result.js';

export type EventBody =
  | { readonly type: 'stage-started' | 'stage-ended' | 'metrics'; readonly stage: StageReport }
  | ({ readonly type: 'solution'; readonly solution: Solution } & Standing)
  | ({
      readonly type: 'bound';
      readonly lowerBound: bigint;
      readonly provedBy: string;
      /** Only between the threads of a run. */
      readonly lemmas?: readonly Lemma[];
    } & Standing)
  /** A stage declined or failed, or a worker was lost. The run goes on. `stack` is a stage's. */
  | { readonly type: 'warning'; readonly message: string; readonly stack?: string }
  | { readonly type: 'result'; readonly result: Result };

/** Plain data. `seconds` counts from the start of the run, and `result` is the last event. */
export type RunEvent = EventBody & { readonly seconds: number };
