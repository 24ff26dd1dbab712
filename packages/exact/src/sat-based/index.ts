export { coreGuided } from './core-guided.js';
export { modelImproving } from './model-improving.js';
