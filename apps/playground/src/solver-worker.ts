import { ProgressTrace } from '@pincer/charts';
import { messageOf, type Problem, type Solution, type Standing } from '@pincer/core';
import { readProblem } from '@pincer/problems';
import { observe } from '@pincer/solver';
import { asyncScheduler, filter, lastValueFrom, tap, throttleTime } from 'rxjs';
import type { FromSolver, Request, ToSolver } from './messages.js';
import { pictureOf } from './picture.js';

const PROGRESS_MILLISECONDS = 200;
const stopper = new AbortController();

function send(message: FromSolver): void {
  postMessage(message);
}

function note(message: string): void {
  send({ type: 'note', message });
}

/** The two figures are written by hand, because JSON.stringify would round them to doubles. */
function answerFile(
  problem: Problem,
  status: string,
  { exact }: Standing,
  best?: Solution,
): string {
  const rest = JSON.stringify({
    status,
    sense: problem.formula.objective.sense,
    assignment: best ? problem.decode(best.assignment).join('') : null,
    ...(best && problem.describe?.(best.assignment)),
  });
  return `{"objective":${exact.objective},"bound":${exact.bound},${rest.slice(1)}\n`;
}

async function solve({ file, format, pipeline, timeLimit }: Request): Promise<void> {
  const { signal } = stopper;
  const reading = { name: file.name, format, signal, onWarning: note };
  const problem = await readProblem(file.stream(), reading);
  const trace = new ProgressTrace();
  let best: Solution | undefined;
  const report = (standing: Standing, status: string): void => {
    const { exact, gap } = standing;
    const answer = answerFile(problem, status, standing, best);
    const picture = best && pictureOf(problem, best.assignment);
    const points = problem.kind === 'hamiltonian' ? [] : trace.points;
    send({ type: 'progress', exact, gap, points, answer, picture });
  };
  const events = observe(problem, { pipeline, timeLimit, signal }).pipe(
    tap((event) => {
      trace.add(event);
      if (event.type === 'solution') best = event.solution;
      if (event.type === 'warning') note(event.message);
      if (event.type !== 'result') return;
      report(event.result, event.result.status);
      note(`Pipeline: ${event.result.pipeline}`);
      send({ type: 'done', status: event.result.status });
    }),
    filter((event) => event.type === 'solution' || event.type === 'bound'),
    throttleTime(PROGRESS_MILLISECONDS, asyncScheduler, { leading: true, trailing: true }),
    tap((standing) => report(standing, best ? 'feasible' : 'unknown')),
  );
  await lastValueFrom(events, { defaultValue: undefined });
}

addEventListener('message', ({ data }: MessageEvent<ToSolver>) => {
  if (data === 'stop') return stopper.abort();
  solve(data).catch((error: unknown) => {
    if (error === stopper.signal.reason) send({ type: 'done', status: 'unknown' });
    else send({ type: 'error', message: messageOf(error) });
  });
});
