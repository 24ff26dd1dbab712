import type { Plugin } from '@pincer/core';
import { asanoWilliamson, f1, f2, f3 } from './linear/f-functions.js';
import { yannakakis, yannakakisRefined } from './linear/flow/yannakakis.js';
import { johnson } from './linear/johnson.js';
import { lp } from './linear/lp.js';
import { lpBound } from './rows/lp-bound-plugin.js';
import { sdpBound } from './semidefinite/bounder/sdp-bound.js';
import { clauseSdp, projection } from './semidefinite/clause-values/plugins.js';
import { sdp } from './semidefinite/sdp.js';

export { asanoWilliamson, f1, f2, f3, johnson, lp, sdp, sdpBound, yannakakis, yannakakisRefined };

export const plugins: readonly Plugin[] = [
  asanoWilliamson,
  f1,
  f2,
  f3,
  johnson,
  lp,
  lpBound,
  yannakakis,
  yannakakisRefined,
  sdp,
  sdpBound,
  clauseSdp,
  projection,
];
