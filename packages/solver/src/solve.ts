import {
  type Clauses,
  completeTask,
  type Formula,
  formatPipeline,
  formulaOf,
  observePipeline,
  PincerError,
  type PipelineSource,
  type Plugin,
  type Problem,
  problemOf,
  type Result,
  type RunEvent,
  type RunOptions,
  readPipeline,
  resultFrom,
  wait,
} from '@pincer/core';
import { defer, finalize, type Observable, switchMap } from 'rxjs';
import { createExecutor, hasThreads, loadPlugins } from '#threads';
import { checkKeys, SOLVE_KEYS } from './check-keys.js';
import { Compaction } from './compact/compaction.js';
import { plugins as builtIn } from './plugins.js';

export interface SolveOptions extends Omit<RunOptions, 'plugins' | 'proof'> {
  /** The default is picked from the formula's shape. */
  readonly pipeline?: PipelineSource;
  /** The default is 1. A browser always uses one. */
  readonly threads?: number;
  /** More plugins, as objects. They stay on the calling thread. */
  readonly plugins?: readonly Plugin[];
  /** More plugins, as paths or package names seen from the working folder. They run anywhere. */
  readonly modules?: readonly string[];
  /** Gets a proof in VeriPB's format, piece by piece. Only a problem of clauses can have one. */
  readonly proof?: (bytes: Uint8Array) => void;
}

export type Solvable = Problem | Formula | Clauses;

function toProblem(source: Solvable): Problem {
  if (typeof source !== 'object' || source === null) {
    throw new PincerError(
      'usage',
      'Give a problem, a formula or { hard, soft }. Read text with readProblem.',
    );
  }
  if ('solveBest' in source) {
    throw new PincerError('usage', 'A model solves itself: call model.solve(options).');
  }
  if ('format' in source && 'variables' in source) {
    throw new PincerError('usage', 'This is a saved model: call Model.fromJSON(saved).solve().');
  }
  return problemOf('formula' in source || 'literals' in source ? source : formulaOf(source));
}

/** A user's own plugin may know the variables by their numbers, so it must see them unchanged. */
function namesAny(pipeline: PipelineSource | undefined, plugins: readonly Plugin[]): boolean {
  if (plugins.some((plugin) => plugin?.replaces !== undefined)) return true;
  if (pipeline === undefined || plugins.length === 0) return false;
  const words = formatPipeline(readPipeline(pipeline)).split(/[^a-z0-9-]+/);
  return plugins.some((plugin) => words.includes(plugin?.name));
}

/** The events of a solve. Each subscription solves anew, and unsubscribing abandons the run. */
export function observe(source: Solvable, options: SolveOptions = {}): Observable<RunEvent> {
  const { threads = 1, modules = [] } = options;
  return defer(async () => {
    checkKeys('solve', options, [...SOLVE_KEYS, 'proof']);
    if (!Number.isInteger(threads) || threads < 1) {
      throw new PincerError(
        'usage',
        `threads must be a whole number of at least 1, not ${threads}.`,
      );
    }
    const given = toProblem(source);
    const write = options.proof;
    const proof =
      write === undefined
        ? write
        : (await completeTask(wait(import('./proof-output.js')))).proofOutput(given, write);
    const loaded = modules.length > 0 ? await loadPlugins(modules) : [];
    const added = [...loaded, ...(options.plugins ?? [])];
    const plugins = [...builtIn, ...added];
    const keepsNumbers = proof !== undefined || namesAny(options.pipeline, added);
    const compaction = keepsNumbers ? undefined : Compaction.of(given);
    const problem = compaction?.problem ?? given;
    const wantsThreads = hasThreads && threads > 1 && !options.executor;
    const own = wantsThreads ? await createExecutor({ threads, modules }) : undefined;
    const pipeline = options.pipeline ?? 'default';
    const executor = options.executor ?? own;
    const events = observePipeline(problem, pipeline, { ...options, plugins, executor, proof });
    return (compaction?.restore(events) ?? events).pipe(finalize(() => own?.close()));
  }).pipe(switchMap((events) => events));
}

/** Solves until there is a proof, a limit is reached or the signal aborts. */
export function solve(source: Solvable, options?: SolveOptions): Promise<Result> {
  return resultFrom(observe(source, options));
}
