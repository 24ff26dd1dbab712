import { formatPipeline, type Pipeline } from '@pincer/core';
import type { Answer } from '../solve/answer.js';
import { check, effortOf, failure } from './check.js';
import { runChild } from './child.js';
import type { Measurement } from './results-file.js';
import { Trace } from './trace.js';
import type { Trial } from './trial.js';

const STUCK_SECONDS = 2;

export interface CommandSettings {
  readonly threads: number;
  readonly modules: readonly string[];
}

function argumentsFor(
  pipeline: Pipeline | undefined,
  trial: Trial,
  settings: CommandSettings,
): string[] {
  const { instance, seed, timeLimit, workLimit } = trial;
  const options = Object.entries({
    pipeline: pipeline && formatPipeline(pipeline),
    format: instance.format,
    encoding: instance.encoding,
    couplers: instance.couplers,
    seed,
    threads: settings.threads,
    'time-limit': timeLimit,
    'work-limit': workLimit,
    output: 'json',
  }).filter(([, value]) => value !== undefined);
  return [
    ...options.map(([name, value]) => `--${name}=${value}`),
    ...settings.modules.map((module) => `--plugin=${module}`),
    ...(instance.maximize ? ['--maximize'] : []),
    '--quiet',
    '--print-costs',
    instance.path,
  ];
}

/** Takes the two figures as text, since `JSON.parse` would round them to doubles. */
function parseAnswer(line: string): Omit<Answer, 'details'> {
  return JSON.parse(
    line.replace(/"objective":([-\d.]+|null),"bound":([-\d.]+|null)/, (figures) =>
      figures.replace(/[-\d.]+/g, '"$&"'),
    ),
  );
}

/** Runs `pincer solve` as a user would, so its start-up, reading and threads all count. */
export async function runCommand(
  pipeline: Pipeline | undefined,
  trial: Trial,
  settings: CommandSettings,
): Promise<Measurement> {
  const self = [process.execPath, ...process.execArgv, process.argv[1], 'solve'];
  const trace = new Trace();
  let output: string | undefined;
  const { seconds, exitStatus, description } = await runChild(
    [...self, ...argumentsFor(pipeline, trial, settings)],
    {
      // It keeps its own limit. This one only ends a run that is stuck.
      limit: (trial.timeLimit ?? Infinity) + STUCK_SECONDS,
      signal: trial.signal,
      onLine: (line, at) => {
        if (line.startsWith('o ')) trace.add(at, Number(line.slice(2)));
        if (line.startsWith('{"status":') && line.endsWith('}')) output = line;
      },
    },
  );
  if (output === undefined || exitStatus !== 0) return failure(description, seconds);
  const answer = parseAnswer(output);
  for (const { name, outcome, message } of answer.stages) {
    if (outcome === 'failed') trial.warn(`${name} failed: ${message}`);
  }
  return check(trial.problem, {
    status: answer.status,
    objective: answer.objective,
    bound: answer.bound,
    solution: answer.assignment === null ? undefined : `v ${answer.assignment}`,
    seconds,
    pipeline: answer.pipeline ?? undefined,
    foundBy: answer.foundBy ?? undefined,
    provedBy: answer.provedBy ?? undefined,
    ...effortOf(answer),
    trace: trace.points,
  });
}
