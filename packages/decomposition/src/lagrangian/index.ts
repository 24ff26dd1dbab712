export { lagrangianBound } from './bounder.js';
export { lagrangian } from './search.js';
