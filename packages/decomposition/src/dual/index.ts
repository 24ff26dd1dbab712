export { bundle } from './bundle.js';
export { cuttingPlane } from './cutting-plane.js';
export { subgradient } from './subgradient.js';
