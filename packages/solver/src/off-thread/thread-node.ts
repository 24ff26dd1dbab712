/// <reference types="node" />
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { messageOf } from '@pincer/core';
import type { Thread } from './messages.js';

export const countCores: () => number = availableParallelism;

export function startThread(url?: string | URL): Thread {
  // A flag such as --input-type is meant for the main script, and would stop the worker loading.
  const execArgv = process.execArgv.some((flag) => flag.startsWith('--input-type'))
    ? []
    : undefined;
  // Bundlers follow a worker's address only when it is written out like this.
  const worker = url
    ? new Worker(String(url).startsWith('file:') ? new URL(url) : url, { execArgv })
    : new Worker(new URL('./model-worker.js', import.meta.url), { execArgv });
  return {
    send: (message) => worker.postMessage(message),
    listen: (receive) => worker.on('message', receive),
    onLoss(lose) {
      worker.on('error', (error) => lose(messageOf(error)));
      worker.on('exit', (code) => lose(`it exited with code ${code}`));
    },
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}
