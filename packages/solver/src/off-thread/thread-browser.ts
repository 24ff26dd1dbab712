import type { Thread } from './messages.js';

export function countCores(): number {
  return navigator.hardwareConcurrency || 2;
}

export function startThread(url?: string | URL): Thread {
  // Bundlers follow a worker's address only when it is written out like this.
  const worker = url
    ? new Worker(url, { type: 'module' })
    : new Worker(new URL('./model-worker.js', import.meta.url), { type: 'module' });
  return {
    send: (message) => worker.postMessage(message),
    listen: (receive) => worker.addEventListener('message', ({ data }) => receive(data)),
    onLoss: (lose) =>
      worker.addEventListener('error', ({ message }) => lose(message || 'its script did not load')),
    hold: () => {},
    terminate: () => worker.terminate(),
  };
}
