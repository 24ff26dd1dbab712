export { descent } from './descent.js';
export { oneFlip } from './one-flip.js';
export { probsat } from './probsat.js';
export { randomSearch } from './random-search.js';
export { weighting } from './weighting.js';
