export { oneFlip } from './one-flip.js';
export { weighting } from './weighting.js';
