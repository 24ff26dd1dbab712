import { filter, lastValueFrom, Observable } from 'rxjs';
import type { RunEvent } from '../contracts/events.js';
import type { Executor, Job, JobUpdate } from '../contracts/executor.js';
import type { ProofOutput } from '../contracts/proof-log.js';
import type { Result } from '../contracts/result.js';
import { PincerError } from '../errors.js';
import type { Formula } from '../formula/formula.js';
import type { Assignment } from '../formula/literal.js';
import { type Problem, problemOf } from '../formula/problem.js';
import type { PipelineSource } from '../pipeline/pipeline.js';
import type { Injection } from '../plugins/injection.js';
import { resolveOptions } from '../plugins/options.js';
import type { Plugin } from '../plugins/plugin.js';
import { execute } from './execute.js';

export interface RunOptions extends Injection {
  /** Every plugin that the pipeline may name or need. */
  readonly plugins: readonly Plugin[];
  /** In seconds. */
  readonly timeLimit?: number;
  /** With no time limit, this keeps the run on one thread and makes it exactly repeatable. */
  readonly workLimit?: number;
  /** Stop once the proven gap is at most this ratio. */
  readonly gap?: number;
  readonly seed?: number;
  /** An assignment to start from, in the problem's own digits. */
  readonly start?: Assignment;
  /** Ends the run with the best answer so far. */
  readonly signal?: AbortSignal;
  /** Runs branches and subproblems elsewhere. The caller closes it. */
  readonly executor?: Executor;
  /** Where to write a proof of the result, in VeriPB's format. */
  readonly proof?: ProofOutput;
}

const NUMBER_OPTIONS = {
  timeLimit: { type: 'number', min: 0, help: '' },
  workLimit: { type: 'number', min: 0, help: '' },
  gap: { type: 'number', min: 0, help: '' },
  seed: { type: 'integer', help: '' },
} as const;

function finite(limit: number | undefined): number | undefined {
  return limit === Infinity ? undefined : limit;
}

function encodeStart(problem: Problem, start: Assignment): Assignment {
  if (start.length === problem.size) return problem.encode(Uint8Array.from(start));
  throw new PincerError(
    'usage',
    `The start has ${start.length} values, but the problem has ${problem.size} variables.`,
  );
}

/** The events of a run. Each subscription solves anew, and unsubscribing abandons the run. */
export function observePipeline(
  source: Formula | Problem,
  pipeline: PipelineSource,
  options: RunOptions,
): Observable<RunEvent> {
  return new Observable((subscriber) => {
    const { plugins, gap, seed = 1, signal, proof } = options;
    const timeLimit = finite(options.timeLimit);
    const workLimit = finite(options.workLimit);
    resolveOptions('Run options', NUMBER_OPTIONS, { timeLimit, workLimit, gap, seed });
    const problem = problemOf(source);
    const isRepeatable = workLimit !== undefined && timeLimit === undefined;
    const executor = isRepeatable ? undefined : options.executor;
    const input = options.start && encodeStart(problem, options.start);
    const limits = { seconds: timeLimit, work: workLimit };
    const settings = { plugins, injection: options, seed, limits, gap, signal, executor, proof };
    execute({ problem, pipeline, input, ...settings }, subscriber);
  });
}

/** The last event of a run. */
export async function resultFrom(events: Observable<RunEvent>): Promise<Result> {
  const last = await lastValueFrom(events.pipe(filter((event) => event.type === 'result')));
  return last.result;
}

export function runPipeline(
  source: Formula | Problem,
  pipeline: PipelineSource,
  options: RunOptions,
): Promise<Result> {
  return resultFrom(observePipeline(source, pipeline, options));
}

/** The executor that runs jobs on the calling thread. Other executors use it at their far end. */
export function createLocalExecutor(plugins: readonly Plugin[]): Executor {
  return {
    capacity: 1,
    place: (name) => (plugins.some((plugin) => plugin.name === name) ? 'anywhere' : 'local'),
    run: ({ formula, ...job }: Job, inbound?: Observable<JobUpdate>) =>
      new Observable((subscriber) => {
        execute({ ...job, problem: problemOf(formula), plugins, inbound }, subscriber);
      }),
    close: async () => {},
  };
}
