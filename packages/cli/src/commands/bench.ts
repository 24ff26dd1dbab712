import { setMaxListeners } from 'node:events';
import { existsSync } from 'node:fs';
import { type Executor, PincerError } from '@pincer/core';
import { createExecutor } from '@pincer/solver';
import { contestantsOf, type Field } from '../bench/contestants.js';
import { findInstances, type Selection } from '../bench/instances.js';
import { measureOf } from '../bench/measures.js';
import { type OutputOptions, prepareOutputs, printTable, saveOutputs } from '../bench/outputs.js';
import { type Entry, entriesOf, type Plan, standings } from '../bench/plan.js';
import { provedByAll } from '../bench/report.js';
import type { Measurement, ResultsFile } from '../bench/results-file.js';
import { warmUp } from '../bench/run-job.js';
import { Runner } from '../bench/runner.js';
import { parseSweeps } from '../bench/sweep.js';
import { flagLines } from '../bench/tables.js';
import { EXIT } from '../exit-status.js';
import { anyOf, interruption } from '../io/interrupt.js';
import { tell, warn } from '../io/terminal.js';
import { allPlugins } from '../plugin-set.js';
import { openQueue, type QueueOptions } from '../queue.js';
import { count } from '../wording.js';

export interface BenchOptions extends Field, Selection, OutputOptions, QueueOptions {
  readonly sweep?: string[];
  readonly plugin?: string[];
  readonly timeLimit?: number;
  readonly workLimit?: number;
  readonly seeds: number;
  readonly jobs?: number;
  readonly show?: string[];
  readonly provedByAll?: boolean;
  readonly storedOnly?: boolean;
  readonly quiet?: boolean;
}

const DEFAULT_SECONDS = 10;

/** Where the jobs run. */
async function chooseExecutor(options: BenchOptions): Promise<Executor> {
  const { jobs = 1, plugin: modules } = options;
  return (await openQueue(options)) ?? createExecutor({ threads: jobs, modules });
}

async function makePlan(sources: readonly string[], options: BenchOptions): Promise<Plan> {
  const { seeds, threads, workLimit } = options;
  const timeLimit = options.timeLimit ?? (workLimit === undefined ? DEFAULT_SECONDS : undefined);
  if (options.solver && timeLimit === undefined) {
    throw new PincerError('usage', 'An outside solver counts no work, so give --time-limit too.');
  }
  if (options.queue && (options.solver || threads !== undefined)) {
    throw new PincerError(
      'usage',
      'A queue runs no commands, so it takes no --solver or --threads.',
    );
  }
  if (options.storedOnly && !existsSync(options.results ?? '')) {
    throw new PincerError('usage', '--stored-only needs --results, with a file that exists.');
  }
  if (options.table === 'sweep' && !options.sweep) {
    throw new PincerError('usage', '--table sweep needs --sweep.');
  }
  const { sweep = [], pipeline = [], solver = [] } = options;
  const sweeps = parseSweeps(sweep, [...pipeline, ...solver]);
  const contestants = await contestantsOf(options, sweeps, await allPlugins(options.plugin));
  const instances = await findInstances(sources, options, prepareOutputs(options, sources));
  return { instances, contestants, seeds, timeLimit, workLimit, sweeps };
}

/** Runs the entries that have no result yet. Returns how many an interruption left undone. */
async function runMissing(
  plan: Plan,
  results: ResultsFile,
  options: BenchOptions,
): Promise<number> {
  const entries = entriesOf(plan);
  const waiting = entries.filter(({ identity }) => !results.find(identity));
  let done = entries.length - waiting.length;
  if ((done > 0 || options.storedOnly) && !options.quiet)
    tell(`${options.results} has ${done} of ${count(entries.length, 'run')}.`);
  if (options.storedOnly) return 0;

  const failed = new AbortController();
  const signal = anyOf(interruption(), failed.signal);
  setMaxListeners(0, signal);
  const executor = await chooseExecutor(options);
  const hasJobs =
    options.threads === undefined && waiting.some((one) => 'pipeline' in one.contestant);
  const { jobs = executor.capacity, plugin: modules = [] } = options;
  const isQueued = Boolean(options.queue);
  if (hasJobs && !isQueued) await warmUp(executor, jobs, signal);
  const runner = new Runner({ ...plan, executor, isQueued, modules, signal, warn });
  const queue = waiting.values();
  async function work(): Promise<void> {
    for (const entry of queue) {
      const measurement = await runner.measure(entry);
      // A run that was cut short is no measurement. It is made again on resuming.
      if (signal.aborted) return;
      results.add({ ...entry.identity, ...measurement });
      done++;
      if (!options.quiet) tell(`[${done}/${entries.length}] ${describeRun(entry, measurement)}`);
    }
  }
  const stopOthers = (error: unknown): void => {
    if (!signal.aborted) failed.abort(error);
  };
  await Promise.all(Array.from({ length: jobs }, () => work().catch(stopOthers)));
  await executor.close();
  failed.signal.throwIfAborted();
  return entries.length - done;
}

function describeRun({ instance, contestant, identity }: Entry, run: Measurement): string {
  const outcome = [run.status, run.objective].filter((part) => part !== null).join(' ');
  const parts = [instance.name, contestant.name, `seed ${identity.seed}`, outcome];
  return [...parts, `${run.seconds.toFixed(2)} s`, run.fault ?? ''].join('  ').trimEnd();
}

function settingsOf(plan: Plan, options: BenchOptions): [string, string][] {
  return Object.entries({
    suites: options.suite?.join(', '),
    files: options.provedByAll ? 'those that every solver proved' : undefined,
    'time limit': plan.timeLimit === undefined ? undefined : `${plan.timeLimit} s`,
    'work limit': plan.workLimit,
    seeds: plan.seeds,
    threads: options.threads?.join(', ') ?? 1,
    'runs at once': options.jobs ?? (options.queue ? undefined : 1),
  }).flatMap(([name, value]): [string, string][] =>
    value === undefined ? [] : [[name, String(value)]],
  );
}

export async function bench(sources: readonly string[], options: BenchOptions): Promise<number> {
  const shown = (options.show ?? []).flatMap((list) => list.split(',')).map(measureOf);
  const plan = await makePlan(sources, options);
  // Its schema library is slow to load, and no other command needs it.
  const { ResultsFile } = await import('../bench/results-file.js');
  const results = new ResultsFile(options.results);
  const undone = await runMissing(plan, results, options);

  const every = standings(plan, results);
  const all = options.provedByAll ? provedByAll(every, plan.seeds) : every;
  const report = { all, shown, sweep: plan.sweeps.at(0) };
  printTable(report, options);
  const flags = flagLines(every);
  for (const flag of flags) tell(`flagged: ${flag}`);
  await saveOutputs(report, options, `Benchmark: ${sources.join(', ')}`, settingsOf(plan, options));
  if (undone === 0) return flags.length > 0 ? EXIT.fault : EXIT.answered;
  const advice = options.results
    ? 'The same command goes on from here.'
    : 'With --results FILE it could resume.';
  tell(`Stopped with ${count(undone, 'run')} to go. ${advice}`);
  return EXIT.interrupted;
}
