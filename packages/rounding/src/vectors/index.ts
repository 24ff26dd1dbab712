export { hyperplane } from './hyperplane.js';
