import { createLocalExecutor } from '@pincer/core';
import { plugins } from '@pincer/testkit/probes';
import { startQueueWorker } from '../dist/index.js';

const executor = createLocalExecutor(plugins);
await startQueueWorker({
  url: process.argv[2],
  executor,
  plugins: plugins.map(({ name }) => name),
});
console.log('ready');
