import { ProgressTrace } from '@pincer/charts/trace';
import type { RunFacts } from '@pincer/charts/wording';
import type { Problem, Result, Solution, Standing } from '@pincer/core';
import { readAs, readProblem } from '@pincer/problems';
import { observe } from '@pincer/solver';
import { filter, tap } from 'rxjs';
import type { FileSource } from '../messages.js';
import { pictureOf } from './picture.js';
import type { Run } from './run.js';

/** A browser lets a page read a file only as it was when chosen, and calls the rest a network error. */
async function* chunksOf(file: File): AsyncGenerator<Uint8Array> {
  const reader = file.stream().getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch {
    throw new Error(`${file.name} has changed or moved since you chose it. Choose it again.`);
  }
}

/** For `pincer verify`. The two figures are written by hand, as JSON.stringify would round them. */
function answerFile(problem: Problem, facts: RunFacts, { assignment }: Solution): string {
  const { status, sense, objective, bound } = facts;
  const digits = problem.decode(assignment).join('');
  const details = problem.describe?.(assignment);
  const rest = JSON.stringify({ status, sense, assignment: digits, ...details });
  return `{"objective":${objective},"bound":${bound},${rest.slice(1)}\n`;
}

export async function loadFile(
  { file, format }: FileSource,
  signal: AbortSignal,
  onWarning: (message: string) => void,
): Promise<Run> {
  const problem = await readProblem(chunksOf(file), { name: file.name, format, signal, onWarning });
  const trace = new ProgressTrace();
  let seconds = 0;
  let best: Solution | undefined;
  let standing: Standing | undefined;
  let result: Result | undefined;
  return {
    observe: (options) =>
      observe(problem, options).pipe(
        tap((event) => {
          trace.add(event);
          seconds = event.seconds;
          if (event.type === 'warning') onWarning(event.message);
          if (event.type === 'solution') best = event.solution;
          if (event.type === 'solution' || event.type === 'bound') standing = event;
          if (event.type === 'result') standing = result = event.result;
        }),
        filter(({ type }) => type === 'solution' || type === 'bound' || type === 'result'),
      ),
    progress() {
      const facts: RunFacts = {
        kind: problem.kind,
        sense: problem.formula.objective.sense,
        readAs: readAs(problem) ?? null,
        status: result?.status ?? (best ? 'feasible' : 'unknown'),
        objective: standing?.exact.objective ?? null,
        bound: standing?.exact.bound ?? null,
        gap: standing?.gap ?? null,
        stoppedBy: result?.stoppedBy ?? null,
      };
      const plan = best && pictureOf(problem, best.assignment);
      const download = best && answerFile(problem, facts, best);
      const { points } = trace;
      return { facts, seconds, points, plan, download, pipeline: result?.pipeline };
    },
  };
}
