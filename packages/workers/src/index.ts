export { loadPlugins } from './load-plugins.js';
export { createWorkerExecutor, type WorkerExecutorOptions } from './pool.js';
export { serveJobs } from './serve.js';
