import { basename } from 'node:path';
import {
  type Assignment,
  checkPipeline,
  type Executor,
  isPincerError,
  type Problem,
  type RunEvent,
  resultFrom,
} from '@pincer/core';
import { observe } from '@pincer/solver';
import { tap } from 'rxjs';
import { EXIT } from '../exit-status.js';
import { checkOneStandardInput, displayName, type InputOptions, loadProblem } from '../io/input.js';
import { anyOf, atUptime, interruption, uptime } from '../io/interrupt.js';
import { checkWritable } from '../io/output-file.js';
import { loadPipeline } from '../io/pipeline-argument.js';
import { loadSolution } from '../io/solution-file.js';
import { StreamedFile } from '../io/streamed-file.js';
import { outputClosed, print, tell, warn } from '../io/terminal.js';
import { allPlugins } from '../plugin-set.js';
import { openQueue, type QueueOptions } from '../queue.js';
import { type Answer, answerBeforeReading, answerOf, snapshotOf } from '../solve/answer.js';
import { checkExtras, type ExtraOptions, withExtras } from '../solve/extras.js';
import {
  COMPETITION,
  competitionForm,
  describeReading,
  jsonForm,
  textForm,
} from '../solve/forms.js';
import { Progress } from '../solve/progress.js';
import { SolutionSaver } from '../solve/solution-saver.js';

export interface SolveOptions extends InputOptions, QueueOptions, ExtraOptions {
  readonly pipeline?: string;
  readonly timeLimit?: number;
  readonly workLimit?: number;
  readonly gap?: number;
  readonly threads?: number;
  readonly seed?: number;
  readonly plugin?: string[];
  readonly start?: string;
  readonly output: 'text' | 'json' | 'competition';
  readonly solution?: string;
  readonly proof?: string;
  readonly report?: string;
  readonly quiet?: boolean;
  /** For `bench`: prints the `o` lines whatever the output's form. */
  readonly printCosts?: boolean;
}

interface Watchers {
  readonly signal: AbortSignal;
  readonly progress: Progress;
  readonly saver: SolutionSaver | undefined;
  readonly proof: StreamedFile | undefined;
  /** `readSeconds` is the uptime at which the event's own clock started. */
  readonly onEvent: (event: RunEvent, readSeconds: number) => void;
}

interface Outcome {
  readonly answer: Answer;
  /** A plugin proved something false. The answer's solution is still a checked one. */
  readonly fault?: Error;
}

/** Gives nothing when the time limit or a signal came first. */
async function readInputs(
  file: string,
  options: SolveOptions,
  { signal: interrupted, progress }: Watchers,
): Promise<{ problem: Problem; start?: Assignment } | undefined> {
  const timeUp = new AbortController();
  const cancelTimer = atUptime(options.timeLimit ?? Infinity, () => timeUp.abort());
  const signal = anyOf(interrupted, timeUp.signal);
  try {
    const onWarning = (message: string): void => progress.warn(message);
    const problem = await loadProblem(file, { ...options, signal, onWarning });
    if (options.start === undefined) return { problem };
    return { problem, start: await loadSolution(options.start, problem, { signal, onWarning }) };
  } catch (error) {
    if (signal.aborted && !isPincerError(error, 'input')) return undefined;
    throw error;
  } finally {
    cancelTimer();
  }
}

async function run(
  file: string,
  options: SolveOptions,
  watchers: Watchers,
  executor: Executor | undefined,
): Promise<Outcome> {
  const { signal, progress, saver, proof, onEvent } = watchers;
  const { workLimit, gap, seed, threads, plugin: modules } = options;
  const pipeline = await loadPipeline(options.pipeline);
  const plugins = await allPlugins(modules);
  if (pipeline) checkPipeline(pipeline, plugins);

  const inputs = await readInputs(file, options, watchers);
  const readSeconds = uptime();
  if (!inputs)
    return { answer: answerBeforeReading(signal.aborted ? 'signal' : 'time', readSeconds) };
  const { problem, start } = inputs;
  progress.kind = problem.kind;
  checkExtras(problem, options);

  const timeLimit = options.timeLimit && Math.max(0, options.timeLimit - readSeconds);
  const settings = { pipeline, timeLimit, workLimit, gap, seed, start, signal, threads, modules };
  const events = observe(problem, { ...settings, executor, proof: proof?.write }).pipe(
    tap((event) => {
      if (event.type === 'solution') saver?.improve(() => snapshotOf(problem, event, readSeconds));
      onEvent(event, readSeconds);
    }),
  );
  try {
    const answer = answerOf(problem, await resultFrom(events), readSeconds);
    return { answer: await withExtras(problem, answer, options, { ...settings, executor }) };
  } catch (error) {
    if (isPincerError(error, 'unsound') && error.result) {
      return { answer: answerOf(problem, error.result, readSeconds), fault: error };
    }
    await saver?.finish();
    throw error;
  }
}

export async function solve(file: string, options: SolveOptions): Promise<number> {
  const { output, timeLimit, workLimit, gap } = options;
  const signal = anyOf(interruption(), outputClosed);
  checkOneStandardInput([file, options.start]);
  checkWritable(options.solution, [file]);
  checkWritable(options.report, [file]);
  checkWritable(options.proof, [file, options.start ?? file], [options.solution, options.report]);
  const report =
    options.report === undefined
      ? undefined
      : new (await import('../solve/report.js')).Report(
          options.report,
          basename(displayName(file)),
        );
  const executor = await openQueue(options);
  const hasLimit = (timeLimit ?? workLimit ?? gap) !== undefined;
  const progress = new Progress({ isQuiet: options.quiet ?? false, hasLimit });

  const saver =
    options.solution === undefined
      ? undefined
      : new SolutionSaver(options.solution, (message) => progress.warn(message));

  const proof = options.proof === undefined ? undefined : new StreamedFile(options.proof);

  if (gap !== undefined && gap > 1) progress.warn('--gap is a ratio: 5% is 0.05.');

  let lastCost: string | null = null;
  const onEvent = (event: RunEvent, readSeconds: number): void => {
    progress.receive(event);
    report?.receive(event, readSeconds);
    if (event.type !== 'solution' || !(output === 'competition' || options.printCosts)) return;
    lastCost = event.exact.objective;
    progress.line.clear();
    print(`o ${lastCost}`);
  };
  const { answer, fault } = await run(
    file,
    options,
    { signal, progress, saver, proof, onEvent },
    executor,
  ).finally(() => {
    progress.close();
    return executor?.close();
  });

  // The file comes first, since a reader of standard output can hold that up for ever.
  try {
    if (!saver?.isStream) await saver?.finish(answer);
    if (answer.kind !== null && !fault) proof?.keep();
    else if (proof) warn('The run has no proof to save.');
  } finally {
    if (output === 'competition') print(competitionForm(answer, lastCost));
    else print(output === 'json' ? jsonForm(answer) : textForm(answer, process.stdout.isTTY));
  }
  // A competition's standard output holds its own lines alone.
  if (output === 'competition' && answer.readAs && !options.quiet)
    tell(`read as ${describeReading(answer)}`);
  if (saver?.isStream) await saver.finish(answer);
  await report?.save(answer, progress.warnings, fault);
  if (fault) throw fault;
  return output === 'competition' ? COMPETITION[answer.status].exitStatus : EXIT.answered;
}
