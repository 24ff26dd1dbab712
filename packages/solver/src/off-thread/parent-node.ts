/// <reference types="node" />
import { parentPort } from 'node:worker_threads';
import type { FromThread, Port, ToThread } from './messages.js';

export const parent: Port<FromThread, ToThread> = {
  send: (message) => parentPort?.postMessage(message),
  listen: (receive) => parentPort?.on('message', receive),
};
