export { createQueueExecutor, type QueueExecutorOptions } from './coordinator.js';
export { type QueueWorker, type QueueWorkerOptions, startQueueWorker } from './queue-worker.js';
