export { asanoWilliamson, f1, f2, f3 } from './f-functions.js';
export { yannakakis, yannakakisRefined } from './flow/yannakakis.js';
export { johnson } from './johnson.js';
export { lp } from './lp.js';
