export { simplify } from './plugin.js';
