export { conditional } from './conditional.js';
export { greedy } from './greedy.js';
export { sample } from './sample.js';
