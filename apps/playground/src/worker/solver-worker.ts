import { checkPipeline, messageOf } from '@pincer/core';
import { plugins } from '@pincer/solver';
import { asyncScheduler, lastValueFrom, tap, throttleTime } from 'rxjs';
import type { FromSolver, Request, ToSolver } from '../messages.js';
import { loadFile } from './load-file.js';
import { loadModel } from './load-model.js';

const PROGRESS_MILLISECONDS = 100;
const stopper = new AbortController();

function send(message: FromSolver): void {
  postMessage(message);
}

async function solve({ source, pipeline, timeLimit }: Request): Promise<void> {
  const { signal } = stopper;
  const warn = (message: string): void => send({ type: 'warning', message });
  if (pipeline) checkPipeline(pipeline, plugins);
  const run = 'file' in source ? await loadFile(source, signal, warn) : loadModel(source);
  const report = (): void => send({ type: 'progress', ...run.progress() });
  report();
  const changes = run
    .observe({ pipeline, timeLimit, signal })
    .pipe(
      throttleTime(PROGRESS_MILLISECONDS, asyncScheduler, { leading: true, trailing: true }),
      tap(report),
    );
  await lastValueFrom(changes);
}

addEventListener('message', ({ data }: MessageEvent<ToSolver>) => {
  if (data === 'stop') return stopper.abort();
  solve(data).catch((error: unknown) => {
    if (error !== stopper.signal.reason) send({ type: 'error', message: messageOf(error) });
  });
});
