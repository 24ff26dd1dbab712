export { annealing } from './annealing.js';
export { tabu } from './tabu.js';
