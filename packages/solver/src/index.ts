export { isPincerError, PincerError, type Result, type RunEvent, type Status } from '@pincer/core';
export { createExecutor } from '#threads';
export { defaultPipeline } from './default-pipeline.js';
export { plugins } from './plugins.js';
export { observe, type Solvable, type SolveOptions, solve } from './solve.js';
