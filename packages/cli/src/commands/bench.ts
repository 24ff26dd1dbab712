import { setMaxListeners } from 'node:events';
import { type Executor, PincerError } from '@pincer/core';
import { createExecutor } from '@pincer/solver';
import { contestantsOf } from '../bench/contestants.js';
import { findInstances, type Selection } from '../bench/instances.js';
import { type Entry, entriesOf, type Plan, standings } from '../bench/plan.js';
import type { Measurement, ResultsFile } from '../bench/results-file.js';
import { warmUp } from '../bench/run-job.js';
import { Runner } from '../bench/runner.js';
import type { Standings } from '../bench/summary.js';
import { flagLines, runsTable, summaryFigures, summaryTable, toCsv } from '../bench/tables.js';
import { EXIT } from '../exit-status.js';
import { anyOf, interruption } from '../io/interrupt.js';
import { checkWritable, writeAtomically } from '../io/output-file.js';
import { alignColumns, print, tell, warn } from '../io/terminal.js';
import { allPlugins } from '../plugin-set.js';
import { openQueue, type QueueOptions } from '../queue.js';
import { count } from '../wording.js';

export interface BenchOptions extends Selection, QueueOptions {
  readonly pipeline?: string[];
  readonly solver?: string[];
  readonly plugin?: string[];
  readonly timeLimit?: number;
  readonly workLimit?: number;
  readonly seeds: number;
  readonly jobs?: number;
  readonly threads?: number;
  readonly results?: string;
  readonly csv?: string;
  readonly report?: string;
  readonly output: 'text' | 'csv';
  readonly quiet?: boolean;
}

const DEFAULT_SECONDS = 10;

/** Where the jobs run. */
async function chooseExecutor(options: BenchOptions): Promise<Executor> {
  const { jobs = 1, plugin: modules } = options;
  return (await openQueue(options)) ?? createExecutor({ threads: jobs, modules });
}

async function makePlan(source: string, options: BenchOptions): Promise<Plan> {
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
  const outputs = [options.results, options.csv, options.report].filter(
    (path) => path !== undefined,
  );
  for (const path of outputs) checkWritable(path, [source]);
  if (new Set(outputs).size < outputs.length) {
    throw new PincerError('usage', '--results, --csv and --report each need a file of their own.');
  }
  const contestants = await contestantsOf(options, await allPlugins(options.plugin));
  const instances = await findInstances(source, options, outputs);
  return { instances, contestants, seeds, timeLimit, workLimit, threads };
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
  if (done > 0 && !options.quiet)
    tell(`${options.results} has ${done} of ${count(entries.length, 'run')}.`);

  const failed = new AbortController();
  const signal = anyOf(interruption(), failed.signal);
  setMaxListeners(0, signal);
  const executor = await chooseExecutor(options);
  const hasJobs = plan.threads === undefined && waiting.some((one) => 'pipeline' in one.contestant);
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

async function savePage(
  path: string,
  source: string,
  plan: Plan,
  options: BenchOptions,
  all: readonly Standings[],
): Promise<void> {
  const { benchPage } = await import('../pages/index.js');
  const settings = Object.entries({
    suites: options.suite?.join(', '),
    'time limit': plan.timeLimit === undefined ? undefined : `${plan.timeLimit} s`,
    'work limit': plan.workLimit,
    seeds: plan.seeds,
    threads: plan.threads ?? 1,
    'runs at once': options.jobs ?? (options.queue ? undefined : 1),
  }).flatMap(([name, value]): [string, string][] =>
    value === undefined ? [] : [[name, String(value)]],
  );
  await writeAtomically(path, benchPage(`Benchmark: ${source}`, settings, all));
}

export async function bench(source: string, options: BenchOptions): Promise<number> {
  const plan = await makePlan(source, options);
  // Its schema library is slow to load, and no other command needs it.
  const { ResultsFile } = await import('../bench/results-file.js');
  const results = new ResultsFile(options.results);
  const undone = await runMissing(plan, results, options);

  const all = standings(plan, results);
  if (options.output === 'csv') print(toCsv(summaryFigures(all)).trimEnd());
  else print(alignColumns(summaryTable(all)));
  const flags = flagLines(all);
  for (const flag of flags) tell(`flagged: ${flag}`);
  if (options.csv !== undefined) await writeAtomically(options.csv, toCsv(runsTable(all)));
  if (options.report !== undefined) await savePage(options.report, source, plan, options, all);
  if (undone === 0) return flags.length > 0 ? EXIT.fault : EXIT.answered;
  const advice = options.results
    ? 'The same command goes on from here.'
    : 'With --results FILE it could resume.';
  tell(`Stopped with ${count(undone, 'run')} to go. ${advice}`);
  return EXIT.interrupted;
}
