export { branchAndBound } from './search/plugin.js';
