// What the plugins load once they run.
export { LagrangianDual } from './lagrangian-dual.js';
export { prepareSearch } from './set-up.js';
export { searchTree } from './tree.js';
