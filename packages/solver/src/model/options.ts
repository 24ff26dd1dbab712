import { SOLVE_KEYS } from '../check-keys.js';
import type { SolveOptions } from '../solve.js';
import type { Answer, SavedAnswer } from './answer.js';
import type { Truth } from './expressions/expressions.js';
import type { Outcome } from './outcome.js';
import type { Variable } from './question.js';
import type { Request } from './search/ask.js';

export interface ModelOptions {
  /** Gets a message for the first of each kind of likely mistake. The default is `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

export interface RuleOptions {
  /** Names the rule in `broken`, in a conflict and for `remove`. Rules may share a label. */
  readonly label?: string;
}

export interface GoalOptions extends RuleOptions {
  /** No gain at a lower priority is worth any loss at a higher one. The default is 0. */
  readonly priority?: number;
}

export interface PreferenceOptions extends GoalOptions {
  /** What breaking the rule costs. The default is 1. */
  readonly weight?: number | bigint;
}

/** Solves models on other threads. `@pincer/solver/worker` has one. */
export interface ModelWorker {
  /** @internal */
  ask(request: Request, onProgress?: (outcome: Outcome) => void): Promise<Outcome[]>;
}

export interface ModelSolveOptions extends Omit<SolveOptions, 'start'> {
  /** Required for this call only. */
  readonly assume?: readonly Truth[];
  /**
   * Where to begin: an answer, a saved one, values by name, or conditions to try first. The default
   * is the last answer.
   */
  readonly start?:
    | Answer
    | SavedAnswer
    | Readonly<Record<string, unknown>>
    | readonly Truth[]
    | null;
  /** Gets each better solution as it is found, and the same one now and then with a better bound. */
  readonly onProgress?: (answer: Answer) => void;
  /** Solves off the calling thread: `import { worker } from '@pincer/solver/worker'`. */
  readonly worker?: ModelWorker;
}

export interface SolveBestOptions extends ModelSolveOptions {
  /** Any two answers differ in one of these variables or expressions. The default is all variables. */
  readonly distinct?: Iterable<Variable>;
}

export const MODEL_SOLVE_KEYS: readonly string[] = [
  'assume',
  ...SOLVE_KEYS,
  'onProgress',
  'worker',
];
