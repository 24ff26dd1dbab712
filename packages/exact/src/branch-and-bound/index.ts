export { cliques } from './cliques/plugin.js';
export { cycles } from './cycles/greedy.js';
export { cycleLp } from './cycles/linear.js';
export { propagation, resolution } from './propagation/plugins.js';
export { branchAndBound } from './search/plugin.js';
